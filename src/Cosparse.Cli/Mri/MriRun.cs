using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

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

        var tally = new MriTally(count);
        Jobs.InOrder(
            invocation,
            "slices",
            count,
            (job, own) => new ImageParcel(Reconstruct(chosen?[job] ?? job, count > 1, own)),
            (job, parcel) =>
            {
                images.Add(parcel.Slice.Image);
                tally.Add(chosen?[job] ?? job, parcel.Slice);
            });

        if (tally.Middle.Image.Parameters.Count == 0)
        {
            throw new InvalidInputException($"{_source}: Nothing was sampled: k-space is zero everywhere.");
        }

        images.HandTo(invocation.Outputs);
        var solution = tally.ToSolution();
        Report report = solution.ToReport().Add("axes", _scan.Layout).Add("slices", count);
        if (_scan is ArrayKSpace { Axes: var axes } && axes.Of(AxisRole.Coils) is [int coilAxis])
        {
            report.Add("coilAxis", coilAxis);
        }

        // The figure is drawn after the scan is closed.
        NdArray? samples = invocation.Outputs.Plot is null ? null : Read(tally.Middle.Number).Samples;
        return new(report, [.. _request.Warnings, .. _scan.Warnings, .. solution.Warnings], () => Draw(samples!, tally))
        {
            Summary = () => [Reading(), Making(tally.Middle.Image, count, solution, output)],
        };
    }

    public void Dispose()
    {
        _maps?.Dispose();
        _scan.Dispose();
    }

    private static string Counted(double count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string Making(MriImage middle, int count, Solution solution, string output)
    {
        string? Setting(string name, Func<double, string> say) =>
            middle.Parameters.TryGetValue(name, out double value) ? $", {say(value)}" : null;
        return $"Made {Counted(count, "image")} of {middle.Image.Shape} by {solution.Solver} in " +
            $"{(count > 1 ? "up to " : "")}{Counted(solution.Iterations, "iteration")}" +
            Setting("coils", coils => Counted(coils, "virtual coil")) +
            Setting("sets", sets => $"{Counted(sets, "set")} of maps") +
            Setting("noise", noise => $"noise {noise:G3}") +
            Setting("weight", weight => $"weight {weight:G3}") +
            $". Wrote {output}.";
    }

    private string Reading() => _scan is ArrayKSpace { Axes: var axes }
        ? $"Read {axes.Shape} as {axes}: " +
            (axes.Of(AxisRole.Coils) is [int axis] ? $"axis {axis} has the {axes.Coils} coils." : "it has one coil.")
        : $"Read ISMRMRD with {Counted(_scan.SliceCount, "slice")}.";

    private KSpaceSlice Read(int slice)
    {
        try
        {
            return _scan.Read(slice);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{_source}: {error.Message}");
        }
    }

    private MriImage Reconstruct(int number, bool isAmongOthers, Invocation invocation)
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

    /// <summary>The middle slice's magnitude and phase, and on a grid its k-space over five decades.</summary>
    private Figure Draw(NdArray samples, MriTally tally)
    {
        const double Decades = 5;
        (int number, MriImage middle) = tally.Middle;
        string label = Path.GetFileName(_source) + (_scan.SliceCount > 1 ? $", slice {number}" : "");
        NdArray<double> magnitudes = Intensity.Magnitudes(middle.Image);
        double white = Intensity.Range(magnitudes.Values).Greatest;
        List<Panel> panels =
            [new PicturePanel("Magnitude", $"{middle.Solver}; white {white:G3}", magnitudes, 0, white)];
        if (_scan.IsCartesian)
        {
            NdArray<double> coils = Intensity.Magnitudes(samples), levels = new(new(samples.Shape.Sizes[1..]));
            for (int i = 0, places = levels.Values.Length; i < coils.Values.Length; i++)
            {
                levels.Values[i % places] = double.MaxNumber(levels.Values[i % places], coils.Values[i]);
            }

            double top = Intensity.Range(levels.Values).Greatest;
            foreach (ref double level in levels.Values)
            {
                level = Math.Max(-Decades, Math.Log10(level / top));
            }

            panels.Insert(0, new PicturePanel("K-space, logarithmic", label, levels, -Decades, 0));
        }

        if (middle.Image.IsComplex)
        {
            var phases = new NdArray<double>(magnitudes.Shape);
            for (int i = 0; i < phases.Values.Length; i++)
            {
                phases.Values[i] = Math.Atan2(middle.Image.Imaginary[i], middle.Image.Real[i]);
            }

            panels.Add(new PicturePanel("Phase", "black −π, white π", phases, -Math.PI, Math.PI));
        }

        return new(panels);
    }
}
