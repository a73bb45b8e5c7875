using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="IterativeCosupportDetection"/> at a known noise level.</summary>
/// <remarks>
/// Song, Ren, Lai and Meng, "Sparse Analysis Recovery via Iterative Cosupport Detection Estimation", Algorithms 1
/// and 2, with q = 1 for ICDE-L1 and q = 2 for ICDE-L2:
/// <code>
/// x ← argmin ‖Ω_Λ·x‖_q  subject to  ‖y − Mx‖ ≤ ε
/// τ ← β·max over Λ of |Ωx|
/// Λ ← { i : |Ωx|ᵢ &lt; τ },  among all rows, and no fewer than d − m
/// </code>
/// </remarks>
internal sealed class IcdeRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly IterativeCosupportDetection _options;
    private readonly Workspace<T> _work;
    private readonly double _noise;
    private readonly double _beta;
    private readonly CosupportFit<T> _fit;
    private readonly Tracer<T>? _tracer;
    private Cosupport<T> _cosupport;
    private int _steps;

    public IcdeRun(IterativeCosupportDetection options, Workspace<T> work, double noise)
    {
        (_options, _work, _noise, _cosupport) = (options, work, noise, work.Rows.All());
        _beta = options.Beta ?? (work.Equations.IsDirect ? 0.9 : IsL1 ? 0.7 : 0.5);
        _tracer = options.Truth is null ? null : new(work, options.Truth);
        _fit = new(work, noise, radius => IsL1
            ? new WeightedL1<T>(work, work.Rows.Singly, radius, L1Limits.For(work) with { Stage = Name })
            : new ConstrainedFit<T>(work, radius));
    }

    private bool IsL1 => _options.Penalty == Penalty.L1;

    private string Name => IsL1 ? "icde-l1" : "icde-l2";

    private int MostSteps =>
        _options.MaxIterations ?? Math.Max(300, _work.Equations.IsDirect ? 2 * _work.Rows.Count : 0);

    public Answer<T> Solve()
    {
        _cosupport = FirstCosupport();
        Estimate();
        StopReason? reason;
        while ((reason = ReasonToStop()) is null)
        {
            _cosupport = Detect([.. _fit.Magnitudes]);
            Estimate();
        }

        Answer<T> answer = _fit.Conclude(Name, _cosupport, reason.Value, _steps)
            .With("noise", _noise * _work.DataScale)
            .With("beta", _options.Detection is null ? _beta : null);
        return answer with { Trace = _tracer?.Steps ?? [] };
    }

    // ICDE-L2 starts from zero, where its gradient step gives Mᵀy. After that the data are met, and the step is idle.
    private Cosupport<T> FirstCosupport()
    {
        if (IsL1)
        {
            return _cosupport;
        }

        var back = new T[_work.Signal.Length];
        _work.Measurement.ApplyAdjoint(_work.Data, back);
        return Detect(_work.Rows.MagnitudesOf(back));
    }

    private Cosupport<T> Detect(T[] magnitudes)
    {
        if (_options.Detection is { } rule)
        {
            bool[] marked = _work.Rows.Unpad(_cosupport.ToFlags(), flag => flag);
            rule(_work.Rows.Unpad(magnitudes, double.CreateTruncating), marked);
            return _work.Rows.Marked(marked);
        }

        T[] remaining = [.. magnitudes];
        _cosupport.Restrict(remaining);
        double threshold = Math.Max(0, Math.BitDecrement(_beta * Vectors<T>.MaxAbs(remaining)));
        int kept = _work.Rows.Count - AnalysisRows<T>.Above(magnitudes, threshold).Length;
        return _work.Rows.Smallest(magnitudes, Math.Min(Math.Max(kept, _work.FewestRows), _work.Rows.Count));
    }

    private void Estimate()
    {
        _fit.Update(_cosupport);
        if (IsL1)
        {
            _fit.SettleIfExact();
        }

        _tracer?.Record(_fit.Estimate);
        double removed = _work.Rows.Count - _cosupport.Count;
        _work.Report(Name, ++_steps, removed / _work.Equations.Rank, _fit.Estimate);
    }

    private StopReason? ReasonToStop() =>
        _fit.IsSettled ? StopReason.Converged
        : _cosupport.Count <= _work.FewestRows ? StopReason.CosupportExhausted
        : _steps >= MostSteps ? StopReason.IterationLimit
        : null;
}
