using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// An analysis operator laid out for vector loops. Rows of zeros are added so that, say, each direction of a gradient
/// fills a whole grid and one pixel's differences lie at the same index in each. The padding must also be zero in
/// whatever is handed to the adjoint, and in weights.
/// </summary>
/// <param name="Operator">The operator with its padding.</param>
/// <param name="Rows">Where each true row lies in it, in increasing order; null if there is no padding.</param>
/// <param name="Bundles">The parts of its range, which cover it in order.</param>
internal sealed record PaddedForm<T>(LinearOperator<T> Operator, int[]? Rows, Bundle[] Bundles)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether an isotropic penalty takes any rows together.</summary>
    public bool HasGroups => Array.Exists(Bundles, bundle => bundle.Depth > 1);

    /// <summary>Where each true row lies.</summary>
    public int[] AllRows() => Rows ?? [.. Enumerable.Range(0, Operator.Range.Count)];

    /// <summary>The form with a weight on each true row.</summary>
    public PaddedForm<T> Weighted(NdArray<T> weights)
    {
        NdArray<T> padded = new Gather<T>(Operator.Range.Shape, AllRows()).ApplyAdjoint(weights);
        return this with { Operator = Diagonal<T>.Of(padded) * Operator };
    }

    /// <summary>The form in which all but these true rows, in increasing order, have become padding.</summary>
    public PaddedForm<T> Keeping(int[] rows)
    {
        int[] places = AllRows();
        var kept = new Space(new(rows.Length));
        PaddedForm<T> form = this with { Rows = Array.ConvertAll(rows, row => places[row]) };
        return form.Weighted(new(kept.Shape, kept.Ones<T>()));
    }
}

/// <summary>
/// <paramref name="Depth"/> runs of <paramref name="Count"/> rows each, from row <paramref name="Start"/>. The rows at
/// one index of every run form a group, such as a gradient, whose length an isotropic penalty takes.
/// </summary>
internal readonly record struct Bundle(int Start, int Count, int Depth);
