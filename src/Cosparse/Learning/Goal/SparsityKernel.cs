using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// For each group of patches s, with z = Ωs and g = Σᵢ (zᵢ² + ν)^(p/2): the sum of g², and, unless
/// <paramref name="slopes"/> is empty, the sum of g · z(z² + ν)^(p/2 − 1) · sᵀ. It takes a few patches at a time, one
/// in each lane, so their coefficients never leave the cache.
/// </summary>
internal readonly ref struct SparsityKernel(
    PatchSample patches, float[] atoms, float exponent, float smoothing, Span<double> values, Span<float> slopes)
    : IKernel<float>
{
    private const int Width = 128;

    private readonly Span<double> _values = values;
    private readonly Span<float> _slopes = slopes;

    public void Run<TV>(int block)
        where TV : unmanaged, ISimd<TV, float>
    {
        int length = patches.Length, count = atoms.Length / length;
        using var work = new Scratch<float>((count + 1) * Width);
        work.Span.Clear();
        var analysis = new ProductFactor<float>(new(atoms, count, length));
        var coefficients = new MatrixSpan<float>(work.Span[Width..], count, Width);
        Span<float> sums = work.Span[..Width];
        MatrixSpan<float> group = patches.Group(block);
        double total = 0;
        for (int first = 0; first < group.Rows; first += Width)
        {
            MatrixSpan<float> some = group.Block(first, 0, Math.Min(Width, group.Rows - first), length);
            MatrixSpan<float> z = coefficients.Block(0, 0, count, some.Rows);
            Multiply<TV>(analysis, new(some, isTransposed: true), z, accumulate: false);
            Penalize<TV>(z, sums);
            foreach (double sum in sums[..some.Rows])
            {
                total += sum * sum;
            }

            if (!_slopes.IsEmpty)
            {
                Weigh<TV>(z, sums);
                Multiply<TV>(new(z), new(some), new(_slopes[(block * atoms.Length)..], count, length), first > 0);
            }
        }

        _values[block] = total;
    }

    private static void Multiply<TV>(
        ProductFactor<float> left, ProductFactor<float> right, MatrixSpan<float> result, bool accumulate)
        where TV : unmanaged, ISimd<TV, float> =>
        ProductBlock<float, TV>.Multiply(left, right, result, right.Rows, 1, accumulate);

    [MethodImpl(Kernel.Hot)]
    private static void Weigh<TV>(MatrixSpan<float> z, Span<float> sums)
        where TV : unmanaged, ISimd<TV, float>
    {
        for (int atom = 0; atom < z.Rows; atom++)
        {
            ref float row = ref z[atom, 0];
            for (nint i = 0; i < z.Columns; i += TV.Count)
            {
                (TV.Load(in row, i) * TV.Load(in sums[0], i)).Store(ref row, i);
            }
        }
    }

    /// <summary>Finds each g, and replaces z by z(z² + ν)^(p/2 − 1). Rows have room for whole registers.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Penalize<TV>(MatrixSpan<float> z, Span<float> sums)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV nu = TV.Create(smoothing), power = TV.Create((exponent / 2) - 1);
        sums.Clear();
        ref float sum = ref sums[0];
        for (int atom = 0; atom < z.Rows; atom++)
        {
            ref float row = ref z[atom, 0];
            for (nint i = 0; i < z.Columns; i += TV.Count)
            {
                TV coefficient = TV.Load(in row, i), square = TV.MultiplyAdd(coefficient, coefficient, nu);
                TV weight = TV.Exp(power * TV.Log(square));
                TV.MultiplyAdd(weight, square, TV.Load(in sum, i)).Store(ref sum, i);
                (coefficient * weight).Store(ref row, i);
            }
        }
    }
}
