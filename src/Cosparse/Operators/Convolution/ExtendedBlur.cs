using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A convolution that does not wrap around: x is continued onto a larger canvas, and blurred there.</summary>
/// <param name="shape">The shape of x.</param>
/// <param name="taps">The kernel reversed, with as many axes as x.</param>
/// <param name="boundary">Any but the periodic one.</param>
internal sealed class ExtendedBlur<T>(Shape shape, NdArray<double> taps, Boundary boundary)
    : LinearOperator<T>(new(shape), new(FrameOf(shape, taps.Shape, boundary)))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly (Blur<T> Blur, Reindexing<T> Extension) _parts = PartsOf(shape, taps, boundary);

    /// <summary>The valid rows are some of the periodic ones. Those of the other boundaries are not.</summary>
    internal override DiagonalGram? Gram => boundary == Boundary.Valid ? Periodic.Gram! with { IsExact = false } : null;

    internal override double? KnownSquaredNorm => boundary == Boundary.Zero ? _parts.Blur.Gram!.Largest : null;

    internal override bool HasOwnInverse => true;

    private Blur<T> Periodic => field ??= Blur<T>.Periodic(Domain.Shape, taps);

    /// <summary>That of the periodic convolution, which is right away from the ends.</summary>
    internal override Preconditioner<T> DampedInverse(double damping) => Periodic.DampedInverse(damping);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var canvas = new Scratch<T>(_parts.Blur.Domain.Length);
        _parts.Extension.Apply(x, canvas.Span);
        _parts.Blur.Apply(canvas.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var canvas = new Scratch<T>(_parts.Blur.Domain.Length);
        _parts.Blur.ApplyAdjoint(y, canvas.Span);
        _parts.Extension.ApplyAdjoint(canvas.Span, result);
    }

    private static Shape FrameOf(Shape shape, Shape taps, Boundary boundary) => boundary == Boundary.Valid
        ? new([.. Enumerable.Range(0, shape.Rank).Select(axis => shape[axis] - taps[axis] + 1)])
        : shape;

    private static (Blur<T>, Reindexing<T>) PartsOf(Shape shape, NdArray<double> taps, Boundary boundary)
    {
        Shape frame = FrameOf(shape, taps.Shape, boundary), canvas = Blur<T>.CanvasFor(frame, taps.Shape, stride: 1);
        int[][] maps = new int[shape.Rank][];
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            int size = shape[axis], seen = frame[axis] + taps.Shape[axis] - 1;
            int before = boundary == Boundary.Valid ? 0 : (taps.Shape[axis] - 1) / 2;
            maps[axis] = new int[canvas[axis]];
            for (int i = 0; i < canvas[axis]; i++)
            {
                int at = i - before, folded = (at < 0 ? ~at : at) % (2 * size);
                maps[axis][i] = (uint)at < size ? at
                    : boundary == Boundary.Mirror && i < seen ? Math.Min(folded, (2 * size) - 1 - folded)
                    : -1;
            }
        }

        return (new(canvas, frame, taps, stride: 1), new(shape, maps));
    }
}
