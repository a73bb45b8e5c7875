using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The least-squares fit on the cosupport that a near miss shows. If that is the true one, the fit keeps only the noise
/// in its few dimensions, and has none of ℓ1's shrinkage.
/// </summary>
/// <param name="Estimate">x.</param>
/// <param name="Zeros">The cosupport.</param>
/// <param name="Noise">The noise level that the residual implies.</param>
/// <param name="PredictionError">As <see cref="WeightSearch{T}.PredictionError"/>.</param>
internal sealed record Refit<T>(T[] Estimate, Cosupport<T> Zeros, double Noise, double PredictionError)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The data chose the cosupport too, so each of its dimensions follows them about this many times over.
    private const double CostOfDimension = 3;
    private const int Levels = 4;

    /// <summary>The fit that predicts best, over a few levels below which a coefficient counts as zero.</summary>
    public static Refit<T>? Of(Workspace<T> work, T[] nearMiss) => Enumerable.Range(0, Levels)
        .Select(level => At(work, nearMiss, Candidate<T>.NearZero / Math.Pow(3, level)))
        .TakeWhile(fit => fit is not null)
        .MinBy(fit => fit!.PredictionError);

    private static Refit<T>? At(Workspace<T> work, T[] nearMiss, double share)
    {
        Cosupport<T> zeros = work.Rows.ZerosOf(nearMiss, share);
        int equations = work.BestFit.IsExact ? work.Geometry.Rank : work.Data.Length;
        int dimension = Exactness.Dimension(work, zeros);
        if (2 * CostOfDimension * dimension > work.Geometry.Rank)
        {
            return null;
        }

        // Each call gains under two digits.
        var fits = new SubspaceFits<T>(work);
        T[] x = fits.Constrained(zeros, fits.Constrained(zeros, nearMiss));
        work.Clamp(x);
        double misfit = work.Misfit(x, work.Data), freeShare = 1 - (CostOfDimension * dimension / equations);
        double noise = misfit / Math.Sqrt(equations - dimension);
        return new(x, zeros, noise, misfit / freeShare / Vectors<T>.Norm(work.Data));
    }
}
