using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>Least squares from products with A and Aᵀ alone, after Paige and Saunders' LSQR.</summary>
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
        Aligned<T> left = new(b), leftNext = new(b.Length), right = new(x.Length), rightNext = new(x.Length);
        x.Clear();
        double residual = Normalize<T>(left), goal = Math.Max(accuracy.Reduction * residual, accuracy.Floor);
        adjoint(left, right);
        double diagonal = Normalize<T>(right), pivot = diagonal, gradient = diagonal, norm = diagonal;
        var direction = new Aligned<T>(right);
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

            // One more row and column of the bidiagonal form.
            forward(right, leftNext);
            Vectors<T>.Combine(1, leftNext, -diagonal, left, left);
            double below = Normalize<T>(left);
            adjoint(left, rightNext);
            Vectors<T>.Combine(1, rightNext, -below, right, right);
            diagonal = Normalize<T>(right);
            norm = Math.Max(norm, double.Hypot(diagonal, below));

            // A rotation removes the entry below the diagonal, and with it part of the residual.
            double length = double.Hypot(pivot, below), cos = pivot / length, sin = below / length;
            Vectors<T>.AddScaled(cos * residual / length, direction, x);
            Vectors<T>.Combine(1, right, -sin * diagonal / length, direction, direction);
            (pivot, residual, gradient) = (-cos * diagonal, sin * residual, Math.Abs(cos) * diagonal);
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
