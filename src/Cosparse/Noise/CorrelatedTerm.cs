using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>
/// ½(z − y)ᵀW(z − y), for a symmetric positive W whose largest eigenvalue is about 1, such as a filter: Gaussian noise
/// with the covariance σ²W⁻¹.
/// </summary>
internal sealed class CorrelatedTerm<T>(LinearMap<T> precision) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Accuracy ProximalAccuracy = new(Steps: 30, Reduction: 1e-4);

    public override string Name => "correlated gaussian";

    internal override bool IsQuadratic => true;

    /// <summary>The number of real measurements that W takes, if that is to be checked.</summary>
    public int? Length { get; init; }

    internal override DataTerm<T> On(Space range, ReadOnlySpan<T> y) => range.Length == (Length ?? range.Length)
        ? this
        : throw new InvalidInputException(
            $"The data term is for {Length} real measurements, and there are {range.Length}.");

    protected internal override double Curvature(ReadOnlySpan<T> y) => 1;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        using var residual = new Scratch<T>(z.Length);
        Vectors<T>.Subtract(z, y, residual.Span);
        precision(residual.Span, gradient);
        return Vectors<T>.Dot(residual.Span, gradient) / 2;
    }

    // (W + I/strength)·(v − z) = W·(y − z).
    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        using var pull = new Scratch<T>(z.Length);
        Evaluate(z, y, pull.Span);
        new ConjugateGradients<T>(z.Length).Solve(
            new Damped(precision, 1 / strength), z, pull.Span, ProximalAccuracy, default);
    }

    private sealed class Damped(LinearMap<T> precision, double damping) : ISymmetricSystem<T>
    {
        public void Multiply(ReadOnlySpan<T> x, Span<T> result)
        {
            precision(x, result);
            Vectors<T>.AddScaled(damping, x, result);
        }

        public void Precondition(ReadOnlySpan<T> residual, Span<T> result) => residual.CopyTo(result);
    }
}
