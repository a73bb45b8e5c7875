using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Says when a run of GAMP has settled. Given the user's ε, that is R13 of Borgerding et al.,
/// ‖x̂(t) − x̂(t + 1)‖ / ‖x̂(t + 1)‖ &lt; ε. Otherwise x̂, or its mean if it circles, must stand still for a while.
/// </summary>
internal sealed class GampStopRule<T>(GampModel<T> model)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // So many checks in a row must show no change.
    private const int CalmChecks = 3;

    private readonly double? _given = model.Options.Tolerance;
    private readonly double[] _atLastIteration = [.. model.Gamp.Estimate];
    private readonly double[] _atLastCheck = [.. model.Gamp.Smoothed];
    private readonly TimeAverage _average = new(model.Gamp, model.Data);
    private bool _meetsGiven;
    private int _calmChecks;

    public bool IsMet => _calmChecks >= CalmChecks;

    /// <summary>The mean of the states, if that stands for the run since x̂ circles.</summary>
    public GampState? Mean { get; private set; }

    // Damping makes every change smaller, so the tolerances shrink with it.
    private double FinestTolerance => model.Damping.Damping * Math.Max(1e-7, 10 * Vectors<T>.Epsilon);

    /// <summary>The change between checks that counts as none: far below what the noise causes.</summary>
    public double Tolerance(double varianceDamping)
    {
        double noiseShare = model.Options.IsMap
            ? 0
            : Math.Min(0.1, Math.Sqrt(model.Likelihood.NoiseShare / model.Data.TellingShare(model.Gamp.Smoothed)));
        double rate = model.Damping.Damping * Math.Min(model.Damping.Damping, varianceDamping);
        return Math.Max(FinestTolerance, 0.5 * rate * noiseShare);
    }

    /// <summary>Whether the iteration just taken meets the user's ε.</summary>
    public bool MeetsGiven() =>
        _meetsGiven = _given is not null && Update(_atLastIteration, model.Gamp.Estimate) < _given;

    /// <summary>How far x has moved since this was last asked, as a share of its length.</summary>
    public double Change() => Update(_atLastCheck, model.Gamp.Smoothed);

    /// <summary>Takes note of the change since the last check.</summary>
    public void Check(double change, double varianceDamping, bool isNoiseSteady)
    {
        if (_given is not null)
        {
            _calmChecks = _meetsGiven && (isNoiseSteady || change <= FinestTolerance) ? CalmChecks : 0;
            return;
        }

        double tolerance = isNoiseSteady ? Tolerance(varianceDamping) : FinestTolerance;
        _average.Check(change);
        Mean = change > tolerance && !model.Options.IsMap && _average.IsCircling ? _average.Mean : null;
        _calmChecks = (Mean is null ? change : _average.Change) <= tolerance ? _calmChecks + 1 : 0;
    }

    // Brings a copy up to date, and returns its relative change.
    private static double Update(double[] copy, ReadOnlySpan<double> now)
    {
        double moved = Vectors<double>.Distance(copy, now);
        now.CopyTo(copy);
        return moved == 0 ? 0 : moved / Vectors<double>.Norm(copy);
    }
}
