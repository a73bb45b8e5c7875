using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// ΩᵀWΩ + shift·I + MᵀM/λ, by its products. With λ = 0 the preconditioner keeps the constraint instead.
/// </summary>
internal sealed class NormalSystem<T>(NormalEquations<T> equations, LinearMap<T> preconditioner, double lambda)
    : ISymmetricSystem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public double Lambda => lambda;

    public double Shift { get; init; }

    /// <summary>The diagonal of W; the identity if null.</summary>
    public Aligned<T>? Weights { get; init; }

    public void Multiply(ReadOnlySpan<T> x, Span<T> result)
    {
        if (Weights is { } weights)
        {
            equations.Rows.Operator.WeightedNormal(weights, x, result);
        }
        else
        {
            equations.Rows.Operator.Normal(x, result);
        }

        if (lambda > 0)
        {
            using var normal = new Scratch<T>(x.Length);
            equations.Measurement.Normal(x, normal.Span);
            Vectors<T>.AddScaled(1 / lambda, normal.Span, result);
        }

        if (Shift > 0)
        {
            Vectors<T>.AddScaled(Shift, x, result);
        }
    }

    public void Precondition(ReadOnlySpan<T> residual, Span<T> result) => preconditioner(residual, result);
}
