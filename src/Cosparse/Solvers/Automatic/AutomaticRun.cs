using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="AutomaticSolver"/>: it tries stages in turn, and keeps the best answer.</summary>
internal sealed class AutomaticRun<T>(Workspace<T> work, List<string> tried)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A fit that leaves less of the data than this share may have missed small steps, and not noise.
    private const double FaintRemainder = 3e-3;

    private readonly Triage<T> _triage = new(work);
    private Answer<T>? _exact;
    private WeightSearch<T>? _search;

    private Candidate<T>? Best => _triage.Candidates.MinBy(candidate => candidate.Freedom);

    private Stages<T> Stages => new(work, () => Best!.Answer.Estimate);

    public Answer<T> Solve()
    {
        if (work.Loss != Loss.Gaussian)
        {
            return Run(new(Grampa.Name, () => new Grampa().Run(work))) with { Tried = tried };
        }

        // The stages take the data for exact, and what they say of that is not for the user.
        int known = work.Warnings.Count;
        Search();
        work.Warnings.RemoveRange(known, work.Warnings.Count - known);
        Answer<T>? nearMiss = _exact is null && Best is { IsNearMiss: true } best ? best.Answer : null;
        Answer<T> answer = _exact ?? (work.Noise == 0
            ? Noiseless(nearMiss)
            : new NoisyRun<T>(work, tried).Solve(nearMiss, skipsExactFit: _search is not null));
        return Refined(Verification.Verify(work, answer)) with { Tried = tried };
    }

    /// <summary>The answer of a run that was cut short.</summary>
    public Answer<T> BestSoFar()
    {
        Answer<T> answer = _exact ?? (Best is { } best && (_search is null || best.IsNearMiss) ? best.Answer
            : _search is not null ? new("l1", [.. _search.Solver.Estimate], default, _search.Solver.Iterations)
            : new(tried.LastOrDefault("l1"), work.Latest?.Invoke() ?? work.BackProjection(), default, 0));
        return answer with { StopReason = StopReason.TimeLimit, Tried = tried };
    }

    // Looks for an exact answer, for as long as one seems likely.
    private void Search()
    {
        if (NoisyRun<T>.RulesOutExact(work))
        {
            return;
        }

        if ((!work.BestFit.IsExact && !_triage.HasFaintNoise()) || Ends(Stages.First()) || work.Equations.IsDetermined)
        {
            return;
        }

        // The second try costs less than telling whether the data are noisy, but is wasted if they are.
        bool isOver = (!_triage.IsPromising() && IsNoisy()) || Ends(Stages.Second());
        if (!isOver && !IsNoisy() && !_triage.IsCompressible())
        {
            Ends(Stages.Thorough());
        }
    }

    // Told that the data are exact: the near miss if its cosupport predicts them better than ℓ1 does, and otherwise ℓ1.
    private Answer<T> Noiseless(Answer<T>? nearMiss)
    {
        Answer<T> answer =
            nearMiss is not null && !work.Equations.SeesEntries && Refit<T>.Of(work, nearMiss.Estimate) is { } refit
            && refit.Score < work.CrossValidation.Best.Score
                ? nearMiss with { StopReason = StopReason.Converged, Cosupport = refit.Zeros }
                : Run(new("l1", new L1Run<T>(new(), work).Solve));
        bool isGuess = answer.StopReason != StopReason.Exact && work.Equations.Rank < work.Signal.Length;
        return isGuess ? answer with { Warning = NoisyRun<T>.Approximate } : answer;
    }

    // Steps that are too small to show beside the largest look like rounding, or like faint noise.
    private Answer<T> Refined(Answer<T> answer)
    {
        if (answer.Cosupport is not { } cosupport || !work.BestFit.IsExact || work.Noise > 0
            || answer.Verdict is { LeavesData: false })
        {
            return answer;
        }

        bool isFaint = answer.Verdict is not null
            || work.LeastSquaresOn(cosupport).Fit(work.Data, answer.Estimate.ToArray())
                < FaintRemainder * Vectors<T>.Norm(work.Data);
        return (isFaint ? Refinement.Of(work, answer, rest => new AutomaticRun<T>(rest, tried).QuickSearch()) : null)
            ?? answer;
    }

    private Answer<T>? QuickSearch() =>
        work.BestFit.IsExact && (Ends(Stages.First()) || (_triage.IsPromising() && Ends(Stages.Second())))
            ? _exact
            : null;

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
        tried.Add(stage.Name);
        return stage.Solve();
    }
}
