using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The loop around a solver's steps: limits, continuation, progress and cancellation. The solver's state lives on
/// between runs, so a run with nearby weights starts almost solved.
/// </summary>
internal sealed class Descent<T>(IterativeSolver solver, Objective<T> objective, IProgress<SolverProgress>? progress)
    : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private IEnumerator<double>? _steps;
    private bool _hasEnded;

    public Objective<T> Objective => objective;

    /// <summary>Improves the objective's estimate. A move that is not finite ends the run, unconverged.</summary>
    public (int Iterations, bool Converged) Run(Schedule schedule)
    {
        int iterations = 0, calm = 0;
        while (calm < schedule.CalmIterations && iterations < schedule.MaxIterations)
        {
            objective.Scales.Cancellation.ThrowIfCancellationRequested();
            Boost(schedule.BoostAt?.Invoke(iterations) ?? 1);
            double move = Step();
            if (_hasEnded && Array.Exists(objective.Priors, term => term.Boost != 1))
            {
                // It has solved a problem on the way to the final one, and needs no continuation.
                schedule = schedule with { BoostAt = null, MinIterations = 0 };
                continue;
            }

            if (!double.IsFinite(move) || _hasEnded)
            {
                return (iterations, _hasEnded);
            }

            foreach (WeightedPrior<T> term in objective.Priors)
            {
                objective.Version += term.Prior.Observe(iterations, objective.Estimate) ? 1 : 0;
            }

            calm = ++iterations >= schedule.MinIterations && IsCalm(move, iterations, schedule) ? calm + 1 : 0;
            progress?.Report(ProgressAt(iterations, schedule));
        }

        return (iterations, calm == schedule.CalmIterations);
    }

    /// <summary>Forgets the solver's state, such as its momentum, but not the priors'.</summary>
    public void Restart()
    {
        _steps?.Dispose();
        (_steps, _hasEnded) = (null, false);
    }

    public void Dispose() => Restart();

    private double Step()
    {
        // A solver that has ended by itself has solved the problem at the weights of that time only.
        if (_steps is null || _hasEnded)
        {
            Restart();
            _steps = (solver.IsBuiltIn
                ? solver.Iterate(objective, objective.Estimate)
                : GuardedSteps.Of(solver, objective)).GetEnumerator();
        }

        _hasEnded = !_steps.MoveNext();
        return _hasEnded ? 0 : _steps.Current;
    }

    private void Boost(double boost)
    {
        foreach (WeightedPrior<T> term in objective.Priors)
        {
            objective.Version += term.Boost == boost ? 0 : 1;
            term.Boost = boost;
        }
    }

    private bool IsCalm(double move, int iterations, Schedule schedule)
    {
        if (move == 0 || double.IsPositiveInfinity(schedule.Tolerance))
        {
            return true;
        }

        T[] x = objective.Estimate;
        double yardstick = schedule.Yardstick?.Invoke(Vectors<T>.Norm(x)) ?? ProblemScales<T>.VariationOf(x);
        return move <= schedule.Tolerance * Math.Min(1, (double)schedule.Horizon / iterations) * yardstick
            || (schedule.Roundings > 0 && move <= schedule.Roundings * Vectors<T>.Epsilon * Vectors<T>.Norm(x));
    }

    private SolverProgress ProgressAt(int iterations, Schedule schedule)
    {
        const int UsualTail = 15;
        int expected = Math.Min(schedule.MaxIterations, Math.Max(iterations, schedule.MinIterations) + UsualTail);
        var report = new SolverProgress(schedule.Stage, iterations, (double)iterations / expected);
        return !solver.ReportsEstimate ? report : report with
        {
            Estimate = new NdArray<T>(objective.Domain.Shape, [.. objective.Estimate], objective.Domain.IsComplex),
            Residual = objective.Fidelity.Residual(objective.Estimate),
        };
    }
}
