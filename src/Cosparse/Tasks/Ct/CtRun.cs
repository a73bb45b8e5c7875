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

    private const int DefaultIterations = 300;
    private const int IterationsPerHalving = 12;
    private const int SteeredIterations = 24;
    private const int SteeredIterationsFromTrial = 16;
    private const double FinalMomentum = 0.75;

    // At the safe weight. Data that bear a lower one are cleaner, and repay more patience.
    private const double Tolerance = 2e-3;

    private readonly Bounds _bounds = options.Bounds ?? new(0, double.PositiveInfinity);

    public List<Notice> Warnings { get; } = [];

    /// <summary>The height of a shadow, in the user's units, below which it is too faint to warn of.</summary>
    public double Faint { get; init; }

    private bool IsIterative => options.Method == CtMethod.TotalVariation;

    /// <summary>All the steps.</summary>
    public CtSlice Reconstruct(NdArray array)
    {
        CtScan scan = Check(array) ?? throw new InvalidInputException(
            "Fewer than 2 views have a known ray: the rest are NaN, infinite or without transmission.");
        if (options.Angles is null && Turning.IsTwiceAsFar(scan))
        {
            var turned = new CtRun(options with { Angles = FullTurnOf(array.Shape[0]) }, progress, cancellation);
            turned.Warn(FullTurn);
            return turned.Reconstruct(array);
        }

        CheckTurn(scan);
        return Reconstruct(Prepare(scan, options.Center ?? FindCenter(scan)));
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

    /// <summary>The scan about a centre, without its stripes.</summary>
    public CtScan Prepare(CtScan scan, double center)
    {
        scan = Cleaned(scan.WithCenter(center), center);
        if (scan.Statistics.Height * scan.Sinogram.Unit >= Faint)
        {
            WarnOf(scan.Statistics);
        }

        return scan;
    }

    public CtSlice Reconstruct(CtScan scan)
    {
        (double? weight, Aligned<float>? trial) = WeightFor(scan);
        (Aligned<float> x, Misfit misfit, int iterations, bool converged) =
            weight is double chosen && scan.Statistics.Height > 0
                ? Descend(scan, chosen / scan.Sinogram.Unit, trial)
                : (FilteredBackProjection.Of(scan), new(scan), 0, true);
        if (!converged)
        {
            Warn(new("not-converged", $"The slice was still changing after {iterations} iterations."));
        }

        double residual = scan.Sinogram.Unit * misfit.Plain(x);
        return new(Cut(x, scan), new(options.SolverName, converged, iterations, residual) { Notices = Warnings })
        {
            Center = scan.Beam.Center,
            Weight = weight,
        };
    }

    /// <summary>The weight in the user's units, and any slice that was made to choose it.</summary>
    public (double? Weight, Aligned<float>? Trial) WeightFor(CtScan scan)
    {
        if (!IsIterative || scan.Statistics.Height == 0 || options.Weight is not null)
        {
            return (options.Weight, null);
        }

        (double weight, Aligned<float>? trial) = CtWeight.Choose(scan, _bounds, progress, cancellation);
        return (scan.Sinogram.Unit * weight, trial);
    }

    /// <summary>From zero, a low weight is approached from a safe one, since it would clear streaks slowly.</summary>
    private (Aligned<float>, Misfit, int, bool) Descend(CtScan scan, double weight, Aligned<float>? trial)
    {
        int most = options.MaxIterations ?? DefaultIterations;
        double first = Math.Max(weight, CtWeight.Safe(scan));
        int settled = (int)Math.Min(Math.Round(IterationsPerHalving * Math.Log2(first / weight)), most / 2);
        Schedule schedule = trial is null
            ? new(first, weight, settled, settled + SteeredIterations)
            : new(weight, weight, 0, (settled / 2) + SteeredIterationsFromTrial);
        var loop = new ProximalGradient(most, Tolerance * Math.Max(Math.Sqrt(weight / first), 0.1))
        {
            MinIterations = schedule.Steered + 4,
            FinalMomentum = FinalMomentum,
        };
        var problem = new SliceProblem(scan, _bounds, trial);
        (int iterations, bool converged) = problem.Improve(schedule, loop, progress, cancellation);
        return (problem.Estimate, problem.Misfit, iterations, converged);
    }

    /// <summary>The circle that the user asked for, in the user's units.</summary>
    private NdArray<float> Cut(Aligned<float> x, CtScan scan)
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
                scan.Sinogram.Unit,
                x.Span.Slice(((row + shift) * scan.Side) + first + shift, count),
                picture.Values.Slice((row * size) + first, count));
        }

        return picture;
    }

    private CtScan Cleaned(CtScan scan, double? center) =>
        !options.KeepStripes && Stripes.Remove(scan, center) is { } clean ? new(clean, scan.Beam, new(clean)) : scan;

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
