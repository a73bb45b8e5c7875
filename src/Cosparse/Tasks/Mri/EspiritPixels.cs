using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// The two leading eigenvectors of <see cref="Espirit"/>'s matrix at every pixel, by subspace iteration with a pixel
/// in each lane. A matrix exists only while its lanes are at work, so memory does not grow with the coils' square.
/// </summary>
internal sealed unsafe class EspiritPixels
{
    private const int Iterations = 10;

    // Below its set's eigenvalue a pixel holds no signal, and its map is zero. Faint tissue lowers the first, and must
    // not be cut off. The second doubles the unknowns, so it is kept only where it is plain.
    private const float LeastFirst = 0.7f, LeastSecond = 0.85f;

    private const float Tiny = 1e-18f;

    private readonly int _coils, _height, _width, _shifts;
    private readonly NdArray<float> _blurred, _rowKernels;
    private readonly Matrix<float> _waves;
    private readonly double[] _secondEnergies;

    /// <param name="kernel">Shifts down × pairs of coils in the lower triangle × shifts across.</param>
    /// <param name="blurred">The coils' images at low resolution, which are nearly the first eigenvectors.</param>
    public EspiritPixels(NdArray<double> kernel, NdArray<float> blurred)
    {
        (_coils, _height, _width, _shifts) = (blurred.Shape[0], blurred.Shape[1], blurred.Shape[2], kernel.Shape[2]);
        _blurred = blurred;
        _rowKernels = ComplexMatrices
            .Multiply(CalibrationRegion.Waves(_height, -(kernel.Shape[0] / 2), kernel.Shape[0]), kernel)
            .ConvertTo<float>();
        _waves = new(2 * _shifts, Blocks.RoundUp(_width, Kernel.Lanes<float>()));
        NdArray<double> waves = CalibrationRegion.Waves(_width, -(_shifts / 2), _shifts);
        for (int i = 0; i < _width * _shifts; i++)
        {
            (int column, int shift) = Math.DivRem(i, _shifts);
            (_waves[shift, column], _waves[_shifts + shift, column]) =
                ((float)waves.Real[i], (float)waves.Imaginary[i]);
        }

        Maps = new(new(2, _coils, _height, _width), isComplex: true);
        _secondEnergies = new double[_height];
        Kernel.Run<float, Rows>(new(this), _height);
        SecondShare = _secondEnergies.Sum() / Vectors<float>.Dot(blurred.Values, blurred.Values);
    }

    /// <summary>2 × coils × height × width, each turned so that its first coil is real.</summary>
    public NdArray<float> Maps { get; }

    /// <summary>The share of the blurred images' energy that lies along the second set.</summary>
    public double SecondShare { get; }

    [MethodImpl(Kernel.Hot)]
    private static void Multiply<TV>(
        ComplexLanes<float, TV>* matrix, ComplexLanes<float, TV>* x, ComplexLanes<float, TV>* result, int n)
        where TV : unmanaged, ISimd<TV, float>
    {
        for (int i = 0; i < n; i++)
        {
            TV a = default, b = default, c = default, d = default;
            for (int j = 0; j < n; j++, matrix++)
            {
                a = TV.MultiplyAdd(matrix->Real, x[j].Real, a);
                b = TV.MultiplyAdd(matrix->Imaginary, x[j].Imaginary, b);
                c = TV.MultiplyAdd(matrix->Real, x[j].Imaginary, c);
                d = TV.MultiplyAdd(matrix->Imaginary, x[j].Real, d);
            }

            result[i] = new(a - b, c + d);
        }
    }

    /// <summary>xᴴ·y.</summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private static ComplexLanes<float, TV> Dot<TV>(ComplexLanes<float, TV>* x, ComplexLanes<float, TV>* y, int n)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV real = default, imaginary = default;
        for (int i = 0; i < n; i++)
        {
            real += TV.MultiplyAdd(x[i].Real, y[i].Real, x[i].Imaginary * y[i].Imaginary);
            imaginary += TV.MultiplyAddNegated(x[i].Imaginary, y[i].Real, x[i].Real * y[i].Imaginary);
        }

        return new(real, imaginary);
    }

    /// <summary>result = a·x + b·y, for a real a.</summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private static void Combine<TV>(
        TV a, ComplexLanes<float, TV>* x, ComplexLanes<float, TV> b, ComplexLanes<float, TV>* y,
        ComplexLanes<float, TV>* result, int n)
        where TV : unmanaged, ISimd<TV, float>
    {
        for (int i = 0; i < n; i++)
        {
            ComplexLanes<float, TV> sum = y[i];
            sum.Multiply(b.Real, b.Imaginary);
            sum.AddScaled(a, x[i]);
            result[i] = sum;
        }
    }

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private static void Normalise<TV>(ComplexLanes<float, TV>* x, ComplexLanes<float, TV>* result, int n)
        where TV : unmanaged, ISimd<TV, float> =>
        Combine(TV.Create(1) / TV.Sqrt(Dot(x, x, n).Real + TV.Create(Tiny * Tiny)), x, default, x, result, n);

    [MethodImpl(Kernel.Hot)]
    private void RunRow<TV>(int row)
        where TV : unmanaged, ISimd<TV, float>
    {
        int n = _coils;
        using var memory = new Scratch<float>(2 * TV.Count * n * (n + 5));
        fixed (float* start = memory.Span)
        {
            ComplexLanes<float, TV>* matrix = (ComplexLanes<float, TV>*)start, blurred = matrix + (n * n);
            ComplexLanes<float, TV>* u = blurred + n, v = u + n, p = v + n, q = p + n;
            for (int column = 0; column < _width; column += TV.Count)
            {
                Evaluate(row, column, matrix);
                memory.Span.Slice(2 * TV.Count * n * n, 2 * TV.Count * n).Clear();
                Copy((float*)blurred, TV.Count, _blurred, 0, row, column, toLanes: true);
                for (int i = 0; i < n; i++)
                {
                    p[i] = new(blurred[i].Real + TV.Create(1e-9f), blurred[i].Imaginary);
                    q[i] = new(TV.Create(MathF.Cos(i * i)), TV.Create(MathF.Sin(i * i)));
                }

                for (int iteration = 0; iteration < Iterations; iteration++)
                {
                    Normalise(p, u, n);
                    Combine(TV.Create(-1), q, Dot(u, q, n), u, v, n);
                    Normalise(v, v, n);
                    Multiply(matrix, u, p, n);
                    Multiply(matrix, v, q, n);
                }

                // The eigenvectors within the plane of u and v, which iteration is slow to part where both are near 1.
                TV first = Dot(u, p, n).Real, second = Dot(v, q, n).Real, half = TV.Create(0.5f);
                ComplexLanes<float, TV> coupling = Dot(v, p, n);
                TV mean = half * (first + second), gap = half * (first - second);
                TV radius = TV.Sqrt((gap * gap) + Dot(&coupling, &coupling, 1).Real);
                TV lead = gap + radius + TV.Create(1e-9f);
                Combine(lead, u, coupling, v, p, n);
                Combine(lead, v, new(-coupling.Real, coupling.Imaginary), u, q, n);
                Store(p, mean + radius, 0, row, column);
                Store(q, mean - radius, 1, row, column);

                ComplexLanes<float, TV> along = Dot(q, blurred, n);
                _secondEnergies[row] += TV.Sum(Dot(&along, &along, 1).Real);
            }
        }
    }

    /// <summary>Ends the transform of the kernel, whose rows have been transformed, at some pixels of a row.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Evaluate<TV>(int row, int column, ComplexLanes<float, TV>* matrix)
        where TV : unmanaged, ISimd<TV, float>
    {
        int n = _coils, shifts = _shifts, stride = _waves.Stride;
        var kernel = ComplexPlanes<float>.Of(_rowKernels.Values, row, n * (n + 1) / 2 * shifts);
        ref float waves = ref _waves[0, column];
        for (int i = 0, tap = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                ComplexLanes<float, TV> sum = default;
                for (int shift = 0; shift < shifts; shift++, tap++)
                {
                    ComplexLanes<float, TV> term =
                        new(TV.Load(in waves, shift * stride), TV.Load(in waves, (shifts + shift) * stride));
                    term.Multiply(TV.Create(kernel.Real[tap]), TV.Create(kernel.Imaginary[tap]));
                    sum.Add(term);
                }

                matrix[(j * n) + i] = new(sum.Real, -sum.Imaginary);
                matrix[(i * n) + j] = sum;
            }
        }
    }

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private void Store<TV>(ComplexLanes<float, TV>* map, TV eigenvalue, int set, int row, int column)
        where TV : unmanaged, ISimd<TV, float>
    {
        Normalise(map, map, _coils);
        ComplexLanes<float, TV> turn = new(map->Real + TV.Create(1e-12f), -map->Imaginary);
        Normalise(&turn, &turn, 1);
        turn.Scale(TV.WhereGreater(eigenvalue, TV.Create(set == 0 ? LeastFirst : LeastSecond), TV.Create(1)));
        Combine(default, map, turn, map, map, _coils);
        Copy((float*)map, TV.Count, Maps, set * _coils, row, column, toLanes: false);
    }

    /// <summary>Moves some pixels of a row between the lanes and each coil's picture.</summary>
    private void Copy(float* lanes, int count, NdArray<float> pictures, int first, int row, int column, bool toLanes)
    {
        Span<float> values = pictures.Values;
        int inside = Math.Min(count, _width - column);
        for (int i = 0; i < 2 * _coils; i++)
        {
            int start = (i % 2 * (values.Length / 2)) + ((((first + (i / 2)) * _height) + row) * _width) + column;
            Span<float> stored = values.Slice(start, inside), held = new(lanes + (i * count), inside);
            (toLanes ? stored : held).CopyTo(toLanes ? held : stored);
        }
    }

    private readonly struct Rows(EspiritPixels owner) : IKernel<float>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float> => owner.RunRow<TV>(block);
    }
}
