using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// An operator whose AᴴA was found from its products to be diagonal in the entries or the frequencies. A user's own
/// mask or Fourier sampling is then solved as the built-in one is.
/// </summary>
internal sealed class ProbedGram<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _source;
    private readonly LinearMap<T> _normal;

    private ProbedGram(LinearOperator<T> source, DiagonalGram gram, LinearMap<T> normal)
        : base(source.Domain, source.Range) => (_source, Gram, _normal) = (source, gram, normal);

    internal override DiagonalGram Gram { get; }

    internal override string? UsersName => _source.UsersName;

    internal override bool IsDense => _source.IsDense;

    // The share of the largest eigenvalue below which one is rounding.
    private static double Rounding => (typeof(T) == typeof(float) ? 30 : 1000) * Vectors<T>.Epsilon;

    /// <summary>The operator with its Gram matrix if that is diagonal; otherwise the operator itself.</summary>
    /// <param name="source">Any operator.</param>
    /// <param name="grid">The shape of its signals.</param>
    public static LinearOperator<T> Of(LinearOperator<T> source, Shape grid)
    {
        T[] probe = new SeededRandom(0).Gaussian<T>(source.Domain.Length), expected = NormalOf(source, probe);
        return Confirmed(source, InEntries(source), probe, expected)
            ?? Confirmed(source, InFrequencies(source, grid.Squeezed()), probe, expected)
            ?? source;
    }

    internal override LinearOperator<T> Squared() => _source.Squared();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => _normal(x, result);

    internal override Matrix<T> ToMatrix() => _source.ToMatrix();

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _source.Apply(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => _source.ApplyAdjoint(y, result);

    private static DiagonalGram? InEntries(LinearOperator<T> source) =>
        Cleaned(NormalOf(source, source.Domain.Ones<T>()).AsSpan(0, source.Domain.Count), null);

    // The eigenvalues of a circulant matrix are the spectrum of its first column.
    private static DiagonalGram? InFrequencies(LinearOperator<T> source, Shape grid)
    {
        T[] spike = new T[source.Domain.Length], spectrum = new T[2 * grid.Count];
        spike[0] = Vectors<T>.Of(Math.Sqrt(grid.Count));
        NormalOf(source, spike).CopyTo(spectrum, 0);
        new Fft<T>(grid).Forward(spectrum, spectrum);
        return Cleaned(spectrum.AsSpan(0, grid.Count), grid);
    }

    // Null if some eigenvalues are too small to be known well, and yet not zero, as those of a wide blur are.
    private static DiagonalGram? Cleaned(ReadOnlySpan<T> eigenvalues, Shape? grid)
    {
        double largest = Vectors<T>.MaxAbs(eigenvalues), zero = Rounding * largest, least = largest;
        double[] values = new double[eigenvalues.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double value = double.CreateTruncating(eigenvalues[i]);
            (values[i], least) = (Math.Abs(value) <= zero ? 0 : value, Math.Min(least, value));
            if (values[i] != 0 && !(value > Math.Cbrt(Rounding) * largest))
            {
                return null;
            }
        }

        return largest - least <= zero ? new([values.Average()]) : new(values, grid);
    }

    private static ProbedGram<T>? Confirmed(LinearOperator<T> source, DiagonalGram? gram, T[] probe, T[] expected)
    {
        if (gram is null)
        {
            return null;
        }

        LinearMap<T> normal = gram.ToMap<T>(source.Domain);
        var actual = new T[probe.Length];
        normal(probe, actual);
        return Vectors<T>.Distance(actual, expected) < Rounding * Vectors<T>.Norm(expected)
            ? new(source, gram, normal)
            : null;
    }

    private static T[] NormalOf(LinearOperator<T> source, T[] x)
    {
        var result = new T[x.Length];
        source.Normal(x, result);
        return result;
    }
}
