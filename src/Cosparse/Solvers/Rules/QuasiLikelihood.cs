using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Serves a data term whose variance depends on Mx, as that of counts does. A smooth pilot estimate is the start. Where
/// a weight is to be chosen, or a prior knows Gaussian noise alone, the term gives way to Gaussian noise with the
/// variance that the pilot predicts (Wedderburn, "Quasi-likelihood functions, generalized linear models, and the
/// Gauss-Newton method"). That keeps the light, of which the exact likelihood with a prior loses much at low counts.
/// </summary>
internal static class QuasiLikelihood
{
    // A pilot that follows the noise gives high counts low weights, which loses light. So it is smoother than usual.
    private const double PilotSmoothing = 3;

    private static readonly Schedule PilotSchedule =
        new(MaxIterations: 40, Tolerance: 2e-3) { Stage = "finding the variance" };

    public static Recovery<T> Solve<T>(
        IterativeSolver solver, Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (NdArray<T> pilot, T[] predicted) = Pilot(solver, problem, progress, cancellation);
        problem = problem with { Start = pilot };
        if (problem.Priors.All(prior => prior is { KnowsItsWeight: false, Weight: not null }))
        {
            return new IterativeRun<T>(solver, problem, progress, cancellation).Solve();
        }

        Recovery<T> result = new IterativeRun<T>(solver, Near(problem, predicted), progress, cancellation).Solve();
        result.Parameters = result.Parameters.Where(each => each.Key != "noise").ToDictionary();
        return result;
    }

    // A fit by total variation, under the variance of the mean measurement.
    private static (NdArray<T> Estimate, T[] Predicted) Pilot<T>(
        IterativeSolver solver, Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (LinearOperator<T> measurement, Space signal) = problem.OnSignalSpace();
        var counts = new DataFidelity<T>(problem, measurement, solver.Lipschitz);
        var predicted = new T[counts.Data.Length];
        Array.Fill(predicted, Vectors<T>.Of(Vectors<T>.Sum(counts.Data) / counts.Count));
        Problem<T> plain = Near(problem, predicted) with { Priors = [Prior.L1(FiniteDifferences.Of<T>(signal.Shape))] };
        var objective = new Objective<T>(plain, solver.Lipschitz, cancellation);
        objective.Priors[0].Final *= PilotSmoothing;
        using var descent = new Descent<T>(solver.NoiseFinder, objective, progress);
        descent.Run(PilotSchedule);
        measurement.Apply(objective.Estimate, predicted);
        return (new(signal.Shape, objective.Estimate, signal.IsComplex), predicted);
    }

    private static Problem<T> Near<T>(Problem<T> problem, T[] predicted)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        problem with { Loss = Loss.Gaussian, DataTerm = problem.Term.GaussianNear(predicted), Noise = 1 };
}
