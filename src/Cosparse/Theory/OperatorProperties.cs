using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>What can be said of one operator. Ranks and dimensions are complex ones for complex signals.</summary>
public static class OperatorProperties
{
    /// <summary>The number of independent rows. The null space has the rest of the signal's dimensions.</summary>
    public static Quantity Rank(LinearOperator<double> source, int seed = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Subspace.Of(source, new(seed, cancellation)).Rank;
    }

    /// <summary>The best A and B with A·‖x‖² ≤ ‖Ωx‖² ≤ B·‖x‖². They are equal for a tight frame.</summary>
    public static (Quantity Lower, Quantity Upper) FrameBounds(
        LinearOperator<double> source, int seed = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        var inquiry = new Inquiry(seed, cancellation);
        (Quantity lower, Quantity upper) = Spectrum.OfGram(source, inquiry);
        bool losesSignals = source.Range.Length < source.Domain.Length
            || (double.IsFinite(Subspace.CostOf(source, source.Range.Count))
                && Subspace.Of(source, inquiry).Dimension.Lower > 0);
        return (losesSignals ? Quantity.Exactly(0) : lower, upper);
    }

    /// <summary>The largest |⟨ωᵢ, ωⱼ⟩| / (‖ωᵢ‖·‖ωⱼ‖) between two rows that are not zero.</summary>
    public static Quantity Coherence(
        LinearOperator<double> source, int seed = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new RowCoherence(source, new(seed, cancellation)).Find();
    }

    /// <summary>
    /// Whether every d rows are independent, or all of them if there are fewer. Null if there are too many sets to
    /// try and no dependent one was found.
    /// </summary>
    public static bool? IsInGeneralPosition(
        LinearOperator<double> source, int seed = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        int rows = Math.Min(source.Range.Count, source.Domain.Length / source.Range.Planes);
        double least = (source.Domain.Length - (rows * source.Range.Planes)) / (double)source.Domain.Planes;
        Quantity largest = Uniqueness.KnownCosupport(source, rows, seed, cancellation);
        return largest.Upper <= least ? true : largest.Lower > least ? false : null;
    }

    /// <summary>
    /// C_ℓ of Definition 2.1 in Giryes and Elad, "CoSaMP and SP for the Cosparse Analysis Model": the most by which
    /// keeping the ℓ smallest coefficients of Ωz multiplies the squared distance from z to an ℓ-cosparse signal, with
    /// ties broken in the worst way. It is exact for orthogonal transforms and for real operators of up to six rows;
    /// otherwise it is the worst case that a search found, and may be far too low.
    /// </summary>
    /// <exception cref="InvalidInputException">Ω has fewer rows than the cosparsity.</exception>
    public static Quantity ProjectionConstant(
        LinearOperator<double> analysis, int cosparsity, int seed = 0, CancellationToken cancellation = default)
    {
        Require.Cosparsity(analysis, cosparsity);
        return NearOptimality.Of(analysis, cosparsity, new(seed, cancellation));
    }
}
