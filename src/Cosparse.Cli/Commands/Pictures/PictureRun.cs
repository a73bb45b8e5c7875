using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Takes one file to its output, a page at a time. Each page is restored as it would be alone.</summary>
internal sealed class PictureRun(string source, PageReader pages, PictureJob job, RestoreOptions options)
{
    private const int MostWarnings = 8;

    private readonly List<Notice> _warnings = pages.Doubt is { } doubt ? [doubt] : [];
    private double _leastNoise = double.PositiveInfinity, _mostNoise;
    private int _restored;
    private RunSummary? _whole;

    /// <summary>The page that stands for all in the report and the plot: the middle one, unless it is blank.</summary>
    private (int Index, Restoration Result)? _shown;

    public Outcome WriteTo(string output, Invocation invocation)
    {
        bool holdsOne = ArrayFormats.ByExtension(output).Traits.HasFlag(FormatTraits.HoldsOnePage);
        if (holdsOne && pages.Count > 1)
        {
            throw new InvalidInputException(
                $"{output}: This format holds one picture, and {source} has {pages.Count} of {pages.PageShape}. " +
                "Use .tif, .nii or .npy.");
        }

        SliceStack stack = holdsOne ? new(new Shape()) : pages.Stack;
        ArrayMetadata metadata = pages.MetadataFor(job.Factor);
        invocation.Outputs.Add(Volume.Write(
            invocation, pages.Count, RestoredPage.Serializer, Restore, () => new(output, stack, metadata), Take));

        (int middle, Restoration shown) = _shown!.Value;
        Input? before = invocation.Outputs.Plot is null ? null : new(NameOf(middle), pages.Read(middle).Picture);
        return new(ToReport(shown), Warnings(), () => BeforeAndAfter.Of(before!, shown, options.Missing))
        {
            Summary = () => [$"{Summary(shown)} Wrote {output}."],
        };

        NdArray Take(int index, RestoredPage page)
        {
            Count(index, page);
            return _shown is null && index == pages.Count - 1
                ? throw new InvalidInputException($"{source}: No pixel is known.")
                : OutputDepth.Fit(output, page.Result.Picture, page.Result.Depth, _warnings.Add);
        }
    }

    private string NameOf(int index) => pages.Count == 1 ? source : $"{source}, page {index + 1}";

    private RestoredPage Restore(int index, Invocation invocation)
    {
        Page page = pages.Read(index);
        if (pages.Count == 1 || page.Picture.IsComplex
            || NoData.ValueIfBlank(page.Picture, options.Missing) is not double marker)
        {
            return new(
                Input.Concerning([NameOf(index), .. job.Sources], () => job.Restore(page, options, invocation)));
        }

        // A masked volume is missing outside its subject, and some of its pages wholly so.
        (Shape shape, Type depth) = (page.Picture.Shape, page.Picture.ElementType);
        var blank = new NdArray<double>(new([shape[0] * job.Factor, shape[1] * job.Factor, .. shape.Sizes[2..]]));
        blank.Values.Fill(marker);
        return new(new Restoration(StoredType.Of(depth).Convert(blank), depth, new("")), IsBlank: true);
    }

    private void Count(int index, RestoredPage page)
    {
        Restoration result = page.Result;
        if (page.IsBlank)
        {
            return;
        }

        _shown = _shown is null || index <= pages.Count / 2 ? (index, result) : _shown;
        (_leastNoise, _mostNoise) = (Math.Min(_leastNoise, result.Noise), Math.Max(_mostNoise, result.Noise));
        _restored++;
        _whole = RunSummary.Join(_whole, result.Summary);
    }

    private List<Notice> Warnings()
    {
        List<Notice> all = [.. _whole!.Notices.Union(_warnings)];
        int blank = pages.Count - _restored;
        return
        [
            .. blank == 0
                ? []
                : (Notice[])[new("blank-pages", $"Pages whose pixels are all missing were left so: {blank}.")],
            .. all.Take(MostWarnings),
            .. all.Count <= MostWarnings
                ? []
                : (Notice[])[new("more-warnings", $"There are {all.Count - MostWarnings} more warnings.")],
        ];
    }

    private Report ToReport(Restoration shown) =>
        (Solution.Of(shown, noiseName: "sigma") with { Summary = _whole! }).ToReport().Add("pages", pages.Count);

    private string Summary(Restoration shown)
    {
        (string least, string greatest) = (Phrases.Rounded(_leastNoise), Phrases.Rounded(_mostNoise));
        string what = pages.Count == 1 ? "" : $" {pages.Count} pages of {pages.PageShape}";
        string iterations = _whole!.Iterations <= 1 ? "" : $" in {_whole.Iterations} iterations";
        return $"{job.Verb}{what} with {shown.Solver}{iterations}, at a noise level of " +
            $"{(least == greatest ? least : $"{least} to {greatest}")}{(options.Noise is null ? " (estimated)" : "")}.";
    }
}
