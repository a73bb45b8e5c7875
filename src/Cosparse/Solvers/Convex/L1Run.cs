using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="AnalysisL1"/>: it picks the form of the problem from what the user gave.</summary>
internal sealed class L1Run<T>(AnalysisL1 options, Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Notice MostlyNoise = new(
        "mostly-noise",
        "Most of the data were taken for noise. They may be too few, or the analysis operator may not suit them.");

    private readonly Groups<T> _groups = options.IsIsotropic ? work.Rows.Isotropic : work.Rows.Singly;
    private readonly L1Limits _limits = new(
        options.Tolerance ?? L1Limits.ForOne(work).Tolerance,
        options.MaxIterations ?? L1Limits.ForOne(work).Iterations)
    {
        IsFirm = options.Tolerance is not null,
    };

    /// <summary>Whether to try no exact fit where noise is seen, for a caller that has looked for one.</summary>
    public bool SkipsExactFit { get; init; }

    public Answer<T> Solve()
    {
        if (options.Weight is null && work.Noise is null)
        {
            return Unguided();
        }

        if (WithoutPenalty() is { } flat)
        {
            return flat;
        }

        if (options.Weight is { } weight)
        {
            if (work.Noise > 0)
            {
                work.Warnings.Add(new(
                    "noise-ignored", "The noise level was not used: a weight takes precedence over it."));
            }

            return weight > 0
                ? Penalised(weight / work.WeightScale, new(work, _groups, PrimalDualIteration<T>.SmoothStart(work)))
                : Equality();
        }

        double noise = work.Noise!.Value, radius = work.BestFit.RadiusFor(noise);
        return (radius > 0 ? WithinRadius(radius) : Equality()).With("noise", noise * work.DataScale);
    }

    /// <summary>The penalised fit at the weight that cross-validation finds, whatever noise was given.</summary>
    public Answer<T> AtChosenWeight() => AtWeightOf(Search());

    /// <summary>From the data alone: an exact fit if they seem free of noise, or else the penalised one.</summary>
    public Answer<T> Unguided()
    {
        if (WithoutPenalty() is { } flat)
        {
            return flat;
        }

        if (work.BestFit.IsConfirmed && work.BoundsCheck.AllowsExactFit)
        {
            return Equality().With("noise", 0);
        }

        // Where M offers only its products, an exact fit of noisy data takes very long, so the search goes first.
        WeightSearch<T>? search = work.Equations.LeastLambda > 0 || SkipsExactFit ? Search() : null;
        Answer<T>? equality = work.BestFit.IsExact && search?.SeesNoise != true && work.BoundsCheck.AllowsExactFit
            ? Equality().With("noise", 0)
            : null;
        if (equality is { StopReason: StopReason.Exact })
        {
            return equality;
        }

        search ??= Search();
        if (equality is { StopReason: StopReason.Converged } && search.Accepts(equality.Estimate))
        {
            return equality;
        }

        return AtWeightOf(search);
    }

    private Answer<T> AtWeightOf(WeightSearch<T> search)
    {
        // At a weight too small to move the least-squares fit, the iteration would only chase its rounding.
        bool isLeastSquares = work.Equations.IsDetermined && !work.BestFit.IsExact && work.Bounds is null
            && work.Misfit(search.Solver.Estimate, work.BestFit.Data) < 0.01 * work.BestFit.Residual;
        Answer<T> answer = isLeastSquares ? Equality() : Penalised(search.Weight, search.Solver);
        answer = answer.With("noise", search.Noise * work.DataScale);
        return work.Misfit(answer.Estimate, work.Data) > 0.7 * Vectors<T>.Norm(work.Data)
            ? answer with { Warning = MostlyNoise }
            : answer;
    }

    private WeightSearch<T> Search() => options.IsIsotropic ? work.CrossValidation : new(work, _groups);

    // The best fit, if it has no penalty. It then solves every form, and an iteration would only chase its rounding.
    private Answer<T>? WithoutPenalty() =>
        work.Equations.LeastLambda == 0 && work.BestFit.Estimate.ToArray() is var x
        && work.Clamp(x) == 0 && work.Rows.ZerosOf(x).Count == work.Rows.Count
            ? EqualityL1<T>.Exactly(work, x, 0).With("weight", options.Weight ?? 0)
            : null;

    private Answer<T> Equality() => new EqualityL1<T>(work, _groups, _limits).Solve().With("weight", 0);

    private Answer<T> Penalised(double weight, PrimalDualIteration<T> solver)
    {
        bool converged = solver.Run(new(work.Data, weight), _limits);
        return _limits.Conclude<T>([.. solver.Estimate], converged, solver.Iterations)
            .With("weight", weight * work.WeightScale);
    }

    private Answer<T> WithinRadius(double radius)
    {
        var solver = new WeightedL1<T>(work, _groups, radius, _limits);
        bool converged = solver.Run([], _limits.Tolerance, _limits.Iterations);
        Answer<T> answer = _limits.Conclude<T>([.. solver.Estimate], converged, solver.Iterations);
        work.BestFit.Approach(answer.Estimate, radius);
        return double.IsFinite(solver.Weight) ? answer.With("weight", solver.Weight * work.WeightScale) : answer;
    }
}
