using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Lets a denoiser or a learned penalty, which know Gaussian noise alone, serve a data term whose variance depends on
/// Mx, as that of counts does. The term gives way to Gaussian noise with the variance that a smooth pilot estimate
/// predicts (Wedderburn, "Quasi-likelihood functions, generalized linear models, and the Gauss-Newton method").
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
        Problem<T> near = Near(problem, predicted) with { Start = pilot };
        Recovery<T> result = new IterativeRun<T>(solver, near, progress, cancellation).Solve();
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
