using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// The proximal map of <see cref="SteeredPrior"/> within bounds. It takes a few projected steps on the dual (Chambolle,
/// "An algorithm for total variation minimization and applications"), from where the last call stopped:
/// <code>
/// u ← each cell of u + step·Ωx, cut to the length of the strength
/// x = clamp(point − Ωᵀu)
/// </code>
/// </summary>
/// <remarks>
/// A cell has the index of its top left pixel, so the loops run over the rows as one vector. What would be the cells of
/// the last row and column stays zero.
/// </remarks>
internal sealed class SteeredVariation(int height, int width)
{
    private const float TwistWeight = 0.25f;

    // Just under 2 / ‖Ω‖².
    private const float DualStep = 0.47f;

    private readonly int _side = width;
    private readonly int _count = height * width;
    private readonly EdgeField _edges = new(height, width);

    // Five planes. Three hold the dual; two hold its steered gradient part along the cell's diagonals.
    private readonly Aligned<float> _dual = new(5 * height * width);

    private (Box<float>? Given, Box<float> Spelled)? _box;

    private int Cells => Math.Max(_count - _side - 1, 0);

    /// <summary>The variation, unsteered, of a picture of this width whose border is zero.</summary>
    public static double PlainValue(ReadOnlySpan<float> x, int width) =>
        Elementwise.Sum<float, Length>(x.Length - width - 1, new(in x[0], width));

    /// <summary>Takes the edges from an estimate. Until then, this is the plain total variation.</summary>
    /// <param name="x">The estimate.</param>
    /// <param name="faint">A gradient too small to be an edge.</param>
    public void Steer(ReadOnlySpan<float> x, double faint) => _edges.Measure(x, faint);

    /// <summary>Approaches the x within the bounds that minimises ½‖x − point‖² + strength·variation(x).</summary>
    public void Proximal(ReadOnlySpan<float> point, double strength, Box<float>? box, int steps, Span<float> x)
    {
        if (_box is null || _box.Value.Given != box)
        {
            _box = (box, (box ?? new(double.NegativeInfinity, double.PositiveInfinity)).Spelled(_count));
        }

        var primal = new Primal(this, in Vectors<float>.First(point, _count), ref x[0], _box.Value.Spelled);
        var dual = new Dual(this, in Vectors<float>.First(x, _count), (float)Math.Clamp(strength, 1e-18, 1e18));
        Elementwise.For<float, Primal>(_count, primal);
        for (int step = 0; step < steps; step++)
        {
            Elementwise.For<float, Dual>(Cells, dual);
            EdgeField.ClearLastColumn(_dual.Span[(2 * _count)..], _side);
            Elementwise.For<float, Primal>(_count, primal);
        }
    }

    /// <summary>A cell's gradient across the columns and down the rows, and its twist.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Analyse<TV>(ref readonly float x, nint cell, nint side, out TV across, out TV down, out TV twist)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV topLeft = TV.Load(in x, cell), topRight = TV.Load(in x, cell + 1);
        TV bottomLeft = TV.Load(in x, cell + side), bottomRight = TV.Load(in x, cell + side + 1);
        TV falling = bottomRight - topLeft, rising = topRight - bottomLeft, half = TV.Create(0.5f);
        (across, down) = (half * (falling + rising), half * (falling - rising));
        twist = TV.Create(TwistWeight) * (topLeft + bottomRight - topRight - bottomLeft);
    }

    [MethodImpl(Kernel.Inline)]
    private static TV Norm<TV>(TV a, TV b, TV c)
        where TV : unmanaged, ISimd<TV, float> => TV.Sqrt(TV.MultiplyAdd(a, a, TV.MultiplyAdd(b, b, c * c)));

    private readonly ref struct Length(ref readonly float x, nint side) : IStep<float>
    {
        private readonly ref readonly float _x = ref x;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            Analyse(in _x, i, side, out TV across, out TV down, out TV twist);
            return Norm(across, down, twist);
        }
    }

    /// <summary>
    /// x = the point − Ωᵀ·dual, within the bounds. The cells before the first are the zeros that end the plane before.
    /// </summary>
    private readonly ref struct Primal(SteeredVariation prior, ref readonly float point, ref float x, Box<float> box)
        : IStep<float>
    {
        private readonly ref readonly float _point = ref point;
        private readonly ref float _x = ref x;
        private readonly ref float _lower = ref Vectors<float>.First(box.Lower, prior._count);
        private readonly ref float _upper = ref Vectors<float>.First(box.Upper, prior._count);
        private readonly ref float _falling = ref prior._dual[(3 * prior._count) - prior._side - 1];
        private readonly ref float _rising = ref prior._dual[(4 * prior._count) - prior._side - 1];
        private readonly ref float _twist = ref prior._dual[(2 * prior._count) - prior._side - 1];
        private readonly nint _side = prior._side;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            nint upRight = i + 1, downLeft = i + _side, downRight = downLeft + 1;
            TV slope = TV.Load(in _falling, i) - TV.Load(in _falling, downRight)
                + TV.Load(in _rising, downLeft) - TV.Load(in _rising, upRight);
            TV twist = TV.Load(in _twist, i) + TV.Load(in _twist, downRight)
                - TV.Load(in _twist, downLeft) - TV.Load(in _twist, upRight);
            TV free = TV.MultiplyAddNegated(TV.Create(TwistWeight), twist, TV.Load(in _point, i) - slope);
            TV.Min(TV.Max(free, TV.Load(in _lower, i)), TV.Load(in _upper, i)).Store(ref _x, i);
            return default;
        }
    }

    /// <summary>dual += step·Ωx, cut back to a length of at most the weight.</summary>
    private readonly ref struct Dual(SteeredVariation prior, ref readonly float x, float weight) : IStep<float>
    {
        private readonly ref readonly float _x = ref x;
        private readonly ref float _dual = ref prior._dual[0];
        private readonly ref float _normals = ref prior._edges.Normals[0];
        private readonly nint _side = prior._side;
        private readonly nint _plane = prior._count;

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            Analyse(in _x, i, _side, out TV across, out TV down, out TV twist);
            TV u = TV.Load(in _normals, i), v = TV.Load(in _normals, _plane + i), step = TV.Create(DualStep);
            Turn(u, v, ref across, ref down);
            across = TV.MultiplyAdd(step, across, TV.Load(in _dual, i));
            down = TV.MultiplyAdd(step, down, TV.Load(in _dual, _plane + i));
            twist = TV.MultiplyAdd(step, twist, TV.Load(in _dual, (2 * _plane) + i));

            TV limit = TV.Create(weight), cut = limit / TV.Max(Norm(across, down, twist), limit);
            TV half = TV.Create(0.5f);
            (across, down) = (cut * across, cut * down);
            across.Store(ref _dual, i);
            down.Store(ref _dual, _plane + i);
            (cut * twist).Store(ref _dual, (2 * _plane) + i);

            Turn(u, v, ref across, ref down);
            (half * (across + down)).Store(ref _dual, (3 * _plane) + i);
            (half * (across - down)).Store(ref _dual, (4 * _plane) + i);
            return default;
        }

        /// <summary>Multiplies by I − uuᵀ.</summary>
        [MethodImpl(Kernel.Inline)]
        private static void Turn<TV>(TV u, TV v, ref TV across, ref TV down)
            where TV : unmanaged, ISimd<TV, float>
        {
            TV part = TV.MultiplyAdd(u, across, v * down);
            (across, down) = (TV.MultiplyAddNegated(u, part, across), TV.MultiplyAddNegated(v, part, down));
        }
    }
}
