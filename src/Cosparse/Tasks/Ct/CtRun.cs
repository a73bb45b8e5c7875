using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>The steps from one sinogram to its slice.</summary>
internal sealed class CtRun(CtOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    public static readonly Notice Transposed = new(
        "sinogram-transposed",
        "The sinogram's columns all have one sum and its rows do not, as if it were bins × views.");

    public static readonly Notice FullTurn = new(
        "full-turn-assumed",
        "No angles were given, and the later views mirror the earlier ones, so they were taken as a full turn.");

    private readonly CtSolver _solver = new(options, progress, cancellation);
    private int? _outliers;

    public List<Notice> Warnings { get; } = [];

    /// <summary>The height of a shadow, in the user's units, below which it is too faint to warn of.</summary>
    public double Faint { get; init; }

    private bool IsIterative => options.Method == CtMethod.TotalVariation;

    /// <summary>All the steps.</summary>
    public CtSlice Reconstruct(NdArray array)
    {
        (CtRun run, CtScan scan) = Calibrate(array);
        return run.Reconstruct(scan);
    }

    /// <summary>
    /// The prepared scan, and the run that goes on with it: another, if the angles had to be changed.
    /// </summary>
    private (CtRun Run, CtScan Scan) Calibrate(NdArray array)
    {
        CtScan scan = Check(array) ?? throw new InvalidInputException(
            "Fewer than 2 views have a known ray: the rest are NaN, infinite or without transmission.");
        if (options.Angles is null && Turning.IsTwiceAsFar(scan))
        {
            var turned = new CtRun(options with { Angles = FullTurnOf(array.Shape[0]) }, progress, cancellation);
            turned.Warn(FullTurn);
            return turned.Calibrate(array);
        }

        CheckTurn(scan);
        return (this, Prepare(scan, options.Center ?? FindCenter(scan)));
    }

    public static double[] FullTurnOf(int views) => Beam.EvenAngles(0, 360, views);

    /// <summary>Warns if the views have turned much more or less than their angles say.</summary>
    public void CheckTurn(CtScan scan)
    {
        if (Turning.FailsToClose(scan))
        {
            Warn(new(
                "angles-mismatch",
                "The views do not fit the angles: those 180° apart do not mirror each other. Is it half a turn?"));
        }
        else if (Turning.IsTwiceAsFar(scan))
        {
            Warn(new(
                "angles-mismatch",
                "The views do not fit the angles: those 90° apart mirror each other. Is it a full turn?"));
        }
    }

    /// <summary>The views that have a known ray, with their geometry; null if there are too few.</summary>
    public CtScan? Check(NdArray array)
    {
        CheckOptions();
        var sinogram = Sinogram.Of(array);
        var beam = new Beam(AnglesOf(array.Shape), sinogram.Bins, options.Center, options.FanDistance);
        beam.CheckRoomFor(beam.Bins);
        int[] known = sinogram.KnownViews();
        if (known.Length < 2)
        {
            return null;
        }

        if (sinogram.MissingCount > sinogram.Values.Length / 10)
        {
            Warn(new(
                "missing-data",
                "Over a tenth of the rays are NaN, infinite or without transmission, and were left out."));
        }

        if (known.Length < beam.Views)
        {
            (sinogram, beam) = (sinogram.Only(known), beam.Only(known));
        }

        return new(sinogram, beam, new(sinogram));
    }

    public double FindCenter(CtScan scan, bool warns = true)
    {
        progress?.Report(new("finding the centre", 0, 0));
        if (scan.Statistics.Height == 0)
        {
            return scan.Beam.Center;
        }

        Notice? doubt = null;
        CtScan blind = Cleaned(scan, center: null);
        double center = RotationCenter.Find(blind, warning => doubt = warning, cancellation);

        // Until the centre is known, a thin shell about it can pass for defects, and dropping those moves the centre.
        int dropped = blind.Sinogram.MissingCount;
        if (dropped > scan.Sinogram.MissingCount && Cleaned(scan, center) is var spared
            && spared.Sinogram.MissingCount < dropped)
        {
            doubt = null;
            center = RotationCenter.Find(spared, warning => doubt = warning, cancellation);
        }

        if (warns && doubt is not null)
        {
            Warn(doubt);
        }

        return center;
    }

    /// <summary>The scan about a centre, without its stripes and any outliers.</summary>
    public CtScan Prepare(CtScan scan, double center)
    {
        scan = scan.WithCenter(center);
        if (options.Loss == Loss.Robust && scan.Statistics.Height > 0)
        {
            (scan, int wild) = _solver.WithoutOutliers(scan);
            _outliers = wild;
            Warnings.AddRange(RobustRun.NoticeOf(wild, scan.Sinogram.Values.Length) is { } many ? [many] : []);
        }

        scan = Cleaned(scan, center);
        if (scan.Statistics.Height * scan.Sinogram.Unit >= Faint)
        {
            WarnOf(scan.Statistics);
        }

        return scan;
    }

    public CtSlice Reconstruct(CtScan scan)
    {
        (NdArray<float> x, RunSummary summary, double? weight) =
            IsIterative && scan.Statistics.Height > 0 ? _solver.Solve(scan) : BackProject(scan);
        if (!summary.Converged)
        {
            Warn(new("not-converged", $"The slice was still changing after {summary.Iterations} iterations."));
        }

        return new(
            Cut(x.Values, scan, scan.Sinogram.Unit), summary with { Notices = [.. Warnings, .. summary.Notices] })
        {
            Center = scan.Beam.Center,
            Weight = weight,
            Outliers = _outliers,
        };
    }

    /// <summary>The problem of one sinogram, after all the steps before its solution.</summary>
    public PosedTask Pose(NdArray array)
    {
        (CtRun run, CtScan scan) = Calibrate(array);
        (Problem<float> problem, Solver solver) = run._solver.Pose(scan);
        return new(problem, solver, x => Cut(x, scan, unit: 1));
    }

    /// <summary>The weight in the user's units, if one was given or serves other slices too.</summary>
    public double? WeightFor(CtScan scan) =>
        !IsIterative || scan.Statistics.Height == 0 ? options.Weight : options.Weight ?? _solver.WeightFor(scan).Weight;

    private (NdArray<float> Estimate, RunSummary Summary, double? Weight) BackProject(CtScan scan)
    {
        Problem<float> plain = new CtProblem(scan).Plain;
        var x = new NdArray<float>(plain.Measurement.Domain.Shape, FilteredBackProjection.Of(scan).Span.ToArray());
        double residual = new DataFidelity<float>(plain, plain.Measurement, lipschitz: null).Residual(x.Values);
        return (x, new(options.SolverName, Residual: scan.Sinogram.Unit * residual), options.Weight);
    }

    /// <summary>The circle that the user asked for, times a unit.</summary>
    private NdArray<float> Cut(ReadOnlySpan<float> x, CtScan scan, double unit)
    {
        int size = options.Size ?? scan.Beam.Bins, middle = size / 2, shift = (scan.Side / 2) - middle;
        double seen = (scan.Reach + 1) / double.Hypot(1, scan.Beam.Spread * scan.Reach);
        double radius = Math.Min(Math.Min(middle, scan.Radius), seen);
        var picture = new NdArray<float>(new Shape(size, size));
        for (int row = middle - (int)radius; row <= middle + (int)radius && row < size; row++)
        {
            int half = (int)Math.Sqrt((radius * radius) - ((row - middle) * (row - middle)));
            int first = middle - half, count = Math.Min((2 * half) + 1, size - first);
            Vectors<float>.Scale(
                unit,
                x.Slice(((row + shift) * scan.Side) + first + shift, count),
                picture.Values.Slice((row * size) + first, count));
        }

        return picture;
    }

    private CtScan Cleaned(CtScan scan, double? center) =>
        !options.KeepStripes && options.Loss is Loss.Gaussian or Loss.Robust
            && Stripes.Remove(scan, center) is { } clean ? new(clean, scan.Beam, new(clean)) : scan;

    private double[] AnglesOf(Shape shape)
    {
        double[] angles = options.AnglesOf(shape[0]);
        if (angles.Length != shape[0])
        {
            throw new InvalidInputException(
                $"There are {angles.Length} angles for {shape[0]} views. A sinogram is views × bins" +
                (angles.Length == shape[1] ? $", so this one of {shape} may need transposing." : "."));
        }

        (double least, double greatest) = Intensity.Range(angles);
        if (greatest - least <= 2.02 * Math.PI)
        {
            Warn(new(
                "angles-like-radians",
                Invariant($"The angles run only from {least:g4} to {greatest:g4}, like radians. ") +
                "They were taken as degrees."));
        }

        return angles;
    }

    private void Warn(Notice warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    private void CheckOptions()
    {
        if (!Enum.IsDefined(options.Method))
        {
            throw new InvalidInputException($"There is no method {options.Method}.");
        }

        if (options.Gain is not null && options.Loss != Loss.Poisson)
        {
            throw new InvalidInputException("A gain belongs to the poisson loss.");
        }

        if (!IsIterative && options.HasOwnParts)
        {
            throw new InvalidInputException(
                "Filtered back-projection takes no prior or solver, nor a loss but the robust.");
        }

        if (!IsIterative && (options.Weight, options.Bounds, options.MaxIterations) is not (null, null, null))
        {
            throw new InvalidInputException("Filtered back-projection takes no weight, bounds or iterations.");
        }
    }

    private void WarnOf(SinogramStatistics statistics)
    {
        if (statistics.IsTransposed)
        {
            Warn(Transposed);
        }
        else if (statistics.IsInverted)
        {
            Warn(new(
                "needs-white-field",
                "The sinogram is highest at its ends, like counts or transmission, which need a white field."));
        }
        else if (statistics.IsTruncated)
        {
            Warn(new(
                "truncated-sinogram",
                "The object goes on past the detector, so the slice's values may have an offset."));
        }

        if (statistics.IsNegative && IsIterative && options.Bounds is null)
        {
            Warn(new(
                "negative-sinogram",
                "Much of the sinogram is negative, but the slice is kept from zero up unless given bounds."));
        }
    }
}
