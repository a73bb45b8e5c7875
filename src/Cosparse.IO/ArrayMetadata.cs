using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// What a file says of its picture or volume besides the values. Pass it from a read to a write, and the new file
/// keeps whatever its format can hold. That includes NIfTI's orientation, position, units and timing.
/// </summary>
/// <remarks>
/// Change a property by <c>with</c>, which keeps the rest. As in any record, lists are equal only if they are shared.
/// </remarks>
public sealed record ArrayMetadata
{
    /// <summary>Says nothing.</summary>
    public static ArrayMetadata None { get; } = new();

    /// <summary>The ICC colour profile; empty if there is none.</summary>
    public ReadOnlyMemory<byte> ColorProfile { get; init; }

    /// <summary>The resolution across and down a picture, if it is known.</summary>
    /// <exception cref="InvalidInputException">A number is not positive and finite.</exception>
    public (double X, double Y)? PixelsPerInch
    {
        get;
        init => field = value is not (double x, double y) || (x > 0 && y > 0 && double.IsFinite(x + y))
            ? value
            : throw new InvalidInputException($"A resolution must be positive and finite, not {x} by {y}.");
    }

    /// <summary>
    /// The step along each axis of a volume; empty if unknown. The first three are in millimetres, and later ones, such
    /// as time, in the file's own unit. A NIfTI orientation that was read keeps its own matrix.
    /// </summary>
    public IReadOnlyList<double> VoxelSize
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(VoxelSize));
    } = [];

    /// <summary>How a JPEG was compressed, for a restoration's options. No write keeps it.</summary>
    public JpegQuantization? Jpeg { get; internal init; }

    /// <summary>What reading assumed or left out, such as a table's doubtful header.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>For formats in which every axis after the second counts slices.</summary>
    internal static ArrayMetadata OfVolume { get; } = new() { HasChannels = false, StacksLast = true };

    internal NiftiGeometry? Geometry { get; init; }

    internal ImageJDescription? ImageJ { get; init; }

    /// <summary>The chunks in which a PNG names its colour space without a profile, as they were stored.</summary>
    internal ReadOnlyMemory<byte> PngColourSpace { get; init; }

    /// <summary>The level of white in a PGM or PPM of more than 8 bits, such as 4095.</summary>
    internal int? White { get; init; }

    /// <summary>The axis that runs down the pictures of <see cref="PixelsPerInch"/>. The next runs across.</summary>
    internal int RowAxis { get; init; }

    internal (int X, int Y)? PixelsPerMetre => WholePixelsPer(1 / 0.0254, int.MaxValue);

    /// <summary>Whether one axis is a picture's channels; null if the format does not say.</summary>
    internal bool? HasChannels { get; init; }

    /// <summary>Whether the rows and columns are the first axes and not the last, as in MATLAB and NIfTI.</summary>
    internal bool StacksLast { get; init; }

    /// <summary>How an array of this shape divides into pictures. Unless it is known, 1 to 4 can be channels.</summary>
    internal SliceStack PagesOf(Shape shape)
    {
        ReadOnlySpan<int> sizes = shape.Sizes;
        if (sizes.Length <= 2 || sizes.Contains(0))
        {
            return new(new Shape());
        }

        // BART and scanners keep a single slice on whichever axis it was taken across.
        if (StacksLast && HasChannels == false && sizes.Length == 3 && sizes.Contains(1))
        {
            return new(new Shape(1), sizes.LastIndexOf(1));
        }

        int channelAxes = HasChannels ?? sizes[StacksLast ? 2 : ^1] <= 4 ? 1 : 0;
        return !StacksLast ? new(new Shape(sizes[..^(2 + channelAxes)]))
            : HasChannels == true ? new(new Shape(sizes[2..^1]), 2)
            : new(new Shape(sizes[(2 + channelAxes)..]), 2 + channelAxes);
    }

    /// <summary>The same for pages with more pixels, which cover the same ground.</summary>
    /// <param name="factor">How many times more there are along each side.</param>
    /// <param name="axes">The volume's axes that are the pages' rows and columns.</param>
    internal ArrayMetadata Enlarged(double factor, params int[] axes) => factor == 1 ? this : this with
    {
        PixelsPerInch = PixelsPerInch is (double x, double y)
            ? (axes.Contains(RowAxis + 1) ? x * factor : x, axes.Contains(RowAxis) ? y * factor : y)
            : null,
        ImageJ = ImageJ?.Enlarged(factor, axes),
        VoxelSize = [.. VoxelSize.Select((size, axis) => axes.Contains(axis) ? size / factor : size)],
        Geometry = Geometry?.Enlarged(factor, axes, VoxelSize),
    };

    /// <summary>
    /// What still holds when the axes are put in this order: the colours, and the steps with their units.
    /// </summary>
    internal ArrayMetadata Reordered(int[] order) => new()
    {
        ColorProfile = ColorProfile,
        PngColourSpace = PngColourSpace,
        VoxelSize = VoxelSize.Count == order.Length ? [.. order.Select(axis => VoxelSize[axis])] : [],
        Geometry = Geometry is null ? null : Geometry with
        {
            Fields = Geometry.Fields.Where(field => field.Key == NiftiField.Units).ToDictionary(),
        },
    };

    /// <summary>The whole pixels in so many inches; null if those are too many, or wrong by over 1%.</summary>
    internal (int X, int Y)? WholePixelsPer(double inches, int most)
    {
        int? Whole(double perInch) => Math.Round(perInch * inches) is var whole && whole <= most
            && Math.Abs((whole / (perInch * inches)) - 1) <= 0.01 ? (int)whole : null;
        return PixelsPerInch is (double x, double y) && (Whole(x), Whole(y)) is (int across, int down)
            ? (across, down)
            : null;
    }

    /// <summary>The profile, unless it describes other colours than a picture of so many channels has.</summary>
    internal ReadOnlyMemory<byte> ProfileFor(int channels) =>
        ColorProfile.Length >= 20 && ColorProfile.Span[16..].StartsWith(channels < 3 ? "GRAY"u8 : "RGB "u8)
            ? ColorProfile
            : default;

    /// <summary>A resolution, if both numbers can be one.</summary>
    internal static (double X, double Y)? Resolution(double? x, double? y) =>
        x is > 0 and < 1e15 && y is > 0 and < 1e15 ? (x.Value, y.Value) : null;
}
