using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Accelerated proximal gradient descent, FISTA (Beck and Teboulle, "A fast iterative shrinkage-thresholding algorithm
/// for linear inverse problems"). Its iterations are the cheapest, and suit a well-conditioned M.
/// <code>
/// x⁺ = prox(v − ∇f(v)/L, 1/L)
/// t⁺ = (1 + √(1 + 4t²))/2
/// v  = x⁺ + (t − 1)/t⁺·(x⁺ − x)
/// </code>
/// t returns to 1 whenever a step goes against the momentum (O'Donoghue and Candès, "Adaptive restart for accelerated
/// gradient schemes"). It serves every prior, and every data term but the Poisson one.
/// </summary>
public sealed record ProximalGradient : IterativeSolver
{
    // Over a move shorter than this share of x, the difference of two gradients is rounding.
    private const double LeastMove = 1e-4;

    // L is raised this far past the curvature that a move has shown.
    private const double Margin = 1.2;

    /// <inheritdoc/>
    public override string Name => "fista";

    /// <summary>
    /// A fixed step 1/L. By default L is estimated, and is raised whenever a move shows more curvature.
    /// </summary>
    public double? Step
    {
        get;
        init => field = Setting.AboveZero(value, "step");
    }

    /// <summary>
    /// In place of restarts, the most momentum once the schedule's least iterations are done. Under full momentum the
    /// errors of an inexact proximal map add up, and x never comes to rest.
    /// </summary>
    internal double? FinalMomentum { get; init; }

    /// <inheritdoc/>
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        Aligned<T> ahead = new(x), gradient = new(x.Length), stepped = new(x.Length), next = new(x.Length);
        int watched = Step is null ? x.Length : 0;
        Aligned<T> lastAhead = new(watched), lastGradient = new(watched);
        double t = 1, seen = 0;
        for (int iteration = 0; ; iteration++)
        {
            objective.Fidelity.Gradient(ahead, gradient);
            objective.AddPriorGradients(ahead, gradient, smoothsAll: false);
            if (Step is null && iteration > 0 && CurvatureOver<T>(ahead, gradient, lastAhead, lastGradient) is var met
                && met > Math.Max(seen, objective.Lipschitz))
            {
                seen = Margin * met;
            }

            double step = Step * objective.Fidelity.Curvature ?? (1 / Math.Max(seen, objective.Lipschitz));
            Vectors<T>.Combine(1, ahead, -step, gradient, stepped);
            objective.Rough.Proximal(stepped, step, next);

            double move = Vectors<T>.Distance(next, x);
            (double momentum, t) = Momentum.After(FinalMomentum is null && IsUphill<T>(ahead, next, x, move) ? 1 : t);
            momentum = iteration < Schedule?.MinIterations ? momentum : Math.Min(momentum, FinalMomentum ?? 1);
            if (Step is null)
            {
                (ahead, lastAhead, gradient, lastGradient) = (lastAhead, ahead, lastGradient, gradient);
            }

            Vectors<T>.Combine(1 + momentum, next, -momentum, x, ahead);
            next.Span.CopyTo(x);

            // A step that is too short makes every move look like the end.
            yield return Step is null || Schedule is not null ? move : move / Math.Min(1, step * objective.Lipschitz);
        }
    }

    // ⟨v − x⁺, x⁺ − x⟩ > 0, by the law of cosines.
    private static bool IsUphill<T>(ReadOnlySpan<T> ahead, ReadOnlySpan<T> next, ReadOnlySpan<T> x, double move)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Vectors<T>.Distance(ahead, x) > double.Hypot(Vectors<T>.Distance(ahead, next), move);

    // It overwrites the last point.
    private static double CurvatureOver<T>(
        ReadOnlySpan<T> point, ReadOnlySpan<T> gradient, Span<T> lastPoint, ReadOnlySpan<T> lastGradient)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Vectors<T>.Subtract(point, lastPoint, lastPoint);
        double squared = Vectors<T>.Dot(lastPoint, lastPoint);
        double rise = Vectors<T>.Dot(lastPoint, gradient) - Vectors<T>.Dot(lastPoint, lastGradient);
        return rise > 0 && squared > LeastMove * LeastMove * Vectors<T>.Dot(point, point) ? rise / squared : 0;
    }
}
