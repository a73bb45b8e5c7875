using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Finds cosupports that leave room for a signal which M all but loses.</summary>
/// <remarks>
/// Under low frequencies, a short ripple can stand in for a narrow peak and fit the data to rounding, with few
/// non-zeros. Its coefficients dwindle toward its ends, and they lie so close together that the data hardly fix them.
/// </remarks>
internal static class FaintRipples
{
    // As shares of the largest: a coefficient that may be a ripple's end, and a gain of M that counts as a loss.
    private const double Dwindled = 0.03;
    private const double LeastGain = 0.01;
    private const int MostSteps = 300;

    /// <summary>Whether x has faint non-zeros that shade into its zeros, or that M hardly fixes.</summary>
    public static bool MayBeIn<T>(Workspace<T> work, T[] x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] magnitudes = work.Rows.MagnitudesOf(x);
        double zero = work.Rows.ZeroLevel(magnitudes, x);
        int Between(double least, double most) =>
            AnalysisRows<T>.Above(magnitudes, least).Length - AnalysisRows<T>.Above(magnitudes, most).Length;

        return Between(zero, zero * Dwindled / work.Rows.Tolerance) > 0
            && (Math.Min(Between(zero / 10, zero), Between(zero, 10 * zero)) > 1
                || LosesProbe(work, work.Geometry.SubspaceOf(work.Rows.ZerosOf(x))));
    }

    // Whether a random signal in the subspace fails to come back from its data.
    private static bool LosesProbe<T>(Workspace<T> work, Subspace<T> subspace)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (subspace.Dimension is not (> 0 and int dimension))
        {
            return false;
        }

        T[] probe = work.Random.Fork(7).Gaussian<T>(work.Signal.Length);
        T[] image = new T[work.Data.Length], back = new T[probe.Length];
        subspace.Project(probe);
        work.Measurement.Apply(probe, image);
        void Adjoint(ReadOnlySpan<T> data, Span<T> signal)
        {
            work.Measurement.ApplyAdjoint(data, signal);
            subspace.Project(signal);
        }

        // Each dimension of the probe has a size of about 1.
        var accuracy = new Accuracy(MostSteps, LeastGain / Math.Sqrt(dimension));
        Lsqr.Solve<T>(work.Measurement.Apply, Adjoint, image, back, accuracy, work.Cancellation);
        return Vectors<T>.Distance(probe, back) > 0.1;
    }
}
