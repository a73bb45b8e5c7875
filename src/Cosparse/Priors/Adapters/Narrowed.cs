using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>A prior whose kernels are in single precision, for a problem in double.</summary>
internal sealed record Narrowed(Prior<float> Inner) : AdaptedPrior<double, float>(Inner, Inner.Domain)
{
    internal override Prior<double> Over(Space whole) => new Narrowed(Inner.Over(whole)) { Weight = Weight };

    protected override void Change(ReadOnlySpan<double> x, Span<float> result) => Precision.Narrow(x, result);

    protected override void Undo(ReadOnlySpan<float> x, Span<double> result) => Precision.Widen(x, result);
}
