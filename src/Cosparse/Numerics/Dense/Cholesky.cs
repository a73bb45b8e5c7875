using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// The factorisation A = Uᵀ D U of a positive definite matrix, with U a unit upper triangle and D diagonal, which
/// can follow changes of rank one. This form of Cholesky's factor needs no square root in a solve or a change.
/// </summary>
/// <remarks>
/// With Uᵀp = v, both changes use the running sums t(j + 1) = t(j) ± p(j)² / D(j) from t(0) = 1, and multiply D(j)
/// by t(j + 1) / t(j). Each runs in the direction in which t grows, so that no sum cancels.
/// </remarks>
internal sealed class Cholesky<T>(int size)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly T LeastDeterminantRatio = Vectors<T>.Of(Math.Sqrt(Vectors<T>.Epsilon));

    private readonly Matrix<T> _upper = UnitTriangle<T>.Allocate(size);
    private readonly T[] _diagonal = new T[size];
    private bool _isFactored;

    /// <summary>log det A.</summary>
    public double LogDeterminant => _diagonal.Sum(pivot => Math.Log(double.CreateTruncating(pivot)));

    /// <summary>Factors a symmetric matrix, which is left unchanged.</summary>
    /// <returns>False if it is not positive definite to working precision; there is then no factor.</returns>
    public bool TryFactor(Matrix<T> symmetric)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(symmetric.Rows, size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(symmetric.Columns, size);
        return _isFactored = CholeskyElimination<T>.TryFactor(symmetric, _upper, _diagonal);
    }

    /// <summary>Replaces b by A⁻¹ b. Several threads may solve at once.</summary>
    public void Solve(Span<T> b)
    {
        using var work = new Scratch<T>(2 * _upper.Columns);
        Span<T> x = Pad(b, work.Span), p = work.Span[x.Length..];
        UnitTriangle<T>.SolveTransposed(_upper, x, p);
        Elementwise.For<T, Division>(size, new(p, _diagonal));
        UnitTriangle<T>.Solve(_upper, p, x);
        x[..size].CopyTo(b);
    }

    /// <summary>Makes this the factorisation of A + v vᵀ.</summary>
    public void Update(ReadOnlySpan<T> v)
    {
        using var work = new Scratch<T>(_upper.Columns);
        Kernel.Run<T, UpdateSweep>(new(_upper, _diagonal, Pad(v, work.Span)), 1);
    }

    /// <summary>Makes this the factorisation of A − v vᵀ.</summary>
    /// <returns>False, with nothing changed, if 1 − vᵀA⁻¹v is not above the square root of the precision.</returns>
    public bool TryDowndate(ReadOnlySpan<T> v)
    {
        using var work = new Scratch<T>(2 * _upper.Columns);
        Span<T> carried = Pad(v, work.Span), p = work.Span[carried.Length..];
        UnitTriangle<T>.SolveTransposed(_upper, carried, p);
        p[..size].CopyTo(carried);
        Elementwise.For<T, Division>(size, new(carried, _diagonal));
        T determinantRatio = Vectors<T>.Of(1 - Vectors<T>.Dot(p[..size], carried[..size]));
        if (!(determinantRatio > LeastDeterminantRatio))
        {
            return false;
        }

        carried.Clear();
        Kernel.Run<T, DowndateSweep>(new(_upper, _diagonal, p, carried, determinantRatio), 1);
        return true;
    }

    /// <summary>Beyond the diagonal: (row, carried) = (keep · row + take · carried, carried + give · row).</summary>
    [MethodImpl(Kernel.Inline)]
    private static void Mix<TV>(MatrixSpan<T> upper, int row, ref T carried, T keep, T take, T give)
        where TV : unmanaged, ISimd<TV, T>
    {
        ref T entries = ref upper[row, 0];
        TV keeps = TV.Create(keep), takes = TV.Create(take), gives = TV.Create(give);
        for (nint i = Blocks.RoundDown(row + 1, TV.Count); i < upper.Columns; i += TV.Count)
        {
            TV own = TV.Load(in entries, i), other = TV.Load(in carried, i);
            TV.MultiplyAdd(takes, other, keeps * own).Store(ref entries, i);
            TV.MultiplyAdd(gives, own, other).Store(ref carried, i);
        }
    }

    /// <summary>Copies a vector to the start of the working memory, padded to the factor's width.</summary>
    private Span<T> Pad(ReadOnlySpan<T> vector, Span<T> work)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, size);
        if (!_isFactored)
        {
            throw new InvalidOperationException("No matrix has been factored.");
        }

        vector.CopyTo(work);
        work[size.._upper.Columns].Clear();
        return work[.._upper.Columns];
    }

    private readonly ref struct Division(Span<T> x, ReadOnlySpan<T> divisors) : IStep<T>
    {
        private readonly ref T _x = ref Vectors<T>.First(x[..divisors.Length], divisors.Length);
        private readonly ref readonly T _divisors = ref Vectors<T>.First(divisors, divisors.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            (TV.Load(in _x, i) / TV.Load(in _divisors, i)).Store(ref _x, i);
            return default;
        }
    }

    /// <summary>Rotates v into the rows from the first on, and finds p on the way.</summary>
    private readonly ref struct UpdateSweep(MatrixSpan<T> upper, Span<T> diagonal, Span<T> v) : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;
        private readonly Span<T> _diagonal = diagonal, _v = v;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            T before = T.One;
            for (int row = 0; row < _diagonal.Length; row++)
            {
                T p = _v[row], quotient = p / _diagonal[row], after = before + (p * quotient);
                _v[row] = T.Zero;
                _diagonal[row] *= after / before;
                Mix<TV>(_upper, row, ref _v[0], before / after, quotient / after, -p);
                before = after;
            }
        }
    }

    /// <summary>Rotates v out of the rows from the last on, and rebuilds it from p on the way.</summary>
    private readonly ref struct DowndateSweep(MatrixSpan<T> upper, Span<T> diagonal, Span<T> p, Span<T> v, T last)
        : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;
        private readonly Span<T> _diagonal = diagonal, _p = p, _v = v;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            T after = last;
            for (int row = _diagonal.Length - 1; row >= 0; row--)
            {
                T p = _p[row], quotient = p / _diagonal[row], before = after + (p * quotient);
                _diagonal[row] *= after / before;
                Mix<TV>(_upper, row, ref _v[0], T.One, -quotient / after, p);
                _v[row] = p;
                after = before;
            }
        }
    }
}
