using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>A prior whose kernels are in single precision, for a problem in double.</summary>
internal sealed record Narrowed(Prior<float> Inner) : AdaptedPrior<double, float>(Inner, Inner.Domain)
{
    internal override Prior<double> Over(Space whole) => new Narrowed(Inner.Over(whole)) { Weight = Weight };

    internal override Prior<double> Start(Scales scales, ReadOnlySpan<double> x)
    {
        // Below the least share, x is constant but for rounding.
        const double Limit = 1e13, LeastShare = 1e-11, MostLostShare = 1e-5;
        double size = Math.Max(Vectors<double>.MaxAbs(x), scales.Contrast);
        return size is > Limit or < 1 / Limit || scales.Contrast / size is > LeastShare and < MostLostShare
            ? throw new InvalidInputException(FormattableString.Invariant(
                $"The prior {Name} works in single precision, which cannot hold a contrast of {scales.Contrast:g2} ") +
                FormattableString.Invariant($"in values of {size:g2}. Use other units, or take out the offset."))
            : base.Start(scales, x);
    }

    protected override void Change(ReadOnlySpan<double> x, Span<float> result) => Precision.Narrow(x, result);

    protected override void Undo(ReadOnlySpan<float> x, Span<double> result) => Precision.Widen(x, result);
}
