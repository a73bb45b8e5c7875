using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Tells whether a run of GAMP has diverged, and keeps its best sound estimate. The steps alone cannot show that: x may
/// run away slowly, and SNIPE lets go of large coefficients, so that x can come to rest wherever it was thrown.
/// </summary>
internal sealed class DivergenceWatch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Predictions this many times worse than both zero's and the start's are wild. An overshoot passes in a few checks.
    private const double WildMisfit = 3;
    private const int MostWildChecks = 10;

    // x is far out at this many standard deviations from its start. An ill-conditioned M can put the true x there,
    // but not at this many times the ‖Ωx‖₁ of a smooth fit.
    private const double FarDeviations = 10;
    private const double WildPenalty = 30;

    private readonly GampModel<T> _model;
    private readonly double[] _start;
    private readonly double _wildMisfit;
    private readonly double _farDistance;
    private double _leastMisfit;
    private int _wildChecks;

    /// <summary>Begins to watch a run that stands at its start.</summary>
    public DivergenceWatch(GampModel<T> model)
    {
        (_model, _start) = (model, [.. model.Gamp.Estimate]);
        Best = GampState.Of(model.Gamp, model.Data);
        if (model.Work.Bounds is { } bounds)
        {
            Vectors<double>.Clamp(Best.Estimate, bounds.Lower, bounds.Upper);
        }

        _leastMisfit = model.Likelihood.Misfit(model.Predicted(Best.Estimate));
        _farDistance = FarDeviations * Math.Sqrt(model.Gamp.WidestStart * _start.Length);

        // A user's estimator may rightly take Mx far from y.
        _wildMisfit = model.Options is { SignalEstimator: null, MeasurementEstimator: null }
            ? BlowUp.MostMisfit(WildMisfit, _leastMisfit, Vectors<double>.Norm(model.Likelihood.Data))
            : double.MaxValue;
    }

    /// <summary>The state that has predicted y best, of those that were not far out.</summary>
    public GampState Best { get; }

    /// <summary>Whether the predictions have been wild for too long to come back.</summary>
    public bool IsHopeless => _wildChecks >= MostWildChecks;

    private bool IsFarOut => !(Vectors<double>.Distance(_model.Gamp.Estimate, _start) <= _farDistance);

    /// <summary>Takes note of the run as it now stands.</summary>
    public void Check()
    {
        double misfit = _model.Likelihood.Misfit(_model.Data.Prediction);
        _wildChecks = misfit <= _wildMisfit ? 0 : _wildChecks + 1;
        if (misfit < _leastMisfit && !IsFarOut)
        {
            _leastMisfit = misfit;
            _model.Gamp.Estimate.CopyTo(Best.Estimate);
            _model.Gamp.Variance.CopyTo(Best.Variance);
            _model.Data.Prediction.CopyTo(Best.Prediction);
        }
    }

    /// <summary>Whether the estimate at which the run ended is no answer at all.</summary>
    public bool HasDiverged() =>
        !(_model.Likelihood.Misfit(_model.Predicted(_model.Gamp.Estimate)) <= _wildMisfit)
        || (IsFarOut && _wildMisfit < double.MaxValue && _model.Work.Loss is Loss.Gaussian or Loss.Poisson
            && PenaltyOf([.. _model.Gamp.Estimate]) > WildPenalty * PenaltyOf(_model.SmoothStart()));

    private double PenaltyOf(double[] x) =>
        _model.Work.Rows.PenaltyOf(Array.ConvertAll(x, T.CreateSaturating), _model.Work.Rows.Singly);
}
