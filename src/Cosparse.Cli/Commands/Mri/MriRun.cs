using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Cli.Phrases;

namespace Cosparse.Cli;

/// <summary>Takes the chosen slices of one scan to their output, each as a job.</summary>
internal sealed class MriRun : IDisposable
{
    private readonly string _source;
    private readonly MriRequest _request;
    private readonly KSpaceFile _scan;
    private CoilMapFile? _maps;

    public MriRun(string source, MriRequest request)
    {
        (_source, _request) = (source, request);
        _scan = KSpaceFile.Open(source, request.Axes, request.Trajectory?.Samples);
    }

    public Outcome WriteTo(string output, Invocation invocation)
    {
        int[]? chosen = Input.Concerning([_source], () => _request.Slices?.Among(_scan.SliceCount, "slices"));
        int count = chosen?.Length ?? _scan.SliceCount;
        using var images = new ImageStack(output, _scan, chosen?.Length, _request.IsMagnitude);
        _request.Trajectory?.Check(_scan.Stack);
        _maps = _request.Maps is string maps ? new(maps, _scan, Read(chosen?[0] ?? 0), _request.Options.Size) : null;
        ReadingNotes.Watch(_request.Maps ?? "", _maps?.Notes ?? []);

        var tally = new MriTally(count);
        Jobs.InOrder(
            invocation,
            "slices",
            count,
            ImageParcel.Serializer,
            (job, own) => new ImageParcel(Reconstruct(chosen?[job] ?? job, count > 1, own)),
            (job, parcel) =>
            {
                images.Add(parcel.Slice.Picture);
                tally.Add(chosen?[job] ?? job, parcel.Slice);
            });

        (int number, MriSlice middle) = tally.Middle;
        if (middle.Parameters.Count == 0)
        {
            throw new InvalidInputException($"{_source}: Nothing was sampled: k-space is zero everywhere.");
        }

        images.HandTo(invocation.Outputs);
        RunSummary whole = tally.Whole();
        Report report = Solution.Of(middle, whole).ToReport().Add("axes", _scan.Layout).Add("slices", count);
        if (_scan is ArrayKSpace { Axes: var axes } && axes.Of(AxisRole.Coils) is [int coilAxis])
        {
            report.Add("coilAxis", coilAxis);
        }

        // The figure is drawn after the scan is closed.
        NdArray? grid = invocation.Outputs.Plot is not null && _scan.IsCartesian ? Read(number).Samples : null;
        string label = Path.GetFileName(_source) + (_scan.SliceCount > 1 ? $", slice {number}" : "");
        Notice[] warnings = [.. _request.Warnings, .. _scan.Notices, .. whole.Notices];
        return new(report, warnings, () => MriFigure.Of(grid, label, middle))
        {
            Summary = () => [Reading(), Making(middle, count, whole, output)],
        };
    }

    public void Dispose()
    {
        _maps?.Dispose();
        _scan.Dispose();
    }

    private static string Making(MriSlice middle, int count, RunSummary whole, string output)
    {
        string? Setting(string name, Func<double, string> say) =>
            middle.Parameters.TryGetValue(name, out double value) ? $", {say(value)}" : null;
        return $"Made {Counted(count, "image")} of {middle.Picture.Shape} by {whole.Solver} in " +
            $"{(count > 1 ? "up to " : "")}{Counted(whole.Iterations, "iteration")}" +
            Setting("coils", coils => Counted(coils, "virtual coil")) +
            Setting("sets", sets => $"{Counted(sets, "set")} of maps") +
            Setting("noise", noise => $"noise {Rounded(noise)}") +
            Setting("weight", weight => $"weight {Rounded(weight)}") +
            $". Wrote {output}.";
    }

    private string Reading() => _scan is ArrayKSpace { Axes: var axes }
        ? $"Read {axes.Shape} as {axes}: " +
            (axes.Of(AxisRole.Coils) is [int axis] ? $"axis {axis} has the {axes.Coils} coils." : "it has one coil.")
        : $"Read ISMRMRD with {Counted(_scan.SliceCount, "slice")}.";

    private KSpaceSlice Read(int slice) => Input.Concerning([_source], () => _scan.Read(slice));

    private MriSlice Reconstruct(int number, bool isAmongOthers, Invocation invocation)
    {
        KSpaceSlice slice = Read(number);
        MriOptions options = _request.Options with
        {
            Trajectory = _request.Trajectory?.Of(number) ?? slice.Trajectory,
            Size = _request.Options.Size ?? slice.Size,
            Maps = _maps?.Read(number),
            Calibration = slice.Calibration,
            NoiseSamples = _request.NoiseSamples?.Array ?? slice.NoiseSamples,
            MayBeEmpty = isAmongOthers,
        };
        string?[] sources =
        [
            isAmongOthers ? $"{_source}, slice {number}" : _source,
            _request.Trajectory?.Source,
            _request.Maps,
            _request.NoiseSamples?.Source,
        ];
        return Input.Concerning(
            sources.OfType<string>(),
            () => Mri.Reconstruct(slice.Samples, options, invocation.Progress, invocation.Cancellation));
    }
}
