using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The mean of GAMP's states since its variance last halved. At a high ω a coefficient near the threshold switches on
/// and off for ever, so x̂ circles with no fixed point. Its mean settles, and lies nearer the signal.
/// </summary>
internal sealed class TimeAverage(Gamp gamp, Branch data)
{
    // Over fewer checks than this, an overshoot and its return would pass for circling.
    private const int FewestChecks = 20;

    // x̂ is circling if it has come less far than this share of the path that it took.
    private const double MostHeadway = 0.3;

    private readonly double[] _first = new double[gamp.Estimate.Length];
    private double _firstVariance = double.PositiveInfinity;
    private double _path;
    private int _checks;

    public GampState Mean { get; } = GampState.Of(gamp, data);

    /// <summary>How far the last check moved the mean of x̂, as a share of its length.</summary>
    public double Change { get; private set; }

    public bool IsCircling =>
        _checks >= FewestChecks && Vectors<double>.Distance(_first, gamp.Smoothed) < MostHeadway * _path;

    /// <summary>Adds the state as it now stands.</summary>
    /// <param name="change">How far x̂ has moved since the last check, as a share of its length.</param>
    public void Check(double change)
    {
        double variance = Vectors<double>.Sum(gamp.Variance), length = Vectors<double>.Norm(gamp.Smoothed);
        _path += change * length;
        if (variance < 0.5 * _firstVariance)
        {
            (_firstVariance, _path, _checks) = (variance, 0, 0);
            gamp.Smoothed.CopyTo(_first);
        }

        double share = 1.0 / ++_checks;
        Change = share * Vectors<double>.Distance(Mean.Estimate, gamp.Smoothed) / length;
        Vectors<double>.Combine(share, gamp.Smoothed, 1 - share, Mean.Estimate, Mean.Estimate);
        Vectors<double>.Combine(share, gamp.Variance, 1 - share, Mean.Variance, Mean.Variance);
        Vectors<double>.Combine(share, data.Prediction, 1 - share, Mean.Prediction, Mean.Prediction);
    }
}
