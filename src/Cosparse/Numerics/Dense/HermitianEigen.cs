using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// A = Uᴴ·diag(values)·U for a Hermitian matrix, by Householder reflections and the implicit QL method. Every step is
/// an operation on whole rows, which makes it many times faster than Math.NET's at the size of a coil calibration.
/// </summary>
internal sealed class HermitianEigen
{
    private const int MostSweeps = 60;

    private readonly int _size, _plane;
    private readonly double[] _diagonal, _beside;

    // Each row holds its real parts and then its imaginary parts, both padded to whole registers.
    private readonly Matrix<double> _matrix, _basis, _work;

    public HermitianEigen(NdArray<double> matrix)
    {
        int n = _size = matrix.Shape[0];
        _plane = Blocks.RoundUp(n, Kernel.Lanes<double>());
        (_matrix, _basis, _work) = (new(n, 2 * _plane), new(n, 2 * _plane), new(2, 2 * _plane));
        (_diagonal, _beside) = (new double[n], new double[n]);
        for (int i = 0; i < n; i++)
        {
            matrix.Real.Slice(i * n, n).CopyTo(_matrix.Row(i));
            matrix.Imaginary.Slice(i * n, n).CopyTo(_matrix.Row(i)[_plane..]);
            _basis[i, i] = 1;
        }

        Kernel.Run<double, Decomposition>(new(this), 1);

        int[] order = [.. Enumerable.Range(0, n)];
        Array.Sort(order, (i, j) => _diagonal[i] != _diagonal[j] ? _diagonal[j].CompareTo(_diagonal[i]) : i - j);
        (Values, Rows) = (new double[n], ComplexMatrices.Zeros(n, n));
        for (int i = 0; i < n; i++)
        {
            Values[i] = _diagonal[order[i]];
            _basis.Row(order[i])[..n].CopyTo(Rows.Real[(i * n)..]);
            _basis.Row(order[i]).Slice(_plane, n).CopyTo(Rows.Imaginary[(i * n)..]);
        }
    }

    /// <summary>The eigenvalues, largest first.</summary>
    public double[] Values { get; }

    /// <summary>U, whose rows are the conjugates of the eigenvectors.</summary>
    public NdArray<double> Rows { get; }

    /// <summary>Makes the matrix real and tridiagonal, and applies the same steps to the rows of the basis.</summary>
    private void Tridiagonalise<TV>()
        where TV : unmanaged, ISimd<TV, double>
    {
        Complex phase = 1;
        for (int k = 0; k < _size; k++)
        {
            Span<double> row = _matrix.Row(k), turned = _work.Row(0);
            _diagonal[k] = row[k];

            // Turning row k of the basis makes the entry beside the diagonal real.
            turned.Clear();
            AddScaled<TV>(phase, _basis.Row(k), turned, 0);
            turned.CopyTo(_basis.Row(k));

            row[..(k + 1)].Clear();
            row.Slice(_plane, k + 1).Clear();
            double length = _beside[k] = Vectors<double>.Norm(row);
            if (length > 1e-140)
            {
                Complex first = At(row, k + 1), sign = first == 0 ? 1 : first / first.Magnitude;
                row[k + 1] += sign.Real * length;
                row[_plane + k + 1] += sign.Imaginary * length;
                Reflect<TV>(row, 1 / (length * (length + first.Magnitude)), k + 1);
                phase *= -sign;
            }
        }
    }

    /// <summary>
    /// A ← H·A·H and basis ← H·basis, for H = I − factor·rᴴ·r with a row r that is zero before an index.
    /// </summary>
    private void Reflect<TV>(Span<double> r, double factor, int first)
        where TV : unmanaged, ISimd<TV, double>
    {
        Span<double> w = _work.Row(0), sum = _work.Row(1);
        w.Clear();
        sum.Clear();
        for (int i = first; i < _size; i++)
        {
            Complex weight = new(factor * r[i], factor * r[_plane + i]);
            AddScaled<TV>(weight, _matrix.Row(i), w, first);
            AddScaled<TV>(weight, _basis.Row(i), sum, 0);
        }

        AddScaled<TV>(-factor * Vectors<double>.Dot(w, r) / 2, r, w, first);
        for (int i = first; i < _size; i++)
        {
            Complex weight = new(-r[i], r[_plane + i]);
            AddScaled<TV>(weight, w, _matrix.Row(i), first);
            AddScaled<TV>(new(-w[i], w[_plane + i]), r, _matrix.Row(i), first);
            AddScaled<TV>(weight, sum, _basis.Row(i), 0);
        }
    }

    private void Diagonalise<TV>()
        where TV : unmanaged, ISimd<TV, double>
    {
        double negligible = 1e-16 * (Vectors<double>.Norm(_diagonal) + Vectors<double>.Norm(_beside));
        for (int first = 0; first < _size; first++)
        {
            for (int sweep = 0; sweep < MostSweeps; sweep++)
            {
                int last = first;
                while (last < _size - 1 && Math.Abs(_beside[last]) > negligible)
                {
                    last++;
                }

                if (last == first)
                {
                    break;
                }

                Sweep<TV>(first, last);
            }
        }
    }

    /// <summary>One QL step with Wilkinson's shift, on a block that nothing couples to the rest.</summary>
    private void Sweep<TV>(int first, int last)
        where TV : unmanaged, ISimd<TV, double>
    {
        double[] d = _diagonal, e = _beside;
        double gap = (d[first + 1] - d[first]) / (2 * e[first]);
        double pivot = d[last] - d[first] + (e[first] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
        double sin = 1, cos = 1, moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * e[i], kept = cos * e[i];
            double length = e[i + 1] = Math.Sqrt((bulge * bulge) + (pivot * pivot));
            (sin, cos) = length > 0 ? (bulge / length, pivot / length) : (0, 1);
            double lower = d[i + 1] - moved, mixed = ((d[i] - lower) * sin) + (2 * cos * kept);
            moved = sin * mixed;
            d[i + 1] = lower + moved;
            pivot = (cos * mixed) - kept;
            Rotate<TV>(cos, sin, _basis.Row(i), _basis.Row(i + 1));
        }

        d[first] -= moved;
        (e[first], e[last]) = (pivot, 0);
    }

    private Complex At(Span<double> row, int index) => new(row[index], row[_plane + index]);

    /// <summary>y += a·x, from the register that holds an index on.</summary>
    [MethodImpl(Kernel.Hot)]
    private void AddScaled<TV>(Complex a, Span<double> x, Span<double> y, int first)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV real = TV.Create(a.Real), imaginary = TV.Create(a.Imaginary);
        ref double source = ref x[0], target = ref y[0];
        for (nint i = Blocks.RoundDown(first, TV.Count), plane = _plane; i < plane; i += TV.Count)
        {
            TV p = TV.Load(in source, i), q = TV.Load(in source, plane + i);
            TV.MultiplyAddNegated(imaginary, q, TV.MultiplyAdd(real, p, TV.Load(in target, i))).Store(ref target, i);
            TV.MultiplyAdd(imaginary, p, TV.MultiplyAdd(real, q, TV.Load(in target, plane + i)))
                .Store(ref target, plane + i);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Rotate<TV>(double cos, double sin, Span<double> x, Span<double> y)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV c = TV.Create(cos), s = TV.Create(sin);
        ref double upper = ref x[0], lower = ref y[0];
        for (nint i = 0; i < x.Length; i += TV.Count)
        {
            TV p = TV.Load(in upper, i), q = TV.Load(in lower, i);
            TV.MultiplyAddNegated(s, q, c * p).Store(ref upper, i);
            TV.MultiplyAdd(s, p, c * q).Store(ref lower, i);
        }
    }

    private readonly struct Decomposition(HermitianEigen owner) : IKernel<double>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, double>
        {
            owner.Tridiagonalise<TV>();
            owner.Diagonalise<TV>();
        }
    }
}
