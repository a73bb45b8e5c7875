using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="GreedyAnalysisPursuit"/> at a known noise level.</summary>
/// <remarks>
/// Nam, Davies, Elad and Gribonval, "The Cosparse Analysis Model and Algorithms", Figure 5. From Λ = all rows:
/// <code>
/// x ← argmin ‖Ω_Λ·x‖₂  subject to  ‖y − Mx‖ ≤ ε
/// Γ ← { i ∈ Λ : |Ωx|ᵢ ≥ t·max over Λ of |Ωx| },  or a set number of the largest
/// Λ ← Λ \ Γ
/// </code>
/// </remarks>
internal sealed class GapRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A large problem removes a row for every so many equations, or for every so many rows removed before.
    private const int EquationsForEachRow = 16;

    private readonly GreedyAnalysisPursuit _options;
    private readonly Workspace<T> _work;
    private readonly double _noise;
    private readonly CosupportFit<T> _fit;
    private readonly Cosupport<T> _cosupport;
    private readonly int _fewestRows;
    private T[]? _previous;
    private int _steps;

    public GapRun(GreedyAnalysisPursuit options, Workspace<T> work, double noise)
    {
        (_options, _work, _noise, _cosupport) = (options, work, noise, work.Rows.All());
        if (options.Cosparsity is { } cosparsity)
        {
            CosparsityLimits.Check(work, cosparsity);
        }

        _fit = new(work, noise, radius => new ConstrainedFit<T>(work, radius));
        _fewestRows = Math.Max(options.Cosparsity ?? 0, work.FewestRows);
    }

    /// <summary>Give up after removing this many rows, for a caller that has another solver to try.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    private int Removed => _work.Rows.Count - _cosupport.Count;

    private int Equations => _work.Equations.Rank / _work.Analysis.Range.Planes;

    private int? RowsAtFirst => _options switch
    {
        { RowsPerStep: { } rows } => rows,
        { SelectionFactor: not null } => null,
        _ => _work.Equations.IsDirect ? 1
            : Math.Max(1, Math.Min(Equations, _work.Rows.Count / 4) / EquationsForEachRow),
    };

    public Answer<T> Solve()
    {
        UpdateSolution();
        StopReason? reason;
        while ((reason = ReasonToStop()) is null)
        {
            int[] largest = FindLargestEntries();
            _cosupport.Remove(largest);
            UpdateSolution();
            _work.Report("GAP", ++_steps, Removed / (double)Equations, _fit.Estimate);
        }

        return _fit.Conclude("gap", _cosupport, reason.Value, _steps)
            .With("noise", _noise * _work.DataScale)
            .With("selectionFactor", _options.SelectionFactor)
            .With("rowsPerStep", RowsAtFirst);
    }

    private void UpdateSolution()
    {
        _previous = _options.StaticTolerance is null || Removed == 0 ? null : [.. _fit.Estimate];
        _fit.Update(_cosupport);
    }

    private int[] FindLargestEntries()
    {
        bool grows = _options is { RowsPerStep: null, SelectionFactor: null } && !_work.Equations.IsDirect;
        int count = Math.Max(RowsAtFirst ?? int.MaxValue, grows ? Removed / EquationsForEachRow : 0);
        double level = Math.Max(_fit.ZeroLevel, Math.BitDecrement((_options.SelectionFactor ?? 0) * _fit.Largest));
        return AnalysisRows<T>.LargestAbove(_fit.Remaining, level, Math.Min(count, _cosupport.Count - _fewestRows));
    }

    private StopReason? ReasonToStop() =>
        _fit.IsSettled || IsStatic() ? StopReason.Converged
        : _cosupport.Count <= _options.Cosparsity ? StopReason.CosparsityReached
        : _cosupport.Count <= _fewestRows || Removed >= MostRows ? StopReason.CosupportExhausted
        : null;

    private bool IsStatic() =>
        _previous is not null
        && Vectors<T>.Distance(_previous, _fit.Estimate) <= _options.StaticTolerance * Vectors<T>.Norm(_previous);
}
