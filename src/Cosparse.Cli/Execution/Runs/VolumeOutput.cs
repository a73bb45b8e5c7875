using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>
/// An output that grows a slice at a time. It is started with the first, and so only on the rank that writes. Unless
/// it is handed to the run's outputs, nothing is left of it.
/// </summary>
/// <param name="open">Starts the file.</param>
internal sealed class VolumeOutput(Func<VolumeWriter> open) : IDisposable
{
    private VolumeWriter? _writer;

    public void Add(NdArray slice) => (_writer ??= open()).Add(slice);

    /// <summary>Gives the finished file to the outputs, which put it in place.</summary>
    public void HandTo(Outputs outputs)
    {
        outputs.Add(_writer!);
        _writer = null;
    }

    public void Dispose() => _writer?.Dispose();
}
