using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Takes one file to its output, a page at a time. Each page is restored as it would be alone.</summary>
internal sealed class PictureRun(string source, PageReader pages, PictureJob job, RestoreOptions options)
{
    private const int MostWarnings = 8;

    private readonly List<string> _warnings = pages.Doubt is string doubt ? [doubt] : [];
    private readonly List<double> _noises = [];
    private (bool Converged, int Iterations, double Residual) _tally = (true, 0, 0);

    /// <summary>The page that stands for all in the report and the plot: the middle one, unless it is blank.</summary>
    private (int Index, Restoration Result)? _shown;

    public Outcome WriteTo(string output, Invocation invocation)
    {
        IArrayFormat format = ArrayFormats.ByExtension(output);
        bool holdsOne = format is PictureFormat or TableFormat or MatrixMarketFormat;
        if (holdsOne && pages.Count > 1)
        {
            throw new InvalidInputException(
                $"{output}: This format holds one picture, and {source} has {pages.Count} of {pages.PageShape}. " +
                "Use .tif, .nii or .npy.");
        }

        SliceStack stack = holdsOne ? new(new Shape()) : pages.Stack;
        ArrayMetadata metadata = pages.MetadataFor(job.Factor);
        invocation.Outputs.Add(
            Volume.Write(invocation, pages.Count, Restore, () => new(output, stack, metadata), Take));

        (int middle, Restoration shown) = _shown!.Value;
        Input? before = invocation.Outputs.Plot is null ? null : new(NameOf(middle), pages.Read(middle).Picture);
        return new(ToReport(shown), Warnings(), () => BeforeAndAfter.Of(before!, shown))
        {
            Summary = () => [$"{Summary(shown)} Wrote {output}."],
        };

        NdArray Take(int index, RestoredPage page)
        {
            Count(index, page);
            return _shown is null && index == pages.Count - 1
                ? throw new InvalidInputException($"{source}: No pixel is known.")
                : OutputDepth.Fit(output, page.Result.Picture, page.Depth, _warnings.Add);
        }
    }

    private static bool IsBlank(NdArray picture) => !picture.IsComplex && picture switch
    {
        NdArray<float> singles => !singles.Values.ContainsAnyExcept(float.NaN),
        NdArray<double> doubles => !doubles.Values.ContainsAnyExcept(double.NaN),
        _ => false,
    };

    private string NameOf(int index) => pages.Count == 1 ? source : $"{source}, page {index + 1}";

    private RestoredPage Restore(int index, Invocation invocation)
    {
        Page page = pages.Read(index);
        Type depth = page.Picture.ElementType;
        if (pages.Count == 1 || !IsBlank(page.Picture))
        {
            return new(
                Input.Concerning([NameOf(index), .. job.Sources], () => job.Restore(page, options, invocation)), depth);
        }

        // A masked volume is NaN outside its subject, and some of its pages wholly so.
        Shape shape = page.Picture.Shape;
        var blank = new NdArray<float>(new([shape[0] * job.Factor, shape[1] * job.Factor, .. shape.Sizes[2..]]));
        blank.Values.Fill(float.NaN);
        return new(new Restoration(StoredType.Of(depth).Convert(blank), depth, ""), depth, IsBlank: true);
    }

    private void Count(int index, RestoredPage page)
    {
        Restoration result = page.Result;
        if (page.IsBlank)
        {
            return;
        }

        _shown = _shown is null || index <= pages.Count / 2 ? (index, result) : _shown;
        _noises.Add(result.Noise);
        _warnings.AddRange(result.Warnings);
        _tally = (
            _tally.Converged && result.Converged,
            Math.Max(_tally.Iterations, result.Iterations),
            double.Hypot(_tally.Residual, result.Residual));
    }

    private List<string> Warnings()
    {
        List<string> all = [.. _warnings.Distinct()];
        int blank = pages.Count - _noises.Count;
        return
        [
            .. blank == 0 ? [] : (string[])[$"Pages that are all NaN were left so: {blank}."],
            .. all.Take(MostWarnings),
            .. all.Count <= MostWarnings ? [] : (string[])[$"There are {all.Count - MostWarnings} more warnings."],
        ];
    }

    private Report ToReport(Restoration shown)
    {
        Solution whole = Solution.Of(shown) with
        {
            Converged = _tally.Converged,
            Iterations = _tally.Iterations,
            Residual = _tally.Residual,
        };
        Report report = whole.ToReport();
        return pages.Count == 1 ? report : report.Add("pages", pages.Count);
    }

    private static string Rounded(double level) => level is >= 999 and < 1e7 ? $"{level:F0}" : $"{level:G3}";

    private string Summary(Restoration shown)
    {
        (string least, string greatest) = (Rounded(_noises.Min()), Rounded(_noises.Max()));
        string what = pages.Count == 1 ? "" : $" {pages.Count} pages of {pages.PageShape}";
        string iterations = _tally.Iterations <= 1 ? "" : $" in {_tally.Iterations} iterations";
        return $"{job.Verb}{what} with {shown.Model}{iterations}, at a noise level of " +
            $"{(least == greatest ? least : $"{least} to {greatest}")}{(options.Noise is null ? " (estimated)" : "")}.";
    }
}
