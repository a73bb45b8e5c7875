using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>Checks the arguments that the theory's questions share.</summary>
internal static class Require
{
    public static void Cosparsity(LinearOperator<double> analysis, int cosparsity)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        Cosparsity(analysis.Range.Count, cosparsity);
    }

    public static void Cosparsity(int rows, int cosparsity)
    {
        if (cosparsity < 0 || cosparsity > rows)
        {
            throw new InvalidInputException(
                $"The analysis operator has {rows} rows, so a cosparsity from 0 to {rows} would do, not {cosparsity}.");
        }
    }

    /// <summary>The rows of a cosupport, each once and in increasing order.</summary>
    public static int[] Cosupport(LinearOperator<double> analysis, IEnumerable<int> cosupport)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        ArgumentNullException.ThrowIfNull(cosupport);
        int[] rows = [.. cosupport.Distinct().Order()];
        return rows.AsSpan().IndexOfAnyExceptInRange(0, Math.Max(analysis.Range.Count - 1, 0)) is >= 0 and int bad
            ? throw new InvalidInputException(
                $"The cosupport names row {rows[bad]}, but the rows run from 0 to {analysis.Range.Count - 1}.")
            : rows;
    }

    /// <summary>A signal as a vector of the operator's domain.</summary>
    public static double[] Signal(LinearOperator<double> source, NdArray signal) =>
        source.Domain.VectorOf<double>(LinearOperator.Finite<double>(signal, "signal"));
}
