using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// The eigenvalues of AᴴA, where its eigenvectors are the entries or the Fourier modes. When those of M and Ω agree,
/// the systems that solvers meet are solved by one multiplication in that basis.
/// </summary>
/// <param name="Values">One for each entry or frequency, or a single one for them all. Never changed.</param>
/// <param name="Frequencies">The grid whose frequencies, in FFT order, the values belong to; null for entries.</param>
/// <param name="IsExact">False if these are the eigenvalues of an upper bound on AᴴA.</param>
internal sealed record DiagonalGram(double[] Values, Shape? Frequencies = null, bool IsExact = true)
{
    /// <summary>Signs that the signal is multiplied by before its frequencies are taken, if any.</summary>
    public double[]? Signs { get; private init; }

    public double Largest => Vectors<double>.MaxAbs(Values);

    private bool IsUniform => Values.Length == 1;

    public double this[int index] => Values[IsUniform ? 0 : index];

    /// <summary>The bound value·I, which suits every basis.</summary>
    public static DiagonalGram Bound(double value) => new([value], IsExact: false);

    public bool SharesBasisWith(DiagonalGram other) =>
        IsUniform || other.IsUniform || (Frequencies == other.Frequencies && Signs == other.Signs);

    /// <summary>The Gram of x ↦ A·(signs·x), if it has one.</summary>
    public DiagonalGram? Modulated(double[] signs) =>
        Frequencies is null ? this : Signs is null ? this with { Signs = signs } : null;

    /// <summary>The Gram of the operator on some axes of a larger array, if it has one.</summary>
    public DiagonalGram? Along(Shape shape, int[] axes)
    {
        Shape item = AxisList.SizesOf(shape, axes);
        if (IsUniform || Signs is not null || (Frequencies is not null && Frequencies != item.Squeezed()))
        {
            return IsUniform ? this : null;
        }

        int[] strides = Grid.Strides(item);
        int[] places =
            Grid.Sum(shape, (axis, i) => Array.IndexOf(axes, axis) is >= 0 and int own ? i * strides[own] : 0);
        double[] values = Array.ConvertAll(places, place => Values[place]);
        return new(values, Frequencies is null ? null : shape.Squeezed(), IsExact);
    }

    public DiagonalGram Times(double factor)
    {
        double[] values = new double[Values.Length];
        Vectors<double>.Scale(factor, Values, values);
        return this with { Values = values };
    }

    /// <summary>
    /// 1 for each entry or frequency whose gain is below a share of the largest, and 0 for the others.
    /// </summary>
    public DiagonalGram Lost(double tolerance)
    {
        double level = tolerance * tolerance * Largest;
        return Combine(this, (gain, _) => gain > level ? 0 : 1);
    }

    /// <summary>The sum; null if the two share no basis.</summary>
    public DiagonalGram? Plus(DiagonalGram? other) =>
        other is not null && SharesBasisWith(other) ? Combine(other, (left, right) => left + right) : null;

    /// <summary>A function of this and another in the basis that they share.</summary>
    public DiagonalGram Combine(DiagonalGram other, Func<double, double, double> function)
    {
        double[] values = new double[Math.Max(Values.Length, other.Values.Length)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = function(this[i], other[i]);
        }

        return (IsUniform ? other : this) with { Values = values, IsExact = IsExact && other.IsExact };
    }

    /// <summary>On real signals, which cannot tell a frequency from its negative, the two share their mean.</summary>
    public DiagonalGram OnReal()
    {
        if (Frequencies is null)
        {
            return this;
        }

        int[] negated = Grid.Permutation(Frequencies, (index, size) => (size - index) % size);
        double[] values = new double[Values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (Values[i] + Values[negated[i]]) / 2;
        }

        return this with { Values = values };
    }

    /// <summary>The map that has these eigenvalues, on a space of signals.</summary>
    public LinearMap<T> ToMap<T>(Space space)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (IsUniform)
        {
            return (x, result) => Vectors<T>.Scale(Values[0], x, result);
        }

        if (Frequencies is not null)
        {
            var filter = new FourierFilter<T>(Frequencies, space.IsComplex, Values);
            if (Signs is null)
            {
                return filter.Apply;
            }

            T[] signs = OnPlanes<T>(Signs, space);
            return (x, result) =>
            {
                Vectors<T>.Multiply(signs, x, result);
                filter.Apply(result, result);
                Vectors<T>.Multiply(signs, result, result);
            };
        }

        T[] factors = OnPlanes<T>(Values, space);
        return (x, result) => Vectors<T>.Multiply(factors, x, result);
    }

    private static T[] OnPlanes<T>(double[] values, Space space)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Array.ConvertAll(space.IsComplex ? [.. values, .. values] : values, T.CreateTruncating);
}
