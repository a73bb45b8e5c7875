using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Checks that a cosparsity makes sense for a problem.</summary>
internal static class CosparsityLimits
{
    private const int Samples = 4;

    /// <summary>
    /// Refuses a cosparsity above p or one that only zero has, and warns of one too low to single out a signal.
    /// </summary>
    public static void Check<T>(Workspace<T> work, int cosparsity)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (cosparsity > work.Rows.Count)
        {
            throw new InvalidInputException(
                $"The cosparsity {cosparsity} exceeds the {work.Rows.Count} rows of the analysis operator. " +
                $"Give the number of zeros in Ωx, which is at most {work.Rows.Count}.");
        }

        int spanning = (work.Signal.Length + work.Analysis.Range.Planes - 1) / work.Analysis.Range.Planes;
        if (cosparsity >= spanning && Vectors<T>.MaxAbs(work.Data) > 0 && AreIndependent(work, spanning))
        {
            throw new InvalidInputException(
                $"No signal but zero has a cosparsity of {cosparsity}, since the rows of the analysis operator " +
                $"are in general position. A cosparsity from {work.FewestRows + 1} to {spanning - 1} would do.");
        }

        Notice warning = new(
            "cosparsity-too-low",
            $"A cosparsity of {cosparsity} fits any data; " +
            $"it takes at least {work.FewestRows + 1} to single out a signal.");
        if (cosparsity <= work.FewestRows && work.FewestRows > 0 && !work.Warnings.Contains(warning))
        {
            work.Warnings.Add(warning);
        }
    }

    // Whether any d rows span all signals, as far as some samples show. Runs of neighbouring rows are among those,
    // since that is where the dependent rows of a structured operator are most often found.
    private static bool AreIndependent<T>(Workspace<T> work, int spanning)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SeededRandom random = work.Random.Fork(4);
        int rows = work.Rows.Count;
        IEnumerable<int[]> orders = Enumerable.Range(0, Samples).Select(_ => random.Permutation(rows))
            .Prepend([.. Enumerable.Range(0, rows)]);
        return orders.All(order =>
            work.SubspaceOf(work.Rows.Marked(Array.ConvertAll(order, place => place < spanning)))
                .Dimension == 0);
    }
}
