using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>Writes a scan's images as they come, in the order of axes that the format's users expect.</summary>
internal sealed class ImageStack : IDisposable
{
    // BART's axes up to the coils', which it sets to 1 in an image.
    private const int BartAxes = 4;

    private readonly string _path;
    private readonly IArrayFormat _format;
    private readonly KSpaceFile _scan;
    private readonly Shape _stack;
    private readonly bool _isMagnitude;
    private readonly VolumeOutput _writer;
    private NdArray<float>? _group;
    private Shape? _part;
    private int _added;

    /// <param name="path">The output.</param>
    /// <param name="scan">The scan.</param>
    /// <param name="chosen">The number of slices, if they are a choice among the scan's.</param>
    /// <param name="isMagnitude">Whether the phase is not wanted.</param>
    public ImageStack(string path, KSpaceFile scan, int? chosen, bool isMagnitude)
    {
        (_path, _format, _scan) = (path, ArrayFormats.ByExtension(path), scan);
        _stack = chosen is null ? scan.Stack : chosen == 1 ? new() : new(chosen.Value);
        _isMagnitude = isMagnitude || _format is TiffFormat or TableFormat;
        _writer = new(Open);
        if (_stack.Count > 1 && _format.Traits.HasFlag(FormatTraits.HoldsOnePage))
        {
            throw new InvalidInputException(
                $"{path}: This format holds one slice, not {_stack.Count}. Choose one with --slices, or write .nii.");
        }
    }

    /// <summary>The scan's axes, if the image can keep them for BART's other commands.</summary>
    private KSpaceAxes? Bart =>
        _format is CflFormat && _scan is ArrayKSpace { IsBart: true, Axes: var axes } && _stack == _scan.Stack
        && KSpaceAxes.LongAxesOf(axes.Shape).All(axis => axes.Stacked.Contains(axis)
            ? axis >= BartAxes || (axis == 0 && axis == axes.Stacked[^1] && _scan.IsCartesian)
            : axis < BartAxes)
            ? axes
            : null;

    public void Add(NdArray<float> image)
    {
        _part ??= PartOf(image.Shape);
        if (_format is PictureFormat)
        {
            NdArray<double> magnitudes = Intensity.Magnitudes(image);
            double white = Intensity.Range(magnitudes.Values).Greatest;
            _writer.Add(Intensity.Quantize(magnitudes, 0, white > 0 ? white : 1, byte.MaxValue).ConvertTo<byte>());
            return;
        }

        NdArray<float> values = _isMagnitude ? Intensity.Magnitudes(image).ConvertTo<float>() : image;
        if (_part.Count == image.Shape.Count)
        {
            _writer.Add(values.Reshape(_part));
            return;
        }

        // BART's readout runs fastest, so the slices of a 3-D scan are gathered.
        _group ??= new(_part, values.IsComplex);
        Box.Whole(_part).With(0, _added++ % _part[0]).PasteInto(_group, values);
        if (_added % _part[0] == 0)
        {
            _writer.Add(_group);
        }
    }

    public void HandTo(Outputs outputs) => _writer.HandTo(outputs);

    public void Dispose() => _writer.Dispose();

    /// <summary>What is written at a time: an image, or for BART all of its first axes.</summary>
    private Shape PartOf(Shape image)
    {
        if (Bart is not { } axes)
        {
            return image;
        }

        int[] sizes = [1, 1, 1, 1], plane = _scan.IsCartesian ? axes.Of(AxisRole.K) : [0, 1];
        sizes[0] = axes.Stacked.Contains(0) ? axes.Shape[0] : 1;
        (sizes[plane[0]], sizes[plane[1]]) = (image[0], image[1]);
        return new(sizes);
    }

    private VolumeWriter Open()
    {
        bool stacksLast = _format is ISliceFormat { IsColumnMajor: true } or MatFormat;
        return Bart is { Shape: var shape }
            ? new(_path, new SliceStack(new(shape.Sizes[Math.Min(BartAxes, shape.Rank)..]), BartAxes))
            : new(_path, stacksLast ? new(Axes.Reversed(_stack), 2) : new SliceStack(_stack), _scan.Metadata);
    }
}
