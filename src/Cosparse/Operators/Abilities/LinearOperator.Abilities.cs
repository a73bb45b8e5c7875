using Cosparse.Numerics;

namespace Cosparse.Operators;

// What an operator may offer beyond forward and adjoint. Solvers ask for these and never for a concrete type; each
// has a general answer here, so an operator overrides only what it can do better.
public abstract partial class LinearOperator<T>
{
    private const int PowerSteps = 30;

    /// <summary>AᴴA, or an upper bound on it, where that is diagonal in the entries or in the frequencies.</summary>
    internal virtual DiagonalGram? Gram => null;

    /// <summary>Whether every entry is stored, so that a product costs as much as the dense form's would.</summary>
    internal virtual bool IsDense => false;

    /// <summary>
    /// What errors call the code of a user's that it holds; null if it holds none. An operator that is made of others
    /// must ask them, since only a user's code has its adjoint tested.
    /// </summary>
    internal virtual string? UsersName => _guards is null ? null : NameOf(GetType());

    /// <summary>Whether it holds no code of a user's.</summary>
    internal bool IsBuiltIn => UsersName is null;

    /// <summary>Whether it multiplies each entry by a factor of its own, and so weights the rows of another.</summary>
    internal virtual bool IsDiagonal => false;

    /// <summary>The entries that it gives, if it only picks entries. The caller must not change them.</summary>
    internal virtual int[]? Picks => null;

    /// <summary>A bound on ‖A‖² that is known apart from <see cref="Gram"/>.</summary>
    internal virtual double? KnownSquaredNorm => null;

    /// <summary>Whether <see cref="DampedInverse"/> rests on more than <see cref="Gram"/>.</summary>
    internal virtual bool HasOwnInverse => false;

    /// <summary>Whether every entry keeps its value and its place in memory.</summary>
    internal virtual bool IsIdentity => false;

    /// <summary>The form in which solvers use this as an analysis operator.</summary>
    internal virtual PaddedForm<T> Padded => new(this, null, [new Bundle(0, Range.Count, 1)]);

    /// <summary>
    /// The operator whose real matrix holds the squares of this one's entries, which carries variances as this one
    /// carries values. Where the entries are not at hand, each square is replaced by their mean.
    /// </summary>
    internal virtual LinearOperator<T> Squared() => SquaredEntries<T>.Of(this);

    /// <summary>The operator times a number.</summary>
    internal virtual LinearOperator<T> Times(double factor) => new Scaled<T>(factor, this);

    /// <summary>Aᴴ.</summary>
    internal virtual LinearOperator<T> Adjointed() => new Adjoined<T>(this, Range.Shape);

    /// <summary>result = AᴴA·x.</summary>
    internal virtual void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        using var image = new Scratch<T>(Range.Length);
        Apply(x, image.Span);
        ApplyAdjoint(image.Span, result);
    }

    /// <summary>result = Aᴴ·diag(weights)·A·x, with a weight for each real number of the range.</summary>
    internal virtual void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        using var image = new Scratch<T>(Range.Length);
        Apply(x, image.Span);
        Vectors<T>.Multiply(weights, image.Span, image.Span);
        ApplyAdjoint(image.Span, result);
    }

    /// <summary>(AᴴA + damping·I)⁻¹, or a cheap likeness of it: a mere scale for an A with no structure.</summary>
    internal virtual Preconditioner<T> DampedInverse(double damping)
    {
        DiagonalGram gram = Gram is { IsExact: true } exact ? exact : DiagonalGram.Bound(1);
        LinearMap<T> inverse = gram.Combine(gram, (gain, _) => 1 / (gain + damping)).ToMap<T>(Domain);
        return x => inverse(x, x);
    }

    /// <summary>The real matrix that acts on the vectors of the domain. The caller must not change it.</summary>
    internal virtual Matrix<T> ToMatrix()
    {
        var transposed = new Matrix<T>(Domain.Length, Range.Length);
        var unit = new T[Domain.Length];
        for (int column = 0; column < unit.Length; column++)
        {
            unit[column] = T.One;
            Apply(unit, transposed.Row(column));
            unit[column] = T.Zero;
        }

        return transposed.Transposed();
    }

    /// <summary>
    /// If each chosen row is the difference of two entries, joins those pairs and returns true. The signals that
    /// these rows send to zero are then the ones that are constant on each component.
    /// </summary>
    internal virtual bool TryConnect(ReadOnlySpan<bool> chosen, Components components) => false;

    /// <summary>
    /// The samples that this operator takes from an array that holds a full grid, if it samples a grid.
    /// </summary>
    internal virtual NdArray<T>? SamplesOf(NdArray grid) => null;

    /// <summary>The samples in data that have the signal's shape, if this operator samples a grid; else null.</summary>
    internal NdArray<T>? SamplesIn(NdArray data) =>
        data.Shape.Squeezed() == Domain.Shape.Squeezed() ? SamplesOf(data) : null;

    /// <summary>The real constant x that fits y best, and ‖A·1‖². The level is zero if A loses constants.</summary>
    /// <param name="y">A vector of the range.</param>
    /// <param name="rest">Receives y less that fit. It may be y itself.</param>
    internal (double Level, double Gain) FitConstant(ReadOnlySpan<T> y, Span<T> rest)
    {
        var image = new T[y.Length];
        Apply(Domain.Ones<T>(), image);
        double gain = Vectors<T>.Dot(image, image), level = gain > 0 ? Vectors<T>.Dot(image, y) / gain : 0;
        Vectors<T>.Combine(1, y, -level, image, rest);
        return (level, gain);
    }

    /// <summary>‖A·w‖² for random signs w less their mean, which no mean in A's entries adds to.</summary>
    internal double HutchinsonTrace()
    {
        T[] ones = Domain.Ones<T>(), wiggle = new SeededRandom(0).Signs<T>(ones.Length), image = new T[Range.Length];
        Vectors<T>.AddScaled(-Vectors<T>.Dot(ones, wiggle) / Domain.Count, ones, wiggle);
        Apply(wiggle, image);
        return Vectors<T>.Dot(image, image);
    }

    /// <summary>The operator on complex signals; itself if it already has a complex side.</summary>
    internal LinearOperator<T> OnComplex() => Domain.IsComplex || Range.IsComplex ? this : new Planewise<T>(this);

    /// <summary>The operator on real signals alone.</summary>
    internal virtual LinearOperator<T> OnReal() => Domain.IsComplex ? new RealRestriction<T>(this) : this;

    /// <summary>The largest eigenvalue of AᴴA, never underestimated by more than the power method's margin.</summary>
    internal double SquaredNormBound() => KnownSquaredNorm
        ?? Gram?.Largest
        ?? (1.1 * PowerIterate(new SeededRandom(0).Gaussian<T>(Domain.Length), PowerSteps));

    /// <summary>
    /// Turns x toward the leading unit eigenvector of AᴴA, and returns the eigenvalue as far as it got.
    /// </summary>
    internal double PowerIterate(Span<T> x, int steps)
    {
        using var next = new Scratch<T>(x.Length);
        double norm = Vectors<T>.Norm(x);
        Vectors<T>.Scale(norm > 0 ? 1 / norm : 0, x, x);
        for (int step = 0; step < steps && norm > 0; step++)
        {
            Normal(x, next.Span);
            norm = Vectors<T>.Norm(next.Span);
            Vectors<T>.Scale(norm > 0 ? 1 / norm : 0, next.Span, x);
        }

        return norm;
    }

    /// <summary>The <see cref="UsersName"/> of an operator that is made of two.</summary>
    private protected static string? Join(string? first, string? second) =>
        first is null || second is null || first == second ? first ?? second : $"{first} or {second}";

    /// <summary>The operator with only these rows, which have been checked.</summary>
    private protected virtual LinearOperator<T> Restrict(int[] rows) =>
        (Range.IsComplex ? new Gather<T>(Range.Shape, rows).OnComplex() : new Gather<T>(Range.Shape, rows)) * this;
}
