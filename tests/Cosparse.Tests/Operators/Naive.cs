using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tests.Operators;

/// <summary>Arrays written entry by entry from their definitions, as oracles.</summary>
internal static class Naive
{
    /// <summary>Every index of a shape, in row-major order.</summary>
    public static IEnumerable<int[]> Indices(Shape shape) => shape.Sizes.ToArray().Aggregate(
        (IEnumerable<int[]>)[[]],
        (outer, size) => outer.SelectMany(index => Enumerable.Range(0, size).Select(i => (int[])[.. index, i])));

    public static NdArray<double> Tabulate(Shape shape, Func<int[], double> entry) =>
        new(shape, [.. Indices(shape).Select(entry)]);

    /// <summary>The sum of the lengths of the groups that an operator's padded form names.</summary>
    public static double IsotropicPenalty(LinearOperator<double> analysis, NdArray x)
    {
        PaddedForm<double> form = analysis.Padded;
        NdArray<double> rows = form.Operator.Apply(x);
        return form.Bundles.Sum(bundle => Enumerable.Range(bundle.Start, bundle.Count).Sum(first => Math.Sqrt(
            Enumerable.Range(0, bundle.Depth).Select(run => first + (run * bundle.Count)).Sum(
                row => Math.Pow(rows.Real[row], 2) + (rows.IsComplex ? Math.Pow(rows.Imaginary[row], 2) : 0)))));
    }

    /// <summary>An index with other values along some axes.</summary>
    public static int[] With(this int[] index, int[] axes, Func<int, int> valueAlong) =>
        [.. index.Select((i, axis) => axes.Contains(axis) ? valueAlong(Array.IndexOf(axes, axis)) : i)];
}
