using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>GAMP set up for one problem, to be run to its end for one prior after another.</summary>
internal sealed class GrampaRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string Name = "grampa";

    // Iterations between looks at the state.
    private const int Stretch = 10;
    private const int MostSettling = 8;

    // With fewer measurements than this, none can be spared as a test, and GAMP's own predictions serve.
    private const int FewMeasurements = 1500;
    private const double HeldShare = 0.06;

    private readonly Grampa _options;
    private readonly Workspace<T> _work;
    private readonly LinearOperator<double> _measurement;
    private readonly Likelihood _likelihood;
    private readonly Branch _data;
    private readonly Branch _analysis;
    private readonly Gamp _gamp;
    private readonly AdaptiveDamping _damping;
    private readonly double _mostCooling;
    private int _iterations;

    public GrampaRun(Grampa options, Workspace<T> work)
    {
        (_options, _work, _measurement) = (options, work, Widened.Of(work.Measurement));
        _likelihood = Likelihoods.Of(work, options.IsMap);
        _data = MeanFreeBranch.For(_measurement, _likelihood, work.Random.Fork(5));

        // A user's estimator counts the rows as the user does.
        LinearOperator<double> analysis =
            Widened.Of(options.CoefficientEstimator is null ? work.Analysis : work.Rows.Unpadded);
        _analysis =
            new(analysis, analysis.Squared(), InWorkUnits(options.CoefficientEstimator) ?? new SoftThreshold(Rate));
        _gamp = new(work.Signal, [_data, _analysis], SignalPrior());
        _damping = new(_gamp);

        // The less the operators look like random matrices, the more slowly the variances must fall.
        _mostCooling = analysis.IsDense ? 1 : _measurement.Gram?.Signs is not null ? 0.25 : 0.06;
    }

    public bool IsSmall => _measurement.Range.Length < FewMeasurements;

    /// <summary>Whether an exactly cosparse signal might give these very data.</summary>
    public bool MayBeExact =>
        _work.Loss == Loss.Gaussian && _options.MeasurementEstimator is null && _work.Noise is null or 0
            && _work.BestFit.IsExact;

    // The MAP objective over the square of the workspace's scale, except that counts keep their likelihood as it is.
    private double Rate => (_options.Weight ?? 0) * (_likelihood.HasNoise ? 1 / _work.Scale : _work.Scale);

    /// <param name="omega">SNIPE's ω; null for the prior in the options.</param>
    /// <param name="noise">The noise level; null to learn it.</param>
    /// <param name="holdsOut">Whether to keep some measurements out, for the score.</param>
    public Outcome Solve(double? omega, double? noise, bool holdsOut = false)
    {
        bool[]? held = holdsOut ? HeldRows() : null;
        IScalarEstimator loss = InWorkUnits(_options.MeasurementEstimator) ?? _likelihood;
        _data.Estimator = held is null ? loss : new HeldOut(loss, held);
        _analysis.Estimator = omega is { } given ? new Snipe(given) : _analysis.Estimator;
        bool hasNoise = _likelihood.HasNoise && _options is { Weight: null, MeasurementEstimator: null };
        _likelihood.NoiseVariance = !_likelihood.HasNoise ? 0 : _options.Weight is not null ? 1 : noise * noise
            ?? 1e-2 * _likelihood.MeanSquare;

        (StopReason reason, T[]? exact) = Iterate(
            learnsNoise: hasNoise && noise is null,
            seeksExact: noise == 0 && omega is not null && MayBeExact
                && _options is { SignalEstimator: null, Support: null });
        var answer = new Answer<T>(Name, exact ?? InWorkingType(_gamp.Estimate, 1), reason, _iterations)
        {
            Variance = _options.IsMap ? null : exact is null ? InWorkingType(
                _gamp.Variance[.._work.Signal.Count],
                _work.Scale * _work.Scale * _work.Signal.Planes) : new T[_work.Signal.Count],
            Misfit = _work.Loss != Loss.Gaussian ? _likelihood.Misfit(Predicted()) : null,
            ZeroShare = exact is null ? 1e-3 : 0,
        }.With("damping", _damping.Damping);
        answer = omega is { } used ? answer.With("omega", used)
            : _options.Weight is { } weight ? answer.With("weight", weight)
            : answer;
        answer = hasNoise ? answer.With("noise", Math.Sqrt(_likelihood.NoiseVariance) * _work.Scale) : answer;
        var outcome = new Outcome(answer, _likelihood.Score(_data.Prediction, held));
        return outcome;
    }

    private static T[] InWorkingType(ReadOnlySpan<double> values, double factor) =>
        Array.ConvertAll(values.ToArray(), value => T.CreateSaturating(value == 0 ? 0 : value * factor));

    private (StopReason Reason, T[]? Exact) Iterate(bool learnsNoise, bool seeksExact)
    {
        (double[] previous, double variance) =
            StartingPoint.For(_measurement, _likelihood, _work.Random.Fork(6 + _iterations));
        _gamp.LeastVariance = _options.Weight is null
            ? 0
            : 0.01 * Math.Sqrt(variance / Math.Max(_work.Rows.SquaredNorm, double.Epsilon)) / Rate;
        _gamp.Start(previous, variance);
        _damping.Start();
        var debiasing = new Debiasing<T>(_work);
        int most = _options.MaxIterations ?? (IsSmall ? 6000 : 2000);
        for (int taken = 0, calm = 0; taken < most && !_damping.HasFailed;)
        {
            int count = Math.Min(Stretch, most - taken);
            (taken, _iterations) = (taken + count, _iterations + count);
            if (!_damping.Advance(count, _mostCooling, _work.Cancellation))
            {
                continue;
            }

            double[] predicted = Predicted();
            if (_likelihood is SignLikelihood && Vectors<double>.Norm(predicted) is > 0 and double length)
            {
                _gamp.Rescale(Math.Sqrt(predicted.Length) / length);
            }

            bool isNoiseSteady = !learnsNoise || _likelihood.LearnNoise(_data.Score, _data.Precision);

            double moved = Vectors<double>.Distance(previous, _gamp.Smoothed),
                change = moved == 0 ? 0 : moved / Vectors<double>.Norm(_gamp.Smoothed);
            _gamp.Smoothed.CopyTo(previous);
            _work.Report(Name, taken, Math.Log(change) / Math.Log(Tolerance));
            if (seeksExact && debiasing.IsDue(change) && InWorkingType(previous, 1) is var x
                && debiasing.TryExact(x, _work.Rows.ZerosOf(x, 3 * change)) is { } exact)
            {
                return (StopReason.Exact, exact);
            }

            calm = change <= (isNoiseSteady ? Tolerance : FinestTolerance) ? calm + 1 : 0;
            if (calm == 3)
            {
                SettleVariance();
                return (StopReason.Converged, null);
            }
        }

        return (_damping.HasFailed ? StopReason.Stalled : StopReason.IterationLimit, null);
    }

    // Slow cooling leaves the variance behind the estimate. Once that stands still, it can fall at full speed.
    private void SettleVariance()
    {
        double before = double.PositiveInfinity, now = Vectors<double>.Sum(_gamp.Variance);
        for (int stretch = 0; stretch < MostSettling && !_options.IsMap && now < 0.97 * before; stretch++)
        {
            _iterations += Stretch;
            _damping.Advance(Stretch, mostCooling: 1, _work.Cancellation);
            (before, now) = (now, Vectors<double>.Sum(_gamp.Variance));
        }
    }

    // A change far below what the noise causes is not worth waiting for. Damping makes every change smaller.
    private double Tolerance => Math.Max(
        FinestTolerance,
        _options.IsMap ? 0 : 0.5 * _damping.Damping * Math.Min(
            _damping.Damping, _mostCooling) * Math.Min(0.1, Math.Sqrt(_likelihood.NoiseShare)));

    private double FinestTolerance => _damping.Damping * Math.Max(1e-7, 10 * Vectors<T>.Epsilon);

    private double[] Predicted()
    {
        double[] predicted = new double[_measurement.Range.Length];
        _measurement.Apply(_gamp.Estimate, predicted);
        return predicted;
    }

    private bool[] HeldRows()
    {
        SeededRandom random = _work.Random.Fork(7);
        return [.. Enumerable.Range(0, _measurement.Range.Count).Select(_ => random.NextDouble() < HeldShare)];
    }

    private IScalarEstimator? InWorkUnits(IScalarEstimator? estimator) =>
        estimator is null || _work.Scale == 1 ? estimator : new InUnits(estimator, _work.Scale);

    private IScalarEstimator? SignalPrior()
    {
        IScalarEstimator? prior = InWorkUnits(_options.SignalEstimator)
            ?? (_work.Bounds is { } bounds ? new Within(bounds.Lower, bounds.Upper, _options.IsMap) : null);
        return _options.Support is not { } support ? prior
            : _work.Signal.Fits(support.Shape) ? new ZeroOutside(support, prior)
            : throw new InvalidInputException(
                $"The support has the shape {support.Shape}, but the signal has {_work.Signal.Shape}.");
    }

    /// <summary>An answer, and how badly it predicts measurements that it did not see.</summary>
    internal sealed record Outcome(Answer<T> Answer, double Score);
}
