using System.Numerics;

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
    /// <summary>Where each true row lies.</summary>
    public int[] AllRows() => Rows ?? [.. Enumerable.Range(0, Operator.Range.Count)];
}

/// <summary>
/// <paramref name="Depth"/> runs of <paramref name="Count"/> rows each, from row <paramref name="Start"/>. The rows at
/// one index of every run form a group, such as a gradient, whose length an isotropic penalty takes.
/// </summary>
internal readonly record struct Bundle(int Start, int Count, int Depth);
