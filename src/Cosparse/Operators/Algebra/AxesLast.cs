using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// x with the chosen axes moved behind the others, each set in its own order. The adjoint moves them back.
/// </summary>
internal sealed class AxesLast<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AxisPermutation _there;
    private readonly AxisPermutation _back;

    /// <param name="shape">The shape of x.</param>
    /// <param name="axes">A list from <see cref="AxisList.Check"/>.</param>
    public AxesLast(Shape shape, int[] axes)
        : base(new(shape), new(AxisList.SizesOf(shape, OrderOf(shape, axes))))
    {
        int[] order = OrderOf(shape, axes);
        (_there, _back) = (new(shape, order), new(Range.Shape, AxisPermutation.Inverse(order)));
    }

    internal override bool IsIdentity => _there.IsIdentity;

    internal override DiagonalGram? Gram => new([1]);

    internal override LinearOperator<T> Squared() => this;

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => x.CopyTo(result);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _there.Apply(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => _back.Apply(y, result);

    private static int[] OrderOf(Shape shape, int[] axes) => [.. AxisList.Others(shape, axes), .. axes];
}
