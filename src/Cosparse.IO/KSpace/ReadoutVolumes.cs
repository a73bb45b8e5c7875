using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>The transformed volumes of a 3-D scan. Slices are asked for nearly in order, so two are kept.</summary>
internal sealed class ReadoutVolumes(Func<int, ReadoutTransform> transform) : IDisposable
{
    private readonly Lock _reading = new();
    private readonly List<(int Volume, ReadoutTransform Slices)> _kept = [];

    /// <summary>Adds the readouts to a transform, and leaves no temporary file behind if that fails.</summary>
    public static ReadoutTransform Filled(ReadoutTransform empty, Action<ReadoutTransform> fill)
    {
        try
        {
            fill(empty);
            return empty;
        }
        catch
        {
            empty.Dispose();
            throw;
        }
    }

    public NdArray Slice(int volume, int position)
    {
        lock (_reading)
        {
            if (!_kept.Exists(each => each.Volume == volume))
            {
                if (_kept.Count == 2)
                {
                    _kept[0].Slices.Dispose();
                    _kept.RemoveAt(0);
                }

                _kept.Add((volume, transform(volume)));
            }

            return _kept.Find(each => each.Volume == volume).Slices.Slice(position);
        }
    }

    public void Dispose() => _kept.ForEach(each => each.Slices.Dispose());
}
