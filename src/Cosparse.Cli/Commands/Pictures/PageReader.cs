using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The pictures of one file: a single one, or the pages of a stack or a volume.</summary>
internal sealed class PageReader
{
    private readonly ArrayReader _reader;

    /// <param name="source">The user's name for the array.</param>
    /// <param name="reader">The open array.</param>
    /// <param name="pageAxis">The first axis that counts pages; null for the format's custom.</param>
    public PageReader(string source, ArrayReader reader, int? pageAxis)
    {
        _reader = reader;
        Shape volume = reader.Shape;
        Stack = pageAxis is int axis
            ? Input.Concerning([source], () => StackAt(axis, volume))
            : reader.Metadata.PagesOf(volume);
        PageShape = Stack.SliceOf(volume);
        Count = Input.Concerning([source], () => Stack.Count);

        // Pages come first in such a file, but nothing in it says so.
        bool isGuessed = pageAxis is null && reader.Metadata is { HasChannels: null, StacksLast: false };
        Doubt = isGuessed && volume.Sizes is [int first, int second, int last] && Count > 1
            && 2 * last <= Math.Min(first, second)
                ? new(
                    "page-axis-assumed",
                    $"The array was taken as {first} pages of {PageShape}. For {last} of {first}×{second}, give " +
                    "--page-axis 2.")
                : null;
    }

    public SliceStack Stack { get; }

    public Shape PageShape { get; }

    public int Count { get; }

    /// <summary>A warning, if the shape suggests other pages than the custom gave.</summary>
    public Notice? Doubt { get; }

    public Page Read(int index) => new(Real(_reader.ReadSlice(Stack, index)), Stack, index);

    /// <summary>What the file says of its pages, for results so many times as wide.</summary>
    public ArrayMetadata MetadataFor(int factor)
    {
        int AxisOf(int side) => side < Stack.FirstAxis ? side : side + Stack.Shape.Rank;
        bool? hasChannels = PageShape.Rank == 2 ? false : Stack.FirstAxis == 3 ? null : true;
        return _reader.Metadata.Enlarged(factor, AxisOf(0), AxisOf(1)) with { HasChannels = hasChannels };
    }

    /// <summary>
    /// Pages that follow the rows and columns take all later axes; others leave two, or three for colour.
    /// </summary>
    private static SliceStack StackAt(int axis, Shape volume)
    {
        ReadOnlySpan<int> sizes = volume.Sizes;
        if (sizes.Length < 3 || axis >= Math.Min(sizes.Length, 4) || sizes.Contains(0))
        {
            throw new InvalidInputException($"An array of {volume} has no pages along axis {axis}.");
        }

        int pageRank = sizes.Length > 3 && sizes[^1] <= 4 ? 3 : 2;
        return new(new Shape(axis >= 2 ? sizes[axis..] : sizes[axis..^(pageRank - axis)]), axis);
    }

    /// <summary>Some formats store every picture as complex, with zeros for the imaginary parts.</summary>
    private static NdArray Real(NdArray page)
    {
        NdArray<double>? values = page.IsComplex ? page.ConvertTo<double>() : null;
        return values is null || values.Imaginary.ContainsAnyExcept(0)
            ? page
            : StoredType.Of(page.ElementType).Convert(new NdArray<double>(page.Shape, values.Real.ToArray()));
    }
}
