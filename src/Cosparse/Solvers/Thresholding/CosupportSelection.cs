using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// How a <see cref="ThresholdingPursuit"/> picks the ℓ rows of Ω whose subspace lies near a signal. Finding the nearest
/// is hard in general. Derive from this class to supply a rule of your own.
/// </summary>
public abstract class CosupportSelection
{
    /// <summary>The rows with the smallest coefficients: equation (2.3) of Giryes and Elad.</summary>
    public static CosupportSelection Thresholding { get; } = new SmallestCoefficients();

    /// <summary>
    /// The nearest subspace, by dynamic programming, for the differences of a series alone. With k = p − ℓ jumps in d
    /// entries it takes k·d²/2 steps, and refuses more than 10¹¹.
    /// </summary>
    public static CosupportSelection OptimalForSeries { get; } = new OptimalSegmentation();

    /// <summary>Marks the rows to keep.</summary>
    /// <param name="signal">The signal, in some unit; a complex one has its real plane first.</param>
    /// <param name="magnitudes">The size of each row's coefficient at that signal.</param>
    /// <param name="cosparsity">How many rows to mark.</param>
    /// <param name="cosupport">One flag for each row, all false on entry.</param>
    public abstract void Choose(
        ReadOnlySpan<double> signal, ReadOnlySpan<double> magnitudes, int cosparsity, Span<bool> cosupport);

    internal virtual Cosupport<T> Select<T>(Workspace<T> work, T[] signal, int cosparsity)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool[] marked = new bool[work.Rows.Count];
        double[] magnitudes = work.Rows.Unpad(work.Rows.MagnitudesOf(signal), double.CreateTruncating);
        Choose(Array.ConvertAll(signal, double.CreateTruncating), magnitudes, cosparsity, marked);
        return work.Rows.Marked(marked);
    }

    private sealed class SmallestCoefficients : CosupportSelection
    {
        public override void Choose(
            ReadOnlySpan<double> signal, ReadOnlySpan<double> magnitudes, int cosparsity, Span<bool> cosupport)
        {
            cosupport.Fill(true);
            foreach (int row in AnalysisRows<double>.LargestAbove(magnitudes, -1, magnitudes.Length - cosparsity))
            {
                cosupport[row] = false;
            }
        }

        internal override Cosupport<T> Select<T>(Workspace<T> work, T[] signal, int cosparsity) =>
            work.Rows.Smallest(work.Rows.MagnitudesOf(signal), cosparsity);
    }
}
