using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A scan that is one array, with zeros where nothing was sampled.</summary>
internal sealed class ArrayKSpace : KSpaceFile
{
    // Readouts of a 3-D scan are read in parts of about this many entries.
    private const int PartEntries = 1 << 21;

    private readonly ArrayReader _reader;
    private readonly ReadoutVolumes _volumes;
    private readonly Shape _slice;
    private readonly Shape? _size;

    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="axes">The user's list of axes, if any.</param>
    /// <param name="samples">The shape of a trajectory's samples, if there is one.</param>
    /// <param name="header">The header of the fastMRI layout, whose readout runs down the image.</param>
    public ArrayKSpace(string source, string? axes, Shape? samples, IsmrmrdHeader? header)
    {
        (_reader, _volumes) = (ArrayReader.Open(source), new(Transform));
        try
        {
            Axes = Understand(axes, samples);
        }
        catch (Exception error)
        {
            _reader.Dispose();
            if (error is InvalidInputException)
            {
                throw new InvalidInputException(source, error);
            }

            throw;
        }

        foreach (Notice note in _reader.Notes)
        {
            Warn(note);
        }

        IsCartesian = samples is null;
        Stack = new([.. Axes.Stacked.Select(axis => Axes.Shape[axis])]);
        _slice = new([Axes.Coils, .. samples is null ? Axes.SizesOf(AxisRole.K) : samples.Sizes]);
        if (header is { Image: { X.Count: > 1, Y.Count: > 1 } image } && samples is null)
        {
            _size = new(Math.Min(image.X.Count, _slice[1]), Math.Min(image.Y.Count, _slice[2]));
            Metadata = IsmrmrdHeader.MetadataOf(image.X, image.Y, image.Z);
        }
    }

    public KSpaceAxes Axes { get; }

    public bool IsBart => _reader.Format is CflFormat;

    internal override Shape Stack { get; }

    internal override bool IsCartesian { get; }

    internal override string Layout => Axes.ToString();

    private protected override KSpaceSlice ReadSlice(int slice) => new(
        Axes.SizesOf(AxisRole.Readout) is [int length]
            ? _volumes.Slice(slice / length, slice % length)
            : Axes.Arrange(_reader.Read(Axes.BoxOf(Axes.Stacked, slice)), _slice))
    {
        Size = _size,
    };

    private protected override void Close()
    {
        _volumes.Dispose();
        _reader.Dispose();
    }

    private KSpaceAxes Understand(string? text, Shape? samples)
    {
        Shape shape = _reader.Shape;
        if (shape.Sizes.Contains(0) || (samples is null && KSpaceAxes.LongAxesOf(shape).Length < 2))
        {
            throw new InvalidInputException($"K-space needs a height and a width, and this array is {shape}.");
        }

        var survey = new AxisSurvey(_reader, _reader.Metadata.StacksLast);
        KSpaceAxes axes = text is not null ? KSpaceAxes.Parse(text, shape, _reader.Metadata.StacksLast)
            : samples is null ? survey.Cartesian(Warn)
            : survey.NonCartesian(samples);
        if (axes.SizesOf(AxisRole.Parts) is not [] and var parts && (parts is not [2] || !AxisSurvey.IsReal(_reader)))
        {
            throw new Advice("parts-axis", "Parts are one axis of size 2 in an array of real numbers.")
                .ToInvalidInput($"The axes {axes} do not suit the array.");
        }

        int readouts = axes.Of(AxisRole.Readout).Length;
        if (axes.Of(AxisRole.Coils).Length > 1 || readouts > (samples is null ? 1 : 0)
            || (samples is null && axes.Of(AxisRole.K).Length != 2))
        {
            const string Needs = "They need k twice, coils at most once, and readout once if the scan is 3-D. " +
                "Radial and spiral scans need a trajectory, and have no readout.";
            throw new Advice("scan-axes", Needs)
                .ToInvalidInput($"The axes {axes} of {shape.Squeezed()} are no scan's.");
        }

        return samples is null || AxisSurvey.Fits(new(axes.SizesOf(AxisRole.K)), samples)
            ? axes
            : throw survey.Mismatch(samples);
    }

    /// <summary>Reads a volume a coil at a time, in bands of the axis that is slower in the file.</summary>
    private ReadoutTransform Transform(int volume)
    {
        int length = Stack.Sizes[^1], side = _reader.Metadata.StacksLast ? 1 : 0, banded = Axes.Of(AxisRole.K)[side];
        (int height, int width) = (_slice[1], _slice[2]);
        int band = (int)Math.Max(1, PartEntries / ((long)length * _slice[2 - side]));
        Box whole = Axes.BoxOf(Axes.Stacked[..^1], volume);
        return ReadoutVolumes.Filled(new(_slice, length, length), transform =>
        {
            for (int coil = 0; coil < _slice[0]; coil++)
            {
                Box own = Axes.Of(AxisRole.Coils) is [int axis] ? whole.With(axis, coil) : whole;
                for (int first = 0; first < _slice[1 + side]; first += band)
                {
                    int count = Math.Min(band, _slice[1 + side] - first), across = side == 0 ? width : count;
                    int corner = (coil * height * width) + (side == 0 ? first * width : first);
                    NdArray part = _reader.Read(own.With(banded, first, count));
                    transform.Add(
                        Axes.Arrange(part, new(count * _slice[2 - side], length)),
                        line => corner + (line / across * width) + (line % across));
                }
            }
        });
    }
}
