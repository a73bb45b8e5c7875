using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="AutomaticSolver"/>: it tries stages in turn, and keeps the best answer.</summary>
internal sealed class AutomaticRun<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly List<string> _tried = [];
    private readonly Triage<T> _triage = new(work);
    private Answer<T>? _exact;
    private WeightSearch<T>? _search;

    private Candidate<T>? Best => _triage.Candidates.MinBy(candidate => candidate.Freedom);

    public Answer<T> Solve()
    {
        Answer<T> answer = work.Loss != Loss.Gaussian
            ? Run(new(Grampa.Name, () => new Grampa().Run(work)))
            : Search() ?? Run(new("l1", new L1Run<T>(new(), work) { SkipsExactFit = _search is not null }.Solve));
        return answer with { Tried = _tried };
    }

    /// <summary>The answer of a run that was cut short.</summary>
    public Answer<T> BestSoFar()
    {
        Answer<T> answer = Best is { } best && (_search is null || best.IsNearMiss) ? best.Answer
            : _search is not null ? new("l1", [.. _search.Solver.Estimate], default, _search.Solver.Iterations)
            : new(_tried.LastOrDefault("l1"), work.Latest?.Invoke() ?? BackProjection(), default, 0);
        return answer with { StopReason = StopReason.TimeLimit, Tried = _tried };
    }

    // An exact answer, or a near miss that ℓ1 would not match; null if there is neither.
    private Answer<T>? Search()
    {
        if (work.Noise > 0 || (!work.BestFit.IsExact && !_triage.HasFaintNoise()))
        {
            return null;
        }

        var stages = new Stages<T>(work, () => Best!.Answer.Estimate);
        if (Ends(stages.First()) || work.Geometry.IsDetermined)
        {
            return _exact;
        }

        // The second try costs less than telling whether the data are noisy, but is wasted if they are.
        bool isOver = (!_triage.IsPromising() && IsNoisy()) || Ends(stages.Second());
        if (!isOver && !IsNoisy() && !_triage.IsCompressible())
        {
            Ends(stages.Thorough());
        }

        return _exact ?? NearMiss();
    }

    // The best answer, fitted anew on its near zeros, if that predicts unseen measurements better than ℓ1 does.
    private Answer<T>? NearMiss()
    {
        if (Best is not { IsNearMiss: true } best || _triage.SeesEntries
            || Refit<T>.Of(work, best.Answer.Estimate) is not { } refit
            || refit.PredictionError >= work.CrossValidation.PredictionError)
        {
            return null;
        }

        Answer<T> answer = work.Noise == 0 ? best.Answer
            : new Answer<T>(best.Answer.Solver, refit.Estimate, default, best.Answer.Iterations)
                .With("weight", work.CrossValidation.Weight * work.Scale)
                .With("noise", refit.Noise * work.Scale);
        return answer with { StopReason = StopReason.Converged, Cosupport = refit.Zeros };
    }

    private bool IsNoisy()
    {
        _search = work.CrossValidation;
        return _triage.IsNoisy();
    }

    // Whether these stages end the search: with an exact answer, or with proof that the bounds allow none.
    private bool Ends(IEnumerable<Stage<T>> stages)
    {
        foreach (Stage<T> stage in stages.TakeWhile(_ => !_triage.IsHopeless()))
        {
            Answer<T> answer = Run(stage);
            if (answer.StopReason == StopReason.Exact)
            {
                _exact = work.BoundsCheck.Admits(answer.Estimate) ? answer : null;
                return true;
            }

            if (work.BestFit.IsExact && !work.BoundsCheck.AllowsExactFit)
            {
                return true;
            }

            _triage.Candidates.Add(new(work, answer));
        }

        return false;
    }

    private Answer<T> Run(Stage<T> stage)
    {
        _tried.Add(stage.Name);
        return stage.Solve();
    }

    // The multiple of Mᵀy that fits best.
    private T[] BackProjection()
    {
        T[] x = new T[work.Signal.Length], image = new T[work.Data.Length];
        work.Measurement.ApplyAdjoint(work.Data, x);
        work.Measurement.Apply(x, image);
        double squared = Vectors<T>.Dot(image, image);
        Vectors<T>.Scale(squared > 0 ? Vectors<T>.Dot(x, x) / squared : 0, x, x);
        return x;
    }
}
