using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Pages of one shape and type that make one array.</summary>
/// <param name="Pages">The pages in row-major order, or only the first if the others' samples follow its own.</param>
/// <param name="Stack">The axes that count them.</param>
internal sealed record TiffSeries(TiffPage[] Pages, Shape Stack)
{
    /// <summary>The resolution that a microscope notes, which counts before TIFF's own.</summary>
    public (double? X, double? Y) PixelsPerInch { get; init; }

    public ImageJDescription? ImageJ { get; init; }

    public Notice[] Notes { get; init; } = [];

    /// <summary>Pages along one axis, or a page alone.</summary>
    public static TiffSeries Plain(TiffPage[] pages) => new(pages, pages.Length > 1 ? new(pages.Length) : new());

    /// <summary>Pages along a description's axes or, with a warning, along one if they do not fit.</summary>
    public static TiffSeries Stating(TiffPage[] pages, Shape stack, string description) =>
        stack.Entries == pages.Length ? new(pages, stack) : Plain(pages) with
        {
            Notes =
            [
                new(
                    "description-ignored",
                    $"{description} states {(stack.Rank == 0 ? 1 : stack)} planes, but {pages.Length} were found. " +
                    "Those were read in their order, without its axes."),
            ],
        };

    public StoredArray ToArray(string? name)
    {
        TiffPage first = Pages[0];
        bool follow = Stack.Entries > Pages.Length;
        foreach (IGrouping<Stream, TiffPage> file in Pages.GroupBy(page => page.Stream))
        {
            FileLimits.RequireBytes(
                follow ? Stack.Entries * first.Samples.StoredBytes
                    : file.Sum(page => 1.0 * page.Samples.StoredBytes / page.Samples.MaxRatio),
                file.Key.Length);
        }

        NdArray Page(long index) => follow ? first.Read(index * first.Samples.StoredBytes) : Pages[index].Read();
        return new(name, new Shape([.. Stack.Sizes, .. first.Shape.Sizes]), box => Read(box, Page))
        {
            Metadata = first.MetadataWith(PixelsPerInch, ImageJ) with { RowAxis = Stack.Rank },
            Notes = [.. Notes, .. first.Notes],
        };
    }

    private NdArray Read(Box box, Func<long, NdArray> page)
    {
        var among = new Box(box.Start[..Stack.Rank], new Shape(box.Shape.Sizes[..Stack.Rank]));
        var within = new Box(box.Start[Stack.Rank..], new Shape(box.Shape.Sizes[Stack.Rank..]));
        long[] indices =
            [.. among.RunsIn(Stack).SelectMany(run => Enumerable.Range(0, run.Count).Select(i => run.Start + i))];
        if (indices is [long only])
        {
            return Axes.Reshape(within.CutFrom(page(only)), box.Shape);
        }

        NdArray part = Pages[0].Type.Allocate(box.Shape, Pages[0].IsComplex);
        for (int i = 0; i < indices.Length; i++)
        {
            new SliceStack(among.Shape).BoxOf(i, box.Shape).PasteInto(part, within.CutFrom(page(indices[i])));
        }

        return part;
    }
}
