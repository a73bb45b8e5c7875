using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The estimation step of a pursuit that trims its cosupport: minimise ‖Ω_Λ·x‖ subject to the data, and tell whether
/// the coefficients on Λ have vanished.
/// </summary>
internal sealed class CosupportFit<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Once the coefficients on Λ have nearly vanished, others of up to this many times their size are taken as zeros.
    private const double Margin = 5;
    private const double LateShare = 1e-4;

    private readonly Workspace<T> _work;
    private readonly double _radius;
    private readonly IEstimation<T> _fit;
    private readonly Debiasing<T> _debiasing;
    private readonly Aligned<T> _magnitudes;
    private readonly Aligned<T> _remaining;
    private T[]? _exact;

    /// <param name="work">The problem.</param>
    /// <param name="noise">The noise level, which sets how closely the data are met.</param>
    /// <param name="estimation">Makes the solver for a given radius round the data.</param>
    public CosupportFit(Workspace<T> work, double noise, Func<double, IEstimation<T>> estimation)
    {
        (_work, _radius, _debiasing) = (work, work.BestFit.RadiusFor(noise), new(work));
        (_fit, _magnitudes, _remaining) =
            (estimation(_radius), new(work.Rows.Singly.Count), new(work.Rows.Singly.Count));
    }

    public ReadOnlySpan<T> Estimate => _exact ?? _fit.Estimate;

    /// <summary>|Ωx| for each padded row.</summary>
    public ReadOnlySpan<T> Magnitudes => _magnitudes;

    /// <summary>The same, but zero outside the cosupport.</summary>
    public ReadOnlySpan<T> Remaining => _remaining;

    /// <summary>The largest coefficient on the cosupport.</summary>
    public double Largest { get; private set; }

    /// <summary>The size below which a coefficient counts as zero.</summary>
    public double ZeroLevel { get; private set; } = double.NaN;

    /// <summary>Whether no smaller cosupport would change the estimate.</summary>
    public bool IsSettled => HasVanished || _fit.IsConstraintInactive || (_radius == 0 && _work.Equations.IsDetermined);

    private bool HasVanished => _exact is not null || !(Largest > ZeroLevel);

    public void Update(Cosupport<T> cosupport)
    {
        _fit.Approach(cosupport.Weights);
        Project(cosupport);
        ZeroLevel = double.IsNaN(ZeroLevel) ? _work.Rows.ZeroLevel(_magnitudes, _fit.Estimate) : ZeroLevel;

        // Rows that were removed in error slow conjugate gradients down. The solution is the same with them back in.
        double share = Largest / _work.Rows.ReferenceMagnitude(_magnitudes, _fit.Estimate);
        if (_radius == 0 && !_fit.IsPrecise && _debiasing.IsDue(share))
        {
            // The error on those rows may lag far behind, so a late try looks first halfway to the largest, in ratio.
            _exact = (share < LateShare ? TryDebiasing(Math.Sqrt(share)) : null) ?? TryDebiasing(Margin * share);
        }
    }

    /// <summary>
    /// Settles on the estimate if its own zeros show it to be exact. An ℓ1 estimate can be, long before the last
    /// coefficients that are not zero have left the cosupport.
    /// </summary>
    public void SettleIfExact()
    {
        // Any vertex of the linear programme has the fewest zeros, so only more are worth a factorisation.
        if (!IsSettled && _fit.IsPrecise && _work.Rows.ZerosOf(_fit.Estimate) is var zeros
            && zeros.Count > _work.FewestRows)
        {
            _exact = _debiasing.TryExact(_fit.Estimate, zeros);
        }
    }

    /// <summary>
    /// Polishes the estimate, and says whether it is exact or only fits because the cosupport is too small.
    /// </summary>
    public Answer<T> Conclude(string solver, Cosupport<T> cosupport, StopReason reason, int iterations)
    {
        if (_exact is null && (reason != StopReason.CosupportExhausted || _fit.IsPrecise))
        {
            reason = _fit.Polish(cosupport.Weights) ? reason : StopReason.IterationLimit;
            Project(cosupport);
            if (_radius == 0 && HasVanished && !Exactness.IsClear(_work, _fit.Estimate))
            {
                _exact = TryDebiasing(Math.Sqrt(_work.Rows.Tolerance));
            }
        }

        T[] estimate = [.. Estimate];
        if (_radius > 0)
        {
            _work.BestFit.Approach(estimate, _radius);
        }
        else if (IsSettled)
        {
            cosupport = _work.Rows.ZerosOf(estimate);
            bool isForced = reason == StopReason.CosparsityReached
                || _work.Equations.IsDetermined
                || cosupport.Count == _work.Rows.Count;
            reason = Exactness.Holds(_work, estimate) ? StopReason.Exact
                : isForced ? reason
                : StopReason.CosupportExhausted;
        }

        var answer = new Answer<T>(solver, estimate, reason, iterations) { Cosupport = cosupport };
        return answer.With("cosparsity", cosupport.Count);
    }

    // Takes the coefficients below this share of the largest for zeros.
    private T[]? TryDebiasing(double share) =>
        _work.Rows.ZerosOf(_fit.Estimate, share) is var zeros && Exactness.Holds(_work, zeros)
            ? _debiasing.TryFrom(_fit.Estimate, zeros)
            : null;

    private void Project(Cosupport<T> cosupport)
    {
        _work.Rows.Singly.Lengths(_fit.Coefficients, _magnitudes);
        _magnitudes.Span.CopyTo(_remaining);
        cosupport.Restrict(_remaining);
        Largest = Vectors<T>.MaxAbs(_remaining);
    }
}
