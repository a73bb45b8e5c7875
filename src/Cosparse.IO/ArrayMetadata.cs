using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// What a file says of its picture or volume besides the values. Pass it from a read to a write, and the new file
/// keeps whatever its format can hold. That includes NIfTI's orientation, position, units and timing.
/// </summary>
public sealed record ArrayMetadata
{
    /// <summary>Says nothing.</summary>
    public static ArrayMetadata None { get; } = new();

    /// <summary>The ICC colour profile; empty if there is none.</summary>
    public ReadOnlyMemory<byte> ColourProfile { get; init; }

    /// <summary>The resolution across and down a picture, if it is known.</summary>
    public (double X, double Y)? PixelsPerInch { get; init; }

    /// <summary>
    /// The step along each axis of a volume; empty if unknown. It is in millimetres, unless it was read from a file
    /// that names another unit. An orientation that was read keeps its own matrix.
    /// </summary>
    public IReadOnlyList<double> VoxelSize { get; init; } = [];

    /// <summary>For formats in which every axis after the second counts slices.</summary>
    internal static ArrayMetadata OfVolume { get; } = new() { HasChannels = false, StacksLast = true };

    internal NiftiGeometry? Geometry { get; init; }

    internal (int X, int Y)? PixelsPerMetre => PixelsPerInch is (double x, double y)
        ? (int.CreateSaturating(Math.Round(x / 0.0254)), int.CreateSaturating(Math.Round(y / 0.0254)))
        : null;

    /// <summary>Whether one axis is a picture's channels; null if the format does not say.</summary>
    internal bool? HasChannels { get; init; }

    /// <summary>Whether the rows and columns are the first axes and not the last, as in MATLAB and NIfTI.</summary>
    internal bool StacksLast { get; init; }

    /// <summary>How an array of this shape divides into pictures. Unless it is known, 1 to 4 can be channels.</summary>
    internal SliceStack PagesOf(Shape shape)
    {
        ReadOnlySpan<int> sizes = shape.Sizes;
        if (sizes.Length <= 2)
        {
            return new(new Shape());
        }

        int channelAxes = HasChannels ?? sizes[StacksLast ? 2 : ^1] <= 4 ? 1 : 0;
        return !StacksLast ? new(new Shape(sizes[..^(2 + channelAxes)]))
            : HasChannels == true ? new(new Shape(sizes[2..^1]), 2)
            : new(new Shape(sizes[(2 + channelAxes)..]), 2 + channelAxes);
    }

    /// <summary>The same for a picture with more pixels, which covers the same ground.</summary>
    internal ArrayMetadata Enlarged(double factor) => factor == 1 ? this : this with
    {
        PixelsPerInch = PixelsPerInch is (double x, double y) ? (x * factor, y * factor) : null,
        VoxelSize = [.. VoxelSize.Select((size, axis) => axis < 2 ? size / factor : size)],
        Geometry = Geometry?.Enlarged(factor, VoxelSize),
    };

    /// <summary>The profile, unless it describes other colours than a picture of so many channels has.</summary>
    internal ReadOnlyMemory<byte> ProfileFor(int channels) =>
        ColourProfile.Length >= 20 && ColourProfile.Span[16..].StartsWith(channels < 3 ? "GRAY"u8 : "RGB "u8)
            ? ColourProfile
            : default;

    /// <summary>A resolution, if both numbers can be one.</summary>
    internal static (double X, double Y)? Resolution(double? x, double? y) =>
        x is > 0 and < 1e15 && y is > 0 and < 1e15 ? (x.Value, y.Value) : null;
}
