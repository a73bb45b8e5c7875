using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Finds out whether the bounds contradict the data.</summary>
internal sealed class BoundsCheck<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string Contradict = "The bounds contradict the data";
    private const int MostSteps = 200;
    private const int CheckInterval = 10;

    private bool? _allowsExactFit;
    private (double Least, double Greatest)? _outside;

    /// <summary>False if the bounds are known to rule out an exact answer.</summary>
    public bool AllowsExactFit =>
        work.Bounds is null || (_outside is null && (_allowsExactFit ??= Gap(work.BestFit.Estimate, Rounding) == 0));

    private double Rounding => 10 * work.Rows.Tolerance * Vectors<T>.Norm(work.Data);

    // The length of noise of level 1 in the part of y that some x gives, with three standard deviations to spare.
    private double NoiseLength => Math.Sqrt(work.Equations.Rank) + 2.2;

    /// <summary>
    /// Whether an exact answer lies within the bounds, to rounding, which is then clipped off. One that does not is
    /// remembered as evidence against them.
    /// </summary>
    public bool Admits(T[] exact)
    {
        if (work.Bounds is not null && work.Clamp(exact.ToArray()) > work.Rows.Tolerance)
        {
            _outside = (InUserUnits(exact.Min()), InUserUnits(exact.Max()));
            return false;
        }

        work.Clamp(exact);
        return true;
    }

    /// <summary>What to tell of an estimate that is not exact, and that clipping has moved by some share.</summary>
    /// <param name="x">The estimate.</param>
    /// <param name="clipped">That share.</param>
    /// <param name="mostNoise">Finds the greatest noise level that the data may have.</param>
    public Notice? Warning(T[] x, double clipped, Func<double> mostNoise)
    {
        if (_outside is var (least, greatest))
        {
            return new(
                "bounds-contradict-data",
                FormattableString.Invariant(
                    $"{Contradict}, which fit an exactly cosparse signal from {least:G4} to {greatest:G4}."));
        }

        if (Contradiction(x, clipped, mostNoise) is > 0 and double gap)
        {
            return new(
                "bounds-contradict-data",
                FormattableString.Invariant(
                    $"{Contradict}: no signal within them has a residual below {gap * work.DataScale:G3}."));
        }

        return clipped > 1e-2 ? new("clipped-to-bounds", "The estimate was clipped to the bounds.") : null;
    }

    // The gap between the bounds and the data, if that is more than noise explains; otherwise zero.
    private double Contradiction(T[] x, double clipped, Func<double> mostNoise)
    {
        if (work.Loss != Loss.Gaussian)
        {
            // A count's variance is its mean. Signs and magnitudes are not near Mx at all.
            return work.Loss == Loss.Poisson
                ? Gap(x, 2 * Math.Sqrt((Vectors<T>.Sum(work.Data) + (10 / work.Scale)) / work.Scale))
                : 0;
        }

        if (work.Noise is { } given)
        {
            return Gap(x, Math.Max(Rounding, given * NoiseLength));
        }

        // Noise alone makes a gap too. Its level takes long to find, and is not needed if the bounds did little.
        double slight = clipped > 1e-3 ? 0 : work.Misfit(x, work.BestFit.Data) / 2;
        double gap = Gap(x, Math.Max(Rounding, slight));
        return gap > 0 && gap > mostNoise() * NoiseLength ? gap : 0;
    }

    /// <summary>
    /// A lower bound on the distance from the best fit to Mx, for all x within the bounds; zero unless it was shown to
    /// exceed what is allowed. It takes accelerated projected gradient steps, and the bound is that of their dual.
    /// </summary>
    private double Gap(T[] start, double allowed)
    {
        T[] x = [.. start], ahead = new T[x.Length], gradient = new T[x.Length], data = work.BestFit.Data;
        work.Clamp(x);
        x.CopyTo(ahead, 0);
        double gain = work.Setup.SquaredMeasurementNorm, gap = 0;
        for (int step = 0; step <= MostSteps && gain > 0; step++)
        {
            if (step % CheckInterval == 0)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                double distance = work.Misfit(x, data);
                gap = distance > allowed ? Math.Max(gap, distance - (MostGain(x, gradient) / distance)) : 0;
                if (distance <= allowed || (gap > allowed && gap > 0.9 * distance))
                {
                    break;
                }
            }

            work.Backproject(ahead, data, gradient);
            Vectors<T>.Combine(1, ahead, 1 / gain, gradient, gradient);
            Vectors<T>.Clamp(gradient, work.Bounds!.Lower, work.Bounds.Upper);
            double momentum = step / (step + 3.0);
            Vectors<T>.Combine(1 + momentum, gradient, -momentum, x, ahead);
            (x, gradient) = (gradient, x);
        }

        return gap > allowed ? gap : 0;
    }

    // The most that any move from x within the bounds gains along the gradient. An open end counts as far off.
    private double MostGain(T[] x, T[] gradient)
    {
        work.Backproject(x, work.BestFit.Data, gradient);
        double far = 4 * Math.Max(Vectors<T>.MaxAbs(x), Vectors<T>.MaxAbs(work.BestFit.Estimate));
        double lower = Math.Max(work.Bounds!.Lower, -far), upper = Math.Min(work.Bounds.Upper, far), gain = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double slope = double.CreateTruncating(gradient[i]);
            gain += slope * ((slope > 0 ? upper : lower) - double.CreateTruncating(x[i]));
        }

        return gain;
    }

    // Rounded, so that a background of zero reads as such.
    private double InUserUnits(T value) => work.Offset + (work.Scale * Math.Round(double.CreateTruncating(value), 7));
}
