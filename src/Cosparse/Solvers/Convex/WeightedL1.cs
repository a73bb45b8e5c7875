using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Minimises a weighted ℓ1 penalty on Ωx, subject to Mx lying within a radius of the best fit. It uses the
/// interior-point method where that applies, and otherwise the primal-dual iteration, which starts from its last
/// answer.
/// </summary>
internal sealed class WeightedL1<T>(Workspace<T> work, Groups<T> groups, double radius, L1Limits limits)
    : IEstimation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostFactorisations = 100;

    // These many put the coefficients of a large problem in order, since each call starts from the last.
    private const int RoughIterations = 60;

    private readonly Aligned<T> _coefficients = new(work.Analysis.Range.Length);
    private readonly DataFit<T> _term = new(work.BestFit.Data, Radius: radius);
    private DenseSystem<T>? _system;
    private PrimalDualIteration<T>? _primalDual;
    private T[] _estimate = [];
    private bool _converged;

    public ReadOnlySpan<T> Estimate => _estimate;

    public ReadOnlySpan<T> Coefficients => _coefficients;

    public bool IsPrecise => radius == 0 && work.Equations.IsDirect && groups.AreSingle && work.Bounds is null;

    /// <summary>Whether the estimate lies well inside the radius, so that the data no longer bind it.</summary>
    public bool IsConstraintInactive =>
        radius > 0 && work.Misfit(_estimate, _term.Data) < (1 - (10 * limits.Tolerance)) * radius;

    public int Iterations { get; private set; }

    /// <summary>
    /// The weight whose penalised problem has the same solution; infinite if the radius is not reached.
    /// </summary>
    public double Weight => _primalDual?.WeightOf(_term) ?? 0;

    /// <summary>Solves to a tolerance, or to the working precision if <see cref="IsPrecise"/>.</summary>
    /// <param name="weights">One for each real coefficient, the same within a group; empty for all 1.</param>
    /// <param name="tolerance">For the primal-dual iteration.</param>
    /// <param name="mostIterations">The limit for this call.</param>
    /// <returns>False if the iterations ran out first.</returns>
    public bool Run(ReadOnlySpan<T> weights, double tolerance, int mostIterations)
    {
        if (IsPrecise)
        {
            _system ??= new(work.Equations.NullSpace!, lambda: 0);
            var solver = new InteriorPoint<T>(work, _system, weights.IsEmpty ? work.Rows.Present : weights);
            _converged = solver.Run(Math.Min(mostIterations, MostFactorisations), limits.Stage);
            (_estimate, Iterations) = (solver.Estimate, Iterations + solver.Iterations);
        }
        else
        {
            bool keepsData = radius == 0 && work.Equations.LeastLambda == 0;
            _primalDual ??=
                new(work, groups, keepsData ? work.BestFit.Estimate : PrimalDualIteration<T>.SmoothStart(work));
            _primalDual.Weigh(weights);
            _converged = _primalDual.Run(_term, limits with { Tolerance = tolerance, Iterations = mostIterations });
            (_estimate, Iterations) = ([.. _primalDual.Estimate], _primalDual.Iterations);
        }

        work.Analysis.Apply(_estimate, _coefficients);
        return _converged;
    }

    public void Approach(ReadOnlySpan<T> weights) =>
        Run(weights, limits.Tolerance, work.Equations.IsDirect ? limits.Iterations : RoughIterations);

    public bool Polish(ReadOnlySpan<T> weights) => _converged || Run(weights, limits.Tolerance, limits.Iterations);
}
