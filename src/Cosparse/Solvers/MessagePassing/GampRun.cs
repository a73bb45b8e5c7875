using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of GAMP to its end, with one prior. It learns the noise level if that is null.</summary>
internal sealed class GampRun<T>(GampModel<T> model, double? omega, double? noise, bool[]? held = null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Iterations between checks at the state.
    private const int CheckInterval = 10;

    // The move between checks, in standard deviations of x, at which the variance falls at the right rate.
    private const double CalmDrift = 0.05;

    // At most so many checks after the end let the variance settle.
    private const int SettlingChecks = 8;

    private readonly Workspace<T> _work = model.Work;
    private readonly Gamp _gamp = model.Gamp;
    private readonly Likelihood _likelihood = model.Likelihood;
    private readonly AdaptiveDamping _damping = model.Damping;
    private readonly Debiasing<T> _debiasing = new(model.Work);
    private double _varianceDamping = model.FirstVarianceDamping;
    private T[]? _exact;
    private int _iterations;

    /// <summary>Runs from the usual start, or from where an earlier run ended.</summary>
    public GampOutcome<T> Solve(SeededRandom random, GampOutcome<T>? earlier = null)
    {
        model.Start(omega, noise, held, random, earlier);
        _work.Latest = () => InWorkingType(_gamp.Estimate);
        int most = model.Options.MaxIterations ?? MostIterations(isResumed: earlier is not null);
        (DivergenceWatch<T> watch, GampStopRule<T> rule) = (new(model), new(model));
        StopReason reason = Iterate(most, watch, rule);
        if (reason == StopReason.Converged && rule.Mean is null && model.Options is { IsMap: false, Tolerance: null })
        {
            SettleVariance(most, rule);
        }

        return reason == StopReason.Diverged || (reason != StopReason.Exact && watch.HasDiverged())
            ? Conclude(StopReason.Diverged, watch.Best)
            : Conclude(reason, rule.Mean ?? GampState.Of(_gamp, model.Data));
    }

    private static T[] InWorkingType(ReadOnlySpan<double> values, double factor = 1) =>
        Array.ConvertAll(values.ToArray(), value => T.CreateSaturating(value == 0 ? 0 : value * factor));

    // A run that goes on from another settles soon, if it does at all.
    private int MostIterations(bool isResumed) => model.IsSmall ? (isResumed ? 600 : 6000) : (isResumed ? 300 : 2000);

    private StopReason Iterate(int most, DivergenceWatch<T> watch, GampStopRule<T> rule)
    {
        while (!rule.IsMet)
        {
            if (_damping.HasFailed || watch.IsHopeless)
            {
                return StopReason.Diverged;
            }

            if (_iterations == most)
            {
                return StopReason.IterationLimit;
            }

            if (!Advance(Math.Min(CheckInterval, most - _iterations), _varianceDamping, rule))
            {
                continue;
            }

            watch.Check();
            bool isNoiseSteady = noise is not null || !model.HasNoiseLevel
                || _likelihood.LearnNoise(model.Data.Score, model.Data.Precision);
            double change = rule.Change();
            AdaptVarianceDamping(change);
            _work.Report(Grampa.Name, _iterations, Math.Log(change) / Math.Log(rule.Tolerance(_varianceDamping)));
            if ((_exact = TryExact(change)) is not null)
            {
                return StopReason.Exact;
            }

            rule.Check(change, _varianceDamping, isNoiseSteady);
        }

        return StopReason.Converged;
    }

    private bool Advance(int iterations, double mostVarianceDamping, GampStopRule<T> rule)
    {
        bool isSound = _damping.Advance(iterations, mostVarianceDamping, isDone: () =>
        {
            _work.Cancellation.ThrowIfCancellationRequested();
            _iterations++;
            return rule.MeetsGiven();
        });

        // Neither signs nor SNIPE hold a scale, which would otherwise drift.
        if (_likelihood is SignLikelihood
            && Vectors<double>.Norm(model.Predicted(_gamp.Estimate)) is > 0 and double length)
        {
            _gamp.Rescale(Math.Sqrt(_likelihood.Data.Length) / length);
        }

        return isSound;
    }

    // The variance may fall faster once x moves little beside its own uncertainty, and so keeps up with it.
    private void AdaptVarianceDamping(double change)
    {
        double drift = change * Vectors<double>.Norm(_gamp.Smoothed) / Math.Sqrt(Vectors<double>.Sum(_gamp.Variance));
        double factor = drift > 0 ? Math.Clamp(Math.Sqrt(CalmDrift / drift), 0.5, 1.5) : 1;
        _varianceDamping = Math.Max(model.FirstVarianceDamping, Math.Min(factor * _varianceDamping, _damping.Damping));
    }

    private T[]? TryExact(double change)
    {
        if (noise != 0 || !model.MayBeExact || !model.CanDebias || !_debiasing.IsDue(change))
        {
            return null;
        }

        T[] x = InWorkingType(_gamp.Smoothed);
        return _debiasing.TryExact(x, _work.Rows.ZerosOf(x, 3 * change));
    }

    // Strong damping leaves the variance behind the estimate. Once that stands still, it can fall at full speed.
    private void SettleVariance(int most, GampStopRule<T> rule)
    {
        double before = double.PositiveInfinity, now = Vectors<double>.Sum(_gamp.Variance);
        int last = Math.Min(most, _iterations + (SettlingChecks * CheckInterval));
        while (_iterations + CheckInterval <= last && now < 0.97 * before && !_damping.HasFailed)
        {
            Advance(CheckInterval, mostVarianceDamping: 1, rule);
            (before, now) = (now, Vectors<double>.Sum(_gamp.Variance));
        }
    }

    private GampOutcome<T> Conclude(StopReason reason, GampState state)
    {
        if (reason == StopReason.Converged && !_gamp.HasPrior)
        {
            model.Data.Reconcile(state.Estimate);
        }

        double toVariance = _exact is null ? _work.Scale * _work.Scale * _work.Signal.Planes : 0;
        Answer<T> answer = new Answer<T>(Grampa.Name, _exact ?? InWorkingType(state.Estimate), reason, _iterations)
        {
            Variance =
                model.Options.IsMap ? null : InWorkingType(state.Variance.AsSpan(0, _work.Signal.Count), toVariance),
            Misfit = _work.Loss == Loss.Gaussian ? null : _likelihood.Misfit(model.Predicted(state.Estimate)),
            ZeroShare = _exact is null ? 1e-3 : 0,
            Warning = reason != StopReason.Diverged ? null : BlowUp.Warning(
                "This is its best sound estimate. " +
                (model.Options.Damping is null ? "Try another solver." : "Try another damping, or leave it out.")),
        }
            .With("omega", omega)
            .With("weight", model.Options.Weight)
            .With("noise", model.HasNoiseLevel ? Math.Sqrt(_likelihood.NoiseVariance) * _work.DataScale : null)
            .With("damping", _damping.Damping);
        double[] errors = _likelihood.SquaredErrors(state.Prediction);
        double[] tested = held is null ? errors : [.. errors.Where((_, i) => held[i % held.Length])];
        return new(answer, errors, tested, _likelihood.NoiseVariance);
    }
}
