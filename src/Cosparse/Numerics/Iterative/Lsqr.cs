using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>Least squares from products with A and Aᵀ alone.</summary>
/// <remarks>
/// Paige and Saunders, "LSQR: An Algorithm for Sparse Linear Equations and Sparse Least Squares". α and β make v and u
/// unit vectors, and φ is the residual ‖b − A·x‖. From φ·u = b, α·v = Aᵀu, w = v and ρ̄ = α:
/// <code>
/// β·u ← A·v − α·u,  α·v ← Aᵀu − β·v
/// ρ ← √(ρ̄² + β²),  c ← ρ̄/ρ,  s ← β/ρ
/// x ← x + (c·φ/ρ)·w,  w ← v − (s·α/ρ)·w
/// ρ̄ ← −c·α,  φ ← s·φ
/// </code>
/// </remarks>
internal static class Lsqr
{
    /// <summary>Why the iteration ended.</summary>
    public enum Outcome
    {
        /// <summary>A·x = b holds to the tolerance.</summary>
        Consistent,

        /// <summary>A residual is left, and it is orthogonal to A's range to the tolerance.</summary>
        LeastSquares,

        /// <summary>The steps ran out.</summary>
        Unfinished,
    }

    /// <summary>Overwrites x with the minimiser of ‖A·x − b‖ that has the least norm.</summary>
    public static Outcome Solve<T>(
        Action<ReadOnlySpan<T>, Span<T>> forward,
        Action<ReadOnlySpan<T>, Span<T>> adjoint,
        ReadOnlySpan<T> b,
        Span<T> x,
        Accuracy accuracy,
        CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Aligned<T> u = new(b), uNext = new(b.Length), v = new(x.Length), vNext = new(x.Length);
        x.Clear();
        double residual = Normalize<T>(u), goal = Math.Max(accuracy.Reduction * residual, accuracy.Floor);
        adjoint(u, v);
        double alpha = Normalize<T>(v), rhoBar = alpha, gradient = alpha, norm = alpha;
        var w = new Aligned<T>(v);
        for (int step = 0; residual > goal; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (gradient <= accuracy.Reduction * norm)
            {
                return Outcome.LeastSquares;
            }

            if (step == accuracy.Steps)
            {
                return Outcome.Unfinished;
            }

            // One step of the Golub-Kahan bidiagonalisation.
            forward(v, uNext);
            Vectors<T>.Combine(1, uNext, -alpha, u, u);
            double beta = Normalize<T>(u);
            adjoint(u, vNext);
            Vectors<T>.Combine(1, vNext, -beta, v, v);
            alpha = Normalize<T>(v);
            norm = Math.Max(norm, double.Hypot(alpha, beta));

            // A Givens rotation removes β from below the diagonal, and with it part of the residual.
            double rho = double.Hypot(rhoBar, beta), cos = rhoBar / rho, sin = beta / rho;
            Vectors<T>.AddScaled(cos * residual / rho, w, x);
            Vectors<T>.Combine(1, v, -sin * alpha / rho, w, w);
            (rhoBar, residual, gradient) = (-cos * alpha, sin * residual, Math.Abs(cos) * alpha);
        }

        return Outcome.Consistent;
    }

    private static double Normalize<T>(Span<T> vector)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double norm = Vectors<T>.Norm(vector);
        Vectors<T>.Scale(norm > 0 ? 1 / norm : 0, vector, vector);
        return norm;
    }
}
