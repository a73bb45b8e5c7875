using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="GreedyAnalysisPursuit"/>.</summary>
internal sealed class GapRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A large problem removes a row for every so many equations, or for every so many rows removed before.
    private const int EquationsForEachRow = 8;

    private readonly GreedyAnalysisPursuit _options;
    private readonly Workspace<T> _work;
    private readonly double _noise;
    private readonly ConstrainedFit<T> _fit;
    private readonly Cosupport<T> _cosupport;
    private readonly Aligned<T> _magnitudes;
    private readonly int _equations;
    private readonly int _fewestRows;
    private T[]? _previous;
    private double _zeroLevel;
    private double _largest;
    private int _steps;

    public GapRun(GreedyAnalysisPursuit options, Workspace<T> work, double noise)
    {
        if (options.Cosparsity > work.Rows.Count)
        {
            throw new InvalidInputException(
                $"The cosparsity {options.Cosparsity} exceeds the {work.Rows.Count} rows of the analysis operator.");
        }

        (_options, _work, _noise) = (options, work, noise);
        _fit = new(work, work.BestFit.RadiusFor(noise));
        (_cosupport, _magnitudes) = (work.Rows.All(), new(work.Rows.Singly.Count));
        int planes = work.Analysis.Range.Planes, freedom = work.Signal.Length - work.Geometry.Rank;
        _equations = work.Geometry.Rank / planes;
        _fewestRows = Math.Max(options.Cosparsity ?? 0, (freedom + planes - 1) / planes);
    }

    /// <summary>Give up after removing this many rows, for a caller that has another solver to try.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    private int Removed => _work.Rows.Count - _cosupport.Count;

    private bool RemovesMany => _options is { SelectionFactor: null, RowsPerStep: null } && !_work.Geometry.IsDirect;

    public Answer<T> Solve()
    {
        UpdateSolution();
        _zeroLevel = _work.Rows.ZeroLevel(_magnitudes, _fit.Estimate);
        StopReason? reason;
        while ((reason = ReasonToStop()) is null)
        {
            int[] largest = FindLargestEntries();
            _cosupport.Remove(largest);
            UpdateSolution();
            _work.Report("GAP", ++_steps, Removed / (double)_equations);
        }

        return Conclude(reason.Value);
    }

    private void UpdateSolution()
    {
        _previous = _options.StaticTolerance is null || _zeroLevel == 0 ? null : [.. _fit.Estimate];
        _fit.Approach(_cosupport.Weights);
        Project();

        // A rough solve cannot show coefficients as small as the zero level.
        if (_largest > _zeroLevel / 100 && _largest < 100 * _zeroLevel)
        {
            _fit.Polish(_cosupport.Weights);
            Project();
        }
    }

    private void Project()
    {
        _work.Rows.Singly.Lengths(_fit.Coefficients, _magnitudes);
        _cosupport.Restrict(_magnitudes);
        _largest = Vectors<T>.MaxAbs(_magnitudes);
    }

    private int[] FindLargestEntries()
    {
        int count = _options.RowsPerStep
            ?? (RemovesMany ? Math.Max(1, Math.Max(_equations, Removed) / EquationsForEachRow)
                : _options.SelectionFactor is null ? 1 : int.MaxValue);
        double level = Math.Max(_zeroLevel, Math.BitDecrement((_options.SelectionFactor ?? 0) * _largest));
        return AnalysisRows<T>.LargestAbove(_magnitudes, level, Math.Min(count, _cosupport.Count - _fewestRows));
    }

    private StopReason? ReasonToStop() =>
        !(_largest > _zeroLevel) || _fit.HasRoom || IsStatic() ? StopReason.Converged
        : _cosupport.Count <= _options.Cosparsity ? StopReason.CosparsityReached
        : _cosupport.Count <= _fewestRows || Removed >= MostRows ? StopReason.CosupportExhausted
        : null;

    private bool IsStatic() =>
        (_noise == 0 && _work.Geometry.IsDetermined)
        || (_previous is not null
            && Vectors<T>.Distance(_previous, _fit.Estimate) <= _options.StaticTolerance * Vectors<T>.Norm(_previous));

    private Answer<T> Conclude(StopReason reason)
    {
        bool isPolished = reason == StopReason.CosupportExhausted && Removed >= MostRows || _fit.Polish(_cosupport.Weights);
        Project();
        T[] estimate = _fit.Finish();
        Cosupport<T> cosupport = _cosupport;
        if (_noise == 0 && (_largest <= _zeroLevel || _work.Geometry.IsDetermined))
        {
            // Rows that were removed in error are zero after all.
            cosupport = _work.Rows.ZerosOf(estimate);
            reason = Exactness.Holds(_work, cosupport) ? StopReason.Exact
                : reason == StopReason.CosparsityReached || _steps == 0 ? reason
                : StopReason.CosupportExhausted;
        }
        else if (!isPolished && reason != StopReason.CosupportExhausted)
        {
            reason = StopReason.IterationLimit;
        }

        var parameters = new Dictionary<string, double> { ["noise"] = _noise * _work.Scale, ["cosparsity"] = cosupport.Count };
        if (_options.SelectionFactor is { } factor)
        {
            parameters["selectionFactor"] = factor;
        }

        if (_options.SelectionFactor is null || _options.RowsPerStep is not null)
        {
            parameters["rowsPerStep"] = _options.RowsPerStep ?? (RemovesMany ? Math.Max(1, _equations / EquationsForEachRow) : 1);
        }

        return new("gap", estimate, reason, _steps) { Cosupport = cosupport, Parameters = parameters };
    }
}
