using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The least-squares fit on the cosupport that an estimate shows. If that is the true one, the fit keeps only the noise
/// in its few dimensions, and has none of ℓ1's shrinkage.
/// </summary>
/// <param name="Estimate">x.</param>
/// <param name="Zeros">The cosupport.</param>
/// <param name="Misfit">‖y − Mx‖.</param>
/// <param name="Dimension">The dimension of the cosupport's subspace.</param>
/// <param name="Equations">The number of measurements that have noise of their own.</param>
internal sealed record Refit<T>(T[] Estimate, Cosupport<T> Zeros, double Misfit, int Dimension, int Equations)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The data chose the cosupport too, so each of its dimensions follows them about this many times over.
    private const double CostOfDimension = 3;

    // The levels below which a coefficient counts as zero, as shares of the largest.
    private static readonly double[] Shares = [0.06, 0.03, 0.015, 7e-3, 3e-3, 1.5e-3, 7e-4];

    /// <summary>Whether no coefficient lay near the level that parted the zeros from the others.</summary>
    public bool IsClear { get; private init; }

    /// <summary>The noise level that the residual implies.</summary>
    public double Noise => Misfit / Math.Sqrt(Equations - Dimension);

    /// <summary>As <see cref="Trial.Score"/>.</summary>
    public double Score => ScoreAt(CostOfDimension);

    /// <summary>The score if each dimension follows the data this many times over.</summary>
    public double ScoreAt(double cost) => Misfit / (1 - (cost * Dimension / Equations));

    /// <summary>The fit that predicts best, over the levels that leave few dimensions; null if none does.</summary>
    public static Refit<T>? Of(Workspace<T> work, T[] estimate)
    {
        int equations = work.BestFit.IsExact ? work.Equations.Rank : work.Data.Length, last = -1;
        Refit<T>? best = null;
        foreach (double share in Shares)
        {
            Cosupport<T> zeros = work.Rows.ZerosOf(estimate, share);
            int dimension = Exactness.Dimension(work, zeros);
            if (2 * CostOfDimension * dimension > work.Equations.Rank)
            {
                break;
            }

            if (dimension == best?.Dimension)
            {
                best = best with { IsClear = true };
            }
            else if (dimension != last)
            {
                T[] x = [.. estimate];
                work.LeastSquaresOn(zeros).Fit(work.Data, x);
                work.Clamp(x);
                var fit = new Refit<T>(x, zeros, work.Misfit(x, work.Data), dimension, equations);
                (best, last) = (best?.Score <= fit.Score ? best : fit, dimension);
            }
        }

        return best;
    }
}
