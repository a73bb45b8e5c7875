using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>Finds κ_Ω and κ̃_Ω at one cosparsity: by a formula, by trying every cosupport, or within bounds.</summary>
internal sealed class DimensionSearch
{
    private const int RandomSuspects = 4;

    private readonly LinearOperator<double> _analysis;
    private readonly int _cosparsity;
    private readonly Inquiry _inquiry;
    private readonly Quantity _nullity;
    private readonly double _cost;
    private readonly Subsets _subsets;

    public DimensionSearch(LinearOperator<double> analysis, int cosparsity, Inquiry inquiry)
    {
        Require.Cosparsity(analysis, cosparsity);
        (_analysis, _cosparsity, _inquiry) = (analysis, cosparsity, inquiry);
        (_nullity, _cost) = (Subspace.Of(analysis, inquiry).Dimension, Subspace.CostOf(analysis, cosparsity));
        _subsets = Subsets.Of(Rows, cosparsity, _cost, inquiry);
    }

    /// <summary>κ_Ω(ℓ).</summary>
    public Quantity Largest => field ??= FindLargest();

    /// <summary>The cosupport with the largest subspace among those that were tried.</summary>
    public int[] Richest => Candidates[0].Rows;

    private int Rows => _analysis.Range.Count;

    private int Entries => _analysis.Domain.Count;

    /// <summary>The cosupports that were tried, each with a lower bound on its dimension, largest first.</summary>
    private (int[] Rows, double Dimension)[] Candidates => field ??=
    [
        .. (_subsets.IsComplete ? _subsets.Sets.Select(rows => Weigh(rows, 0)) : Suspects())
            .OrderByDescending(candidate => candidate.Dimension),
    ];

    /// <summary>κ̃_Ω(ℓ), from dim(W₁ + W₂) = dim W₁ + dim W₂ − dim(W₁ ∩ W₂).</summary>
    public Quantity LargestSum()
    {
        // Both subspaces hold Ω's null space, and both are zero on the 2ℓ − p rows or more that the cosupports share.
        double upper = Math.Min(Ceiling(2.0 * (Rows - _cosparsity)), (2 * Largest.Upper) - _nullity.Lower);
        if (_nullity.Upper <= Entries - DimensionsOf(Rows))
        {
            // Independent rows attain that bound.
            return Quantity.Exactly(upper);
        }

        double best = Largest.Lower, cost = Subspace.CostOf(_analysis, (int)Math.Min(Rows, 2L * _cosparsity));
        double pairsLeft = Math.Floor(Inquiry.Work / cost);
        for (int first = 0; pairsLeft > 0 && first < Candidates.Length; first++)
        {
            for (int second = first + 1; second < Candidates.Length && best < upper; second++)
            {
                double sum = Candidates[first].Dimension + Candidates[second].Dimension;
                if (sum - _nullity.Lower <= best || pairsLeft-- <= 0)
                {
                    break;
                }

                int[] both = [.. Candidates[first].Rows.Union(Candidates[second].Rows)];
                best = Math.Max(best, sum - DimensionOf(both).Upper);
            }
        }

        return _subsets.IsComplete && pairsLeft > 0 ? Quantity.Exactly(best)
            : Largest.IsExact ? Quantity.Between(best, upper)
            : Quantity.Found(best, isComplete: false, upper);
    }

    private Quantity FindLargest()
    {
        double lower = Floor(_cosparsity), upper = Ceiling(Rows - _cosparsity);
        return lower >= upper ? Quantity.Exactly(upper)
            : PixelGrid.TryOf(_analysis, _inquiry) is { } grid ? Quantity.Exactly(grid.LargestDimension(_cosparsity))
            : Quantity.Found(Math.Max(lower, Candidates[0].Dimension), _subsets.IsComplete, upper);
    }

    private double DimensionsOf(double rows) => rows * _analysis.Range.Planes / _analysis.Domain.Planes;

    private double Floor(int rows) => Math.Max(_nullity.Lower, Entries - DimensionsOf(rows));

    private double Ceiling(double rowsLeftOut) => Math.Min(Entries, _nullity.Upper + DimensionsOf(rowsLeftOut));

    // Random cosupports show general position, but seldom the dependencies of an operator whose rows are local.
    private IEnumerable<(int[] Rows, double Dimension)> Suspects()
    {
        int[] outward = [.. Enumerable.Range(0, Entries)];
        Array.Sort(Grid.Sum(_analysis.Domain.Shape, (_, index) => (double)index * index), outward);
        yield return AroundPatch(outward);
        yield return AroundPatch(Array.ConvertAll(outward, entry => Entries - 1 - entry));
        yield return Weigh([.. Enumerable.Range(0, _cosparsity)], 0);
        yield return Weigh([.. Enumerable.Range(Rows - _cosparsity, _cosparsity)], 0);
        foreach (int[] rows in _subsets.Sets.Take(RandomSuspects))
        {
            yield return Weigh(rows, 0);
        }
    }

    // The most entries, taken in this order, that can be set freely while ℓ rows touch none of them.
    private (int[] Rows, double Dimension) AroundPatch(int[] order)
    {
        double[] values = _inquiry.Gaussian(_analysis.Domain.Length);
        double level = Inquiry.RankTolerance * Vectors<double>.MaxAbs(_analysis.Times(values));
        int[] untouched = [.. Enumerable.Range(0, Rows)];
        int free = 0;
        for (int most = Entries; free < most;)
        {
            _inquiry.Cancellation.ThrowIfCancellationRequested();
            int size = free + ((most - free + 1) / 2);
            double[] patch = _analysis.Domain.Indicator(order.AsSpan(0, size));
            Vectors<double>.Multiply(values, patch, patch);
            int[] zeros = _analysis.Range.RowsWithin(_analysis.Times(patch), level);
            (free, most, untouched) = zeros.Length >= _cosparsity ? (size, most, zeros) : (free, size - 1, untouched);
        }

        return free > 0 ? Weigh(untouched, free) : (untouched, _nullity.Lower);
    }

    private (int[] Rows, double Dimension) Weigh(int[] rows, double least) =>
        (rows, Math.Max(least, _cost <= Inquiry.Work ? DimensionOf(rows).Lower : Floor(rows.Length)));

    private Quantity DimensionOf(int[] rows) => Subspace.Of(_analysis, rows, _inquiry).Dimension;
}
