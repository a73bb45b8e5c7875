using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// Signals under an analysis operator Ω, after Section 2 of Nam, Davies, Elad and Gribonval, "The Cosparse Analysis
/// Model and Algorithms". Dimensions are complex ones where Ω takes complex signals.
/// </summary>
public static class CosparseModel
{
    // What rounding leaves of a coefficient that is zero, as a share of what a random signal of that size would give.
    private const double DoubleRounding = 1e-12;
    private const double SingleRounding = 1e-7;

    /// <summary>ℓ of equation (1): the number of rows in <see cref="Cosupport"/>.</summary>
    /// <inheritdoc cref="Cosupport"/>
    public static int Cosparsity(LinearOperator<double> analysis, NdArray signal, double? tolerance = null) =>
        Cosupport(analysis, signal, tolerance).Count;

    /// <summary>Λ: the rows of Ω that are zero at a signal, in increasing order.</summary>
    /// <param name="analysis">Ω.</param>
    /// <param name="signal">x.</param>
    /// <param name="tolerance">
    /// The share of the largest coefficient up to which one counts as zero: by default 1e-6, or 2e-5 for a signal in
    /// single precision. What mere rounding of x would leave always counts as zero.
    /// </param>
    /// <exception cref="InvalidInputException">The signal does not suit Ω, or the tolerance is no share.</exception>
    public static IReadOnlyList<int> Cosupport(
        LinearOperator<double> analysis, NdArray signal, double? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        ArgumentNullException.ThrowIfNull(signal);
        if (tolerance is not (null or (>= 0 and < 1)))
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"The tolerance must be at least 0 and below 1, not {tolerance}."));
        }

        analysis = signal.IsComplex ? analysis.OnComplex() : analysis;
        double[] x = Require.Signal(analysis, signal), coefficients = analysis.Times(x);
        bool isSingle = signal.ElementType == typeof(float);
        double largest = analysis.Range.LargestMagnitude(coefficients);
        double gain = Vectors<double>.MaxAbs(analysis.Times(new SeededRandom(0).Gaussian<double>(x.Length)));
        double rounding = (isSingle ? SingleRounding : DoubleRounding) * gain * Vectors<double>.MaxAbs(x);
        double level = Math.Max((tolerance ?? ToleranceFor(isSingle)) * largest, rounding);
        return analysis.Range.RowsWithin(coefficients, level);
    }

    /// <summary>
    /// The dimension of W_Λ, the signals that are zero on a cosupport. It is exact for differences on any graph, where
    /// it counts connected components, for orthogonal transforms, and for operators small enough to factor.
    /// </summary>
    /// <exception cref="InvalidInputException">The cosupport names a row that Ω does not have.</exception>
    public static Quantity Dimension(
        LinearOperator<double> analysis,
        IEnumerable<int> cosupport,
        int seed = 0,
        CancellationToken cancellation = default) =>
        Subspace.Of(analysis, Require.Cosupport(analysis, cosupport), new(seed, cancellation)).Dimension;

    /// <summary>
    /// An ℓ-cosparse signal, as in Section 2.2: ℓ rows are chosen at random, and a Gaussian signal is projected on
    /// their null space. The result depends on the seed alone, and several threads may draw at once.
    /// </summary>
    /// <exception cref="InvalidInputException">The rows leave no signal but zero, or Ω has too few.</exception>
    public static CosparseSignal Draw(
        LinearOperator<double> analysis, int cosparsity, int seed = 0, CancellationToken cancellation = default)
    {
        Require.Cosparsity(analysis, cosparsity);
        var inquiry = new Inquiry(seed, cancellation);

        // A stream apart, since a caller may well give M, Ω and x the same seed.
        double[] x = inquiry.Random.Fork(cosparsity).Gaussian<double>(analysis.Domain.Length);
        int[] rows = inquiry.Choose(analysis.Range.Count, cosparsity);
        double length = Vectors<double>.Norm(x), gain = Vectors<double>.MaxAbs(analysis.Times(x));
        if (!Subspace.Of(analysis, rows, inquiry).TryProject(x))
        {
            throw new InvalidInputException(
                $"The projection on {cosparsity} rows of so large an operator did not converge. " +
                "A lower cosparsity or a smaller signal would do.");
        }

        if (Vectors<double>.Norm(x) <= 100 * Inquiry.RankTolerance * length)
        {
            throw new InvalidInputException(
                $"No signal but zero vanishes on {cosparsity} random rows of this analysis operator. " +
                $"A cosparsity of at most {SafeCosparsity(analysis)} would do.");
        }

        int[] zeros = analysis.Range.RowsWithin(analysis.Times(x), Inquiry.RankTolerance * gain);
        return new(new(analysis.Domain.Shape, x, analysis.Domain.IsComplex), [.. rows.Union(zeros).Order()]);
    }

    /// <summary>The most rows that leave a signal other than zero, whichever they are.</summary>
    internal static int SafeCosparsity(LinearOperator<double> analysis) =>
        Math.Min(analysis.Range.Count, (analysis.Domain.Length - 1) / analysis.Range.Planes);

    /// <summary>The share of a signal that may be error when it still counts as exact.</summary>
    internal static double ToleranceFor(bool isSingle) => isSingle ? 2e-5 : 1e-6;
}
