using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Takes the chosen rows of one scan to their output, and reports on them.</summary>
internal sealed class ScanRun(string source, ScanFile scan, ScanChoices choices, CtOptions options)
{
    private readonly List<Notice> _ofWriting = [];
    private readonly OutlierTally _outliers = new();

    public Outcome WriteTo(string output, Invocation invocation)
    {
        int[]? rows = Input.Concerning([source], () => choices.Rows?.Among(scan.Rows, "rows"));
        int[]? views = Input.Concerning([source], () => choices.Views?.Among(scan.Views, "views"));
        int count = rows?.Length ?? scan.Rows;
        if (ArrayFormats.ByExtension(output).Traits.HasFlag(FormatTraits.HoldsOnePage) && count > 1)
        {
            throw new InvalidInputException(
                $"{output}: This format holds one slice, not {count}. Choose one with --rows, or write .tif.");
        }

        // Every rank chooses for itself what the slices share, and comes to the same.
        var volume = CtVolume.Calibrate(scan, options, rows, views, invocation.Progress, invocation.Cancellation);
        using var slices = new VolumeOutput(() => new(output, count));
        VolumeResult<CtSlice> whole = volume.RunOn(new VolumeScheduler(invocation), slice =>
        {
            _outliers.Add(slice.Outliers);
            slices.Add(OutputDepth.Fit(output, slice.Picture, null, _ofWriting.Add));
        });
        slices.HandTo(invocation.Outputs);

        // The figure is drawn after the scan's files are closed.
        int middleRow = rows?[whole.MiddleIndex] ?? whole.MiddleIndex;
        NdArray? shown = invocation.Outputs.Plot is null ? null : volume.ReadSinogram(middleRow);
        string label = Path.GetFileName(source) + (scan.Rows > 1 ? $", row {middleRow}" : "");
        Notice[] warnings = [.. scan.Notices, .. whole.Notices.Select(WithRemedy), .. _ofWriting];
        return new(ToReport(volume, whole), warnings, () => SliceFigure.Of(shown!, label, whole.Middle))
        {
            Summary = () => [.. Summary(volume, whole, output)],
        };
    }

    /// <summary>What the slices share, or what a lone slice chose.</summary>
    private static (double Center, double? Weight) Settings(CtVolume volume, CtSlice middle) =>
        (volume.Center ?? middle.Center, volume.Count == 1 ? middle.Weight : volume.Weight);

    private Notice WithRemedy(Notice warning) => warning.Code == "sinogram-transposed"
        ? warning with { Text = $"{warning.Text} If so, give --axes {scan.Data.Axes.Transposed()}." }
        : warning;

    private Report ToReport(CtVolume volume, VolumeResult<CtSlice> whole)
    {
        (double center, double? weight) = Settings(volume, whole.Middle);
        Report parameters = _outliers.AddTo(new Report().Add("center", center).Add("tilt", volume.Tilt));
        return whole.ToReport()
            .Add("parameters", weight is null ? parameters : parameters.Add("weight", weight.Value))
            .Add("axes", scan.Data.Axes.ToString())
            .Add("views", volume.Angles.Count)
            .Add("slices", volume.Count);
    }

    private IEnumerable<string> Summary(CtVolume volume, VolumeResult<CtSlice> whole, string output)
    {
        (double center, double? weight) = Settings(volume, whole.Middle);
        bool isFull = options.FanDistance is not null || whole.Notices.Any(each => each.Code == "full-turn-assumed");
        yield return $"Read {scan.Data.Shape} as {scan.Data.Axes}, and used {volume.Angles.Count} views from " +
            $"{volume.Angles.Min():g5}° to {volume.Angles.Max():g5}°" +
            (scan.Angles is null ? $" (a {(isFull ? "full" : "half")} turn, as no --angles were given)." : ".");
        yield return $"The centre is bin {center:0.##}{(options.Center is null ? " (found)" : "")}" +
            (volume.Tilt != 0 ? $" at the middle row, and moves by {volume.Tilt:g3} a row." : ".");
        yield return $"Made {(volume.Count == 1 ? "a slice" : $"{volume.Count} slices")} of " +
            $"{whole.Middle.Picture.Shape} by {whole.Solver}" +
            $"{(weight is null ? "" : $" with the weight {weight:g3}")}.{_outliers.Sentence} Wrote {output}.";
    }
}
