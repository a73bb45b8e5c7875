using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// One solve by an <see cref="IterativeSolver"/>: the noise, the weights, the descent, and its judgement.
/// </summary>
internal sealed class IterativeRun<T>(
    IterativeSolver solver, Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Coefficients below this share of the largest count as zero.
    private const double ZeroShare = 1e-3;

    // With more than this share of x measured directly, the job is to remove noise and not to fill gaps.
    private const double AllButWhole = 0.9;

    private readonly List<Notice> _notices = [];
    private readonly Dictionary<string, double> _parameters = [];

    public Recovery<T> Solve()
    {
        CheckOperators();
        var objective = new Objective<T>(WithNoise(), solver.Lipschitz, cancellation);
        using var descent = new Descent<T>(solver, objective, progress);
        bool isSearched = Array.Exists(objective.Priors, term => term.IsSought);
        if (isSearched)
        {
            _parameters["noise"] = TwinSearch.Choose(solver, descent) * objective.Fidelity.NoiseUnit;
        }

        if (_parameters.GetValueOrDefault("noise", 1) == 0 && problem is { Noise: null, Term.OwnNoise: null }
            && problem.Measurement.IsIdentity && objective.Fidelity.Count > AllButWhole * objective.Domain.Length)
        {
            _notices.Add(
                new("no-noise-found", "No noise was found, so little was changed. Rounding or blur can hide it."));
        }

        (int iterations, bool converged) =
            descent.Run(solver.Schedule ?? solver.UsualSchedule(objective, isCold: !isSearched));
        return Conclude(objective, iterations, converged, isSearched);
    }

    private void CheckOperators()
    {
        Notice? doubt = Doubt(problem.Measurement, "measurement");
        foreach (Prior<T> prior in problem.Priors)
        {
            doubt ??= prior.Analysis is { } analysis ? Doubt(analysis, "analysis") : null;
        }

        foreach (Notice? notice in (Notice?[])[doubt, solver.Schedule is null ? problem.MissingNotice : null])
        {
            if (notice is not null)
            {
                _notices.Add(notice);
            }
        }
    }

    private Notice? Doubt(LinearOperator<T> source, string role) => source.IsBuiltIn
        ? null
        : problem.Setups.Of(source).Once("adjoint", role, () => OperatorCheck.TestAdjoint(source, role));

    // A denoiser or a learned penalty follows the noise. If that is not known, a fit under total variation shows it.
    private Problem<T> WithNoise()
    {
        bool isNeeded = problem is { Noise: null, Term.OwnNoise: null }
            && problem.Priors.Any(prior => prior is { KnowsItsWeight: true, Weight: null });
        if (!isNeeded)
        {
            return problem;
        }

        Shape shape = problem.OnSignalSpace().Signal.Shape;
        Problem<T> plain = problem with { Priors = [Prior.L1(FiniteDifferences.Of<T>(shape))] };
        var objective = new Objective<T>(plain, solver.Lipschitz, cancellation);
        using var descent = new Descent<T>(solver.NoiseFinder, objective, progress);
        double noise = TwinSearch.Choose(solver.NoiseFinder, descent) * objective.Fidelity.NoiseUnit;
        return problem with { Noise = _parameters["noise"] = noise };
    }

    private Recovery<T> Conclude(Objective<T> objective, int iterations, bool converged, bool isSearched)
    {
        T[] x = objective.Estimate;
        for (int i = 0; i < objective.Priors.Length; i++)
        {
            objective.Priors[i].Prior.Finish(x);
            _parameters[objective.Priors.Length == 1 ? "weight" : $"weight{i + 1}"] = objective.Priors[i].Weight;
            objective.Priors[i].Prior.Describe(_parameters);
        }

        solver.Describe(objective, _parameters);
        if (problem.Term.OwnNoise is not null)
        {
            _parameters.Remove("noise");
        }
        else if (problem.Noise is double given && solver.Schedule is null)
        {
            _parameters["noise"] = given;
        }

        (double residual, StopReason reason) = Soundness.Judge(objective, solver, converged, _notices);
        if (isSearched && Light.FactorFor(objective) is > 1 and var light)
        {
            // The term lets a mean count dip slightly below zero, which must not grow with the rest.
            double least = objective.Fidelity.Measurement.IsIdentity ? 0 : double.NegativeInfinity;
            Vectors<T>.Scale(light, x, x);
            Vectors<T>.Clamp(x, least, double.PositiveInfinity);
            objective.Box?.Clamp(x);
            residual = objective.Fidelity.Residual(x);
        }

        if (reason == StopReason.IterationLimit)
        {
            _notices.Add(new("not-converged", $"Not converged after {iterations} iterations."));
        }

        bool isAmbiguous = solver.Schedule is null && Soundness.IsAmbiguous(objective);
        if (isAmbiguous)
        {
            _notices.Add(new(
                "not-unique", "The answer is not unique: the measurements and the priors leave some of it open."));
        }

        if (problem is { Noise: > 0, DataTerm.OwnNoise: not null })
        {
            _notices.Add(new("noise-ignored", "The noise level was not used: the data term has its own."));
        }

        var estimate = new NdArray<T>(objective.Domain.Shape, x, objective.Domain.IsComplex);
        return new(estimate, solver.Name, new(() => CosupportOf(estimate)))
        {
            StopReason = reason,
            Verdict = "Not verified: this solver seeks no exactly cosparse signal.",
            Tried = [solver.Name],
            Iterations = iterations,
            Residual = residual,
            IsAmbiguous = isAmbiguous,
            Parameters = _parameters,
            Notices = _notices,
        };
    }

    private IReadOnlyList<int> CosupportOf(NdArray<T> estimate) => !problem.HasOnlyAnalysisPriors
        ? []
        : new AnalysisRows<T>(estimate.IsComplex ? problem.Analysis.OnComplex() : problem.Analysis.OnReal())
            .AtPrecision(problem.Precision).ZerosOf(estimate.Values, ZeroShare).ToRows();
}
