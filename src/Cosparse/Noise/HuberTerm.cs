using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>
/// Σ c·(r − c/2), where r = z − y and c is r cut to ±threshold (Huber, "Robust estimation of a location parameter").
/// </summary>
internal sealed class HuberTerm<T>(double threshold) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override string Name => "huber";

    internal override DataTerm<T> On(Space range, ReadOnlySpan<T> y) => this;

    protected internal override double Curvature(ReadOnlySpan<T> y) => 1;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        using var residual = new Scratch<T>(z.Length);
        Vectors<T>.Subtract(z, y, residual.Span);
        residual.Span.CopyTo(gradient);
        Vectors<T>.Clamp(gradient, -threshold, threshold);
        return Vectors<T>.Dot(gradient, residual.Span) - (Vectors<T>.Dot(gradient, gradient) / 2);
    }

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        using var pull = new Scratch<T>(z.Length);
        Vectors<T>.Combine(1 / (1 + strength), z, -1 / (1 + strength), y, pull.Span);
        Vectors<T>.Clamp(pull.Span, -threshold, threshold);
        Vectors<T>.AddScaled(-strength, pull.Span, z);
    }
}
