using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>Which way the edges of a picture run, from its structure tensor: the local mean of ggᵀ.</summary>
internal sealed class EdgeField(int height, int side)
{
    // The share of its cost that a gradient is spared for crossing a clear, straight edge.
    private const float Discount = 0.75f;

    // The mean is over a Gaussian with a standard deviation of 2 pixels, cut off at this distance.
    private const int Reach = 4;

    /// <summary>
    /// u across the columns, then u down the rows, for each cell. It points across the edges nearby, and ‖u‖² grows to
    /// the discount as they agree. It is zero until it is measured.
    /// </summary>
    public Aligned<float> Normals { get; } = new(2 * height * side);

    /// <summary>Clears the cells that would join the end of one row to the start of the next.</summary>
    public static void ClearLastColumn(Span<float> cells, int width)
    {
        for (int cell = width - 1; cell < cells.Length; cell += width)
        {
            cells[cell] = 0;
        }
    }

    public void Measure(ReadOnlySpan<float> x, double faint)
    {
        // The three planes of the tensor are smoothed as one vector, with zeros around them.
        int plane = height * side, margin = Reach * side, length = 3 * plane;
        using var tensor = new Scratch<float>(length + (2 * margin));
        using var halfway = new Scratch<float>(length + (2 * margin));
        tensor.Span.Clear();
        halfway.Span.Clear();
        ref float products = ref tensor.Span[margin];
        Elementwise.For<float, Products>(
            plane - side - 1, new(in Vectors<float>.First(x, plane), ref products, side, plane));
        ClearLastColumn(tensor.Span.Slice(margin, length), side);
        Elementwise.For<float, Smoothing>(length, new(in products, ref halfway.Span[margin], 1));
        Elementwise.For<float, Smoothing>(length, new(in halfway.Span[margin], ref products, side));
        Elementwise.For<float, Leading>(plane, new(in products, ref Normals[0], plane, (float)(faint * faint)));
    }

    private readonly ref struct Products(ref readonly float x, ref float tensor, nint side, nint plane) : IStep<float>
    {
        private readonly ref readonly float _x = ref x;
        private readonly ref float _tensor = ref tensor;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            SteeredVariation.Analyse(in _x, i, side, out TV across, out TV down, out _);
            (across * across).Store(ref _tensor, i);
            (down * down).Store(ref _tensor, plane + i);
            (across * down).Store(ref _tensor, (2 * plane) + i);
            return default;
        }
    }

    private readonly ref struct Smoothing(ref readonly float source, ref float target, nint stride) : IStep<float>
    {
        private readonly ref readonly float _source = ref source;
        private readonly ref float _target = ref target;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV sum = TV.Create(0.204f) * TV.Load(in _source, i);
            sum = TV.MultiplyAdd(TV.Create(0.180f), Pair<TV>(i, 1), sum);
            sum = TV.MultiplyAdd(TV.Create(0.124f), Pair<TV>(i, 2), sum);
            sum = TV.MultiplyAdd(TV.Create(0.066f), Pair<TV>(i, 3), sum);
            TV.MultiplyAdd(TV.Create(0.028f), Pair<TV>(i, Reach), sum).Store(ref _target, i);
            return default;
        }

        [MethodImpl(Kernel.Inline)]
        private TV Pair<TV>(nint i, int distance)
            where TV : unmanaged, ISimd<TV, float> =>
            TV.Load(in _source, i - (distance * stride)) + TV.Load(in _source, i + (distance * stride));
    }

    /// <summary>The leading eigenvector, with ‖u‖² = discount · (λ₁ − λ₂) / (λ₁ + λ₂ + floor).</summary>
    private readonly ref struct Leading(ref readonly float tensor, ref float normals, nint plane, float floor)
        : IStep<float>
    {
        private readonly ref readonly float _tensor = ref tensor;
        private readonly ref float _normals = ref normals;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV across = TV.Load(in _tensor, i), down = TV.Load(in _tensor, plane + i);
            TV mixed = TV.Load(in _tensor, (2 * plane) + i);
            TV scale = TV.Create(Discount / 2) / (across + down + TV.Create(floor));
            TV cosine = scale * (across - down), sine = scale * (mixed + mixed);
            TV length = TV.Sqrt(TV.MultiplyAdd(cosine, cosine, sine * sine));
            TV v = TV.Sqrt(TV.Max(length - cosine, default));
            TV.Sqrt(TV.Max(length + cosine, default)).Store(ref _normals, i);
            (TV.WhereGreater(sine, default, v + v) - v).Store(ref _normals, plane + i);
            return default;
        }
    }
}
