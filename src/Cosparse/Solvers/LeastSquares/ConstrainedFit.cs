using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Minimises Σ wᵢ·(Ωx)ᵢ² subject to Mx lying within a radius of the best fit. With a radius above zero it looks for
/// the λ whose penalised fit just meets it. λ is kept while it serves, so that a dense factor is only updated.
/// </summary>
internal sealed class ConstrainedFit<T>(Workspace<T> work, double radius) : IEstimation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The misfit may fall short of the radius by this share.
    private const double Slack = 0.04;
    private const int MostTrials = 12;

    private readonly WeightedLeastSquares<T> _step = work.NewLeastSquares();

    // At this λ differences smooth over about a hundred entries, and so are all but zero. A larger one is slower to
    // solve, and less accurate, since it forces on the estimate every row that was kept in error.
    private readonly double _greatest = work.Equations.Balance * Math.Pow(100, 2.0 / work.Signal.Shape.Squeezed().Rank);
    private readonly double _least =
        Math.Max(work.Equations.LeastLambda, work.Equations.Balance * Math.Sqrt(Vectors<T>.Epsilon));
    private double _lambda = radius > 0 ? work.Equations.Balance : 0;

    public ReadOnlySpan<T> Estimate => _step.Estimate;

    public ReadOnlySpan<T> Coefficients => _step.Coefficients;

    public bool IsPrecise => work.Equations.IsDirect;

    public bool IsConstraintInactive { get; private set; }

    public void StartFrom(ReadOnlySpan<T> x) => _step.StartFrom(x);

    public void Approach(ReadOnlySpan<T> weights)
    {
        _step.Approach(weights, _lambda);

        // Secant steps on the logarithms, in which the misfit's slope lies between 0 and 1.
        double goal = radius * (1 - (Slack / 2)), slope = 0.5, misfit = radius > 0 ? _step.Misfit : 0;
        for (int trial = 0; trial < MostTrials && Math.Abs(misfit - goal) > radius * Slack / 2; trial++)
        {
            double factor = Math.Clamp(Math.Pow(goal / misfit, 1 / slope), 1e-2, 1e2);
            double next = Math.Clamp(_lambda * factor, _least, _greatest);
            if (next == _lambda)
            {
                break;
            }

            _step.Approach(weights, next);
            double reached = _step.Misfit, seen = Math.Log(reached / misfit) / Math.Log(next / _lambda);
            (_lambda, misfit, slope) = (next, reached, double.IsNaN(seen) ? 1 : Math.Clamp(seen, 0.01, 1));
        }

        IsConstraintInactive = _lambda == _greatest && misfit <= radius;
    }

    public bool Polish(ReadOnlySpan<T> weights)
    {
        if (radius == 0)
        {
            return _step.Solve(weights, 0);
        }

        Approach(weights);
        return true;
    }
}
