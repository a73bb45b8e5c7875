using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Takes one file to its output, and reports on it.</summary>
internal sealed class PictureRun(string source, PageFile pages, PictureJob job, RestoreOptions options)
{
    private const int MostWarnings = 8;

    private readonly List<Notice> _ofWriting = [];
    private readonly OutlierTally _outliers = new();
    private double _leastNoise = double.PositiveInfinity, _mostNoise;

    public Outcome WriteTo(string output, Invocation invocation)
    {
        // The format is refused now if it is unfit, and not after the first page.
        _ = pages.StackIn(output);
        pages.Origin = pages.Origin.With(job.Sources);
        pages.IsReadOnce = invocation.Outputs.Plot is null;
        using var volume = new VolumeOutput(() => pages.CreateWriter(output, job.Factor));
        VolumeResult<Restoration> whole = job.Restore(pages, options).RunOn(new VolumeScheduler(invocation), page =>
        {
            NoteNoise(page);
            _outliers.Add(page.Parameters);
            volume.Add(OutputDepth.Fit(output, page.Picture, page.Depth, _ofWriting.Add));
        });
        volume.HandTo(invocation.Outputs);
        ReadingNotes.Watch(source, pages.Notices);

        // The figure is drawn after the file is closed.
        Restoration shown = whole.Middle;
        NdArray? before = invocation.Outputs.Plot is null ? null : pages.Read(whole.MiddleIndex);
        string name = pages.Count == 1 ? source : $"{source}, page {whole.MiddleIndex + 1}";
        Report report = whole.ToReport()
            .Add("parameters", _outliers.AddTo(new Report().Add("sigma", shown.Noise), shown.Parameters))
            .Add("pages", pages.Count);
        if (shown.NoiseModel is { } noise)
        {
            report.Add("noise", NoiseReport.Of(noise));
        }

        string kind = shown.NoiseModel is null ? "" : NoiseReport.Sentence(shown.NoiseModel);
        return new(report, Warnings(whole), () => BeforeAndAfter.Of(new(name, before!), shown, options.Missing))
        {
            Summary = () => [$"{Summary(whole)}{kind}{_outliers.Sentence} Wrote {output}."],
        };
    }

    private void NoteNoise(Restoration page)
    {
        bool isBlank = page.Solver == "none";
        if (!isBlank)
        {
            (_leastNoise, _mostNoise) = (Math.Min(_leastNoise, page.Noise), Math.Max(_mostNoise, page.Noise));
        }
    }

    private Notice[] Warnings(TaskResult whole)
    {
        Notice[] all = [.. whole.Notices.Union(_ofWriting)];
        return all.Length <= MostWarnings
            ? all
            : [.. all[..MostWarnings], new("more-warnings", $"There are {all.Length - MostWarnings} more warnings.")];
    }

    private string Summary(TaskResult whole)
    {
        (string least, string greatest) = (Phrases.Rounded(_leastNoise), Phrases.Rounded(_mostNoise));
        string what = pages.Count == 1 ? "" : $" {pages.Count} pages of {pages.PageShape}";
        string iterations = whole.Iterations <= 1 ? "" : $" in {whole.Iterations} iterations";
        string basis = options.Gain is not null || options.Loss == Loss.Poisson ? " at the mean brightness"
            : options.Noise is null ? " (estimated)"
            : "";
        return $"{job.Verb}{what} with {whole.Solver}{iterations}, at a noise level of " +
            $"{(least == greatest ? least : $"{least} to {greatest}")}{basis}.";
    }
}
