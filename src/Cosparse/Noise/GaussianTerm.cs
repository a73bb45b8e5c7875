using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>½Σ wᵢ(zᵢ − yᵢ)². Empty weights are all 1.</summary>
internal sealed class GaussianTerm<T>(T[] weights) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override string Name => weights.Length == 0 ? "gaussian" : "weighted gaussian";

    internal override bool IsQuadratic => true;

    internal override T[] Weights => weights;

    internal override DataTerm<T> On(Space range, ReadOnlySpan<T> y) =>
        weights.Length == 0 ? this
        : weights.Length != range.Count
            ? throw new InvalidInputException($"There are {weights.Length} weights for {range.Count} measurements.")
        : range.IsComplex ? new GaussianTerm<T>([.. weights, .. weights])
        : this;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        Vectors<T>.Subtract(z, y, gradient);
        if (weights.Length == 0)
        {
            return Vectors<T>.Dot(gradient, gradient) / 2;
        }

        using var residual = new Scratch<T>(z.Length);
        gradient.CopyTo(residual.Span);
        Vectors<T>.Multiply(weights, gradient, gradient);
        return Vectors<T>.Dot(residual.Span, gradient) / 2;
    }

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        if (weights.Length == 0)
        {
            Vectors<T>.Combine(1 / (1 + strength), z, strength / (1 + strength), y, z);
        }
        else
        {
            Elementwise.For<T, Blend>(z.Length, new(y, z, weights, Vectors<T>.Of(strength)));
        }
    }

    protected internal override double Curvature(ReadOnlySpan<T> y) =>
        weights.Length == 0 ? 1 : Vectors<T>.Sum(weights) / weights.Length;

    private readonly ref struct Blend(ReadOnlySpan<T> y, Span<T> z, ReadOnlySpan<T> weights, T step) : IStep<T>
    {
        private readonly ref T _y = ref Vectors<T>.First(y, z.Length);
        private readonly ref T _z = ref Vectors<T>.First(z, y.Length);
        private readonly ref T _weights = ref Vectors<T>.First(weights, z.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV pull = TV.Create(step) * TV.Load(in _weights, i), value = TV.Load(in _z, i);
            TV.MultiplyAdd(pull / (pull + TV.Create(T.One)), TV.Load(in _y, i) - value, value).Store(ref _z, i);
            return default;
        }
    }
}
