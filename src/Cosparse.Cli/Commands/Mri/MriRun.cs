using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Cli.Phrases;

namespace Cosparse.Cli;

/// <summary>Takes the chosen slices of one scan to their output, and reports on them.</summary>
internal sealed class MriRun(string source, KSpaceFile scan, MriRequest request)
{
    private readonly OutlierTally _outliers = new();

    public Outcome WriteTo(string output, Invocation invocation)
    {
        int[]? chosen = Input.Concerning([source], () => request.Slices?.Among(scan.SliceCount, "slices"));
        using var images = new ImageStack(output, scan, chosen?.Length, request.IsMagnitude);
        scan.Origin = scan.Origin.With(request.NoiseSource);
        var volume = new MriVolume(scan, request.Options, chosen);
        VolumeResult<MriSlice> whole = volume.RunOn(new VolumeScheduler(invocation), slice =>
        {
            _outliers.Add(slice.Parameters);
            images.Add(slice.Picture);
        });
        images.HandTo(invocation.Outputs);

        MriSlice middle = whole.Middle;
        Report report = whole.ToReport()
            .Add("parameters", _outliers.AddTo(new(), middle.Parameters))
            .Add("axes", scan.Layout)
            .Add("slices", volume.Count);
        if (scan is ArrayKSpace { Axes: var axes } && axes.Of(AxisRole.Coils) is [int coilAxis])
        {
            report.Add("coilAxis", coilAxis);
        }

        // The figure is drawn after the scan is closed.
        int number = chosen?[whole.MiddleIndex] ?? whole.MiddleIndex;
        NdArray? grid = invocation.Outputs.Plot is not null && scan.IsCartesian ? scan.Read(number).Samples : null;
        string label = Path.GetFileName(source) + (scan.SliceCount > 1 ? $", slice {number}" : "");
        Notice[] warnings = [.. request.Warnings, .. scan.Notices, .. whole.Notices];
        return new(report, warnings, () => MriFigure.Of(grid, label, middle))
        {
            Summary = () => [Reading(), Making(middle, volume.Count, whole, output)],
        };
    }

    private string Making(MriSlice middle, int count, TaskResult whole, string output)
    {
        string? Setting(string name, Func<double, string> say) =>
            middle.Parameters.TryGetValue(name, out double value) ? $", {say(value)}" : null;
        return $"Made {Counted(count, "image")} of {middle.Picture.Shape} by {whole.Solver} in " +
            $"{(count > 1 ? "up to " : "")}{Counted(whole.Iterations, "iteration")}" +
            Setting("coils", coils => Counted(coils, "virtual coil")) +
            Setting("sets", sets => $"{Counted(sets, "set")} of maps") +
            Setting("noise", noise => $"noise {Rounded(noise)}") +
            Setting("weight", weight => $"weight {Rounded(weight)}") +
            $".{_outliers.Sentence} Wrote {output}.";
    }

    private string Reading() => scan is ArrayKSpace { Axes: var axes }
        ? $"Read {axes.Shape} as {axes}: " +
            (axes.Of(AxisRole.Coils) is [int axis] ? $"axis {axis} has the {axes.Coils} coils." : "it has one coil.")
        : $"Read ISMRMRD with {Counted(scan.SliceCount, "slice")}.";
}
