using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// How many measurements tell ℓ-cosparse signals apart, for almost every M: Section 3 of Nam, Davies, Elad and
/// Gribonval, "The Cosparse Analysis Model and Algorithms". <see cref="RecoveryConditions"/> tests a given M.
/// Counts are of complex measurements where Ω takes complex signals.
/// </summary>
public static class Uniqueness
{
    /// <summary>
    /// κ_Ω(ℓ) of equation (9), the largest dimension that ℓ rows leave. So many measurements are necessary and
    /// sufficient when the cosupport is known. It is exact for independent rows, for the differences of a picture,
    /// and where every cosupport can be tried.
    /// </summary>
    /// <exception cref="InvalidInputException">Ω has fewer rows than the cosparsity.</exception>
    public static Quantity KnownCosupport(
        LinearOperator<double> analysis, int cosparsity, int seed = 0, CancellationToken cancellation = default) =>
        new DimensionSearch(analysis, cosparsity, new(seed, cancellation)).Largest;

    /// <summary>
    /// κ̃_Ω(ℓ) of equation (11), the largest dimension of the sum of two such subspaces. So many measurements are
    /// necessary and sufficient when only the cosparsity is known. It is at most the 2·κ_Ω of Proposition 3.
    /// </summary>
    /// <exception cref="InvalidInputException">Ω has fewer rows than the cosparsity.</exception>
    public static Quantity UnknownCosupport(
        LinearOperator<double> analysis, int cosparsity, int seed = 0, CancellationToken cancellation = default) =>
        new DimensionSearch(analysis, cosparsity, new(seed, cancellation)).LargestSum();

    /// <summary>κ_Ω(ℓ) and κ̃_Ω(ℓ) of any p×d operator in general position, as a random one is.</summary>
    /// <exception cref="InvalidInputException">A size is not positive, or the cosparsity exceeds the rows.</exception>
    public static (int KnownCosupport, int UnknownCosupport) InGeneralPosition(int rows, int columns, int cosparsity)
    {
        if (rows < 1 || columns < 1)
        {
            throw new InvalidInputException($"An operator needs rows and columns, not {rows}×{columns}.");
        }

        Require.Cosparsity(rows, cosparsity);
        int single = Math.Max(columns - cosparsity, 0);
        long shared = Math.Max(columns - Math.Min(rows, 2L * cosparsity), 0);
        return (single, (int)((2L * single) - shared));
    }

    /// <summary>
    /// The bounds of Proposition 6 on κ_Ω(ℓ) for the differences of a square picture: d − ℓ/2 − √(ℓ/2) − 1 and
    /// d − ℓ/2, not rounded.
    /// </summary>
    /// <exception cref="InvalidInputException">The side is below 2, or the cosparsity exceeds the rows.</exception>
    public static Quantity DifferenceBounds(int side, int cosparsity)
    {
        if (side < 2)
        {
            throw new InvalidInputException($"A picture needs a side of at least 2, not {side}.");
        }

        Require.Cosparsity(int.CreateSaturating(2L * side * (side - 1)), cosparsity);
        double half = cosparsity / 2.0, upper = ((double)side * side) - half;
        return Quantity.Between(Math.Max(upper - Math.Sqrt(half) - 1, 0), upper);
    }
}
