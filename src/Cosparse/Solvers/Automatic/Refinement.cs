using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Finds steps too small to show beside the largest, by solving again for what a fit leaves.</summary>
/// <remarks>
/// Every solver's tolerances are relative to y. If x has one huge entry or offset, the fit on a cosupport finds that
/// part alone. What it leaves of the data is M times a signal that is as cosparse as x, and of one scale.
/// </remarks>
internal static class Refinement
{
    private const int MostRounds = 3;

    /// <summary>An exact answer with its verdict; null if the first round finds none.</summary>
    /// <param name="work">The problem.</param>
    /// <param name="coarse">An answer with a cosupport that explains nearly all of the data.</param>
    /// <param name="search">Gives an exact answer to a problem, or null.</param>
    public static Answer<T>? Of<T>(Workspace<T> work, Answer<T> coarse, Func<Workspace<T>, Answer<T>?> search)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Answer<T>? refined = null;
        for (int round = 0; round < MostRounds && refined?.Verdict is null or { LeavesData: true }; round++)
        {
            Answer<T> last = refined ?? coarse;
            T[] x = [.. last.Estimate];
            work.LeastSquaresOn(last.Cosupport!).Fit(work.Data, x);
            if (work.Remainder(x) is not { } rest || search(rest) is not { } found)
            {
                break;
            }

            Cosupport<T> zeros = rest.Rows.ZerosOf(found.Estimate);
            zeros.IntersectWith(last.Cosupport!);
            Vectors<T>.AddScaled(rest.Scale, found.Estimate, x);
            if (!Exactness.Holds(work, zeros))
            {
                break;
            }

            var sum = new Answer<T>(found.Solver, x, StopReason.Exact, last.Iterations + found.Iterations);
            refined = Verification.Verify(work, sum with { Cosupport = zeros });
        }

        return refined;
    }
}
