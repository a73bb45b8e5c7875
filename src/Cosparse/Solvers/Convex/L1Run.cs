using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="AnalysisL1"/>: it picks the form of the problem from what the user gave.</summary>
internal sealed class L1Run<T>(AnalysisL1 options, Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Groups<T> _groups = options.IsAnisotropic ? work.Rows.Singly : work.Rows.Isotropic;

    // Small problems can afford more digits than a picture shows.
    private readonly L1Limits _limits = new(
        options.Tolerance ?? Math.Max(work.Geometry.IsDirect ? 1e-5 : 1e-3, 1000 * Vectors<T>.Epsilon),
        options.MaxIterations ?? (work.Geometry.IsDirect ? 50_000 : 5000));

    public Answer<T> Solve()
    {
        if (options.Weight is { } weight)
        {
            return weight > 0 ? Regularised(new(work.Data, Weight: weight / work.Scale)) : Equality();
        }

        if (work.Noise is { } noise)
        {
            double radius = work.BestFit.RadiusFor(noise);
            return (radius > 0 ? Regularised(new(work.BestFit.Data, Radius: radius)) : Equality()).With("noise", noise * work.Scale);
        }

        Answer<T>? equality = work.BestFit.IsExact ? Equality().With("noise", 0) : null;
        if (equality is { StopReason: StopReason.Exact })
        {
            return equality;
        }

        var search = new WeightSearch<T>(work, _groups);
        return equality is { StopReason: StopReason.Converged } && !search.SeesNoise
            ? equality
            : Regularised(new(work.Data, search.Weight), search.Solver).With("noise", search.Noise * work.Scale);
    }

    private Answer<T> Equality() => new EqualityL1<T>(work, _groups, _limits).Solve().With("weight", 0);

    private Answer<T> Regularised(DataTerm<T> term, PrimalDual<T>? solver = null)
    {
        solver ??= new(work, _groups, PrimalDual<T>.SmoothStart(work));
        bool converged = solver.Run(term, _limits.Tolerance, _limits.Iterations, L1Limits.Stage);
        T[] x = [.. solver.Estimate];
        if (term.Radius > 0)
        {
            work.BestFit.Approach(x, term.Radius);
        }

        // A radius that holds a signal with no penalty at all answers to no weight.
        Answer<T> answer = _limits.Conclude(x, converged, solver.Iterations);
        return double.IsFinite(solver.WeightOf(term)) ? answer.With("weight", solver.WeightOf(term) * work.Scale) : answer;
    }
}
