using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>A problem as GAMP sees it: equation (9) of Borgerding et al. It serves one run after another.</summary>
internal sealed class GampModel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // With fewer measurements than this, none can be spared as a test, and GAMP's own predictions serve.
    private const int FewMeasurements = 1500;

    // The noise is learned from a start at this share of y's power.
    private const double FirstNoiseShare = 1e-2;

    // A run that goes on from another gives x this share of the variance that the errors in predicting y imply. Much
    // more forgets what was found, and much less leaves x frozen.
    private const double ResumedShare = 0.15;

    // A user's start may fit y and still be wrong where M does not see. It keeps this share of a blind one's variance.
    private const double LeastDoubt = 1e-3;

    private readonly Branch _analysis;
    private readonly double[]? _givenStart;

    // The MAP form's answer is the same at any noise variance, but its steps suit only one near the power of y, less
    // what M's dominant directions add to that.
    private readonly double _mapNoise = 1;

    public GampModel(Grampa options, Workspace<T> work)
    {
        (Options, Work, Measurement) = (options, work, Widened.Of(work.Measurement));
        Likelihood = Likelihoods.Of(work, options.IsMap);
        Data = MeanFreeBranch.For(Measurement, Likelihood, work.Random.Fork(5));
        if (options.Weight is not null && work.Loss == Loss.Gaussian && Data is MeanFreeBranch split)
        {
            double[] rest = [.. Likelihood.Data];
            split.Fit(new double[work.Signal.Length], rest);
            double share = Vectors<double>.Dot(rest, rest) / (rest.Length * Likelihood.MeanSquare);
            _mapNoise = share > 0 ? share : 1;
        }

        // A user's estimator counts the rows as the user does, without padding.
        IScalarEstimator? given = InWorkUnits(options.CoefficientEstimator, work.Scale * work.AnalysisUnit);
        LinearOperator<double> analysis = Widened.Of(given is null ? work.Analysis : work.Rows.Unpadded);
        _analysis = new(analysis, analysis.Squared(), given ?? new SoftThreshold(Rate));
        Gamp = new(work.Signal, [Data, _analysis], SignalPrior());
        Damping = new(Gamp, options.Damping);
        _givenStart = work.Start is { } start ? StartingPoint.InWorkUnits(start, work) : null;

        // The less the operators look like random matrices, the more slowly the variances must fall.
        FirstVarianceDamping = analysis.IsDense ? 1 : Measurement.Gram?.Signs is not null ? 0.25 : 0.06;
        if (work.Noise is not null && !HasNoiseLevel)
        {
            work.Warnings.Add(new(
                "noise-ignored", "The noise level was not used: this loss, or the weight, takes its place."));
        }
    }

    public Grampa Options { get; }

    public Workspace<T> Work { get; }

    /// <summary>M, in the double precision that GAMP's variances need.</summary>
    public LinearOperator<double> Measurement { get; }

    public Likelihood Likelihood { get; }

    /// <summary>M's branch.</summary>
    public Branch Data { get; }

    public Gamp Gamp { get; }

    public AdaptiveDamping Damping { get; }

    /// <summary>The share of a fresh variance of x that an iteration takes until x has calmed down.</summary>
    public double FirstVarianceDamping { get; }

    public bool IsSmall => Measurement.Range.Length < FewMeasurements;

    /// <summary>Whether the loss has a noise level that is given or learned.</summary>
    public bool HasNoiseLevel => Likelihood.HasNoise && Options is { Weight: null, MeasurementEstimator: null };

    /// <summary>Whether an exactly cosparse signal might give these very data.</summary>
    public bool MayBeExact =>
        Work is { Loss: Loss.Gaussian, Noise: null or 0 } && Options.MeasurementEstimator is null
            && Work.BestFit.IsExact;

    /// <summary>
    /// Whether a signal that is zero on a cosupport and within the bounds meets all that is known of x.
    /// </summary>
    public bool CanDebias =>
        Options is { SignalEstimator: null, Support: null, CoefficientEstimator: null, Weight: null };

    // The MAP objective is divided by the noise variance and the squared scale. Counts keep their likelihood as it is.
    private double Rate => (Options.Weight ?? 0)
        * (Likelihood.HasNoise ? 1 / (Work.WeightScale * _mapNoise) : Work.Scale * Work.AnalysisUnit);

    /// <summary>Sets up a run and takes it to its start.</summary>
    /// <param name="omega">SNIPE's ω; null for the prior in the options.</param>
    /// <param name="noise">The noise level; null if it is to be learned.</param>
    /// <param name="held">The measurements to keep out, if any.</param>
    /// <param name="random">For a start that needs a guess.</param>
    /// <param name="earlier">A run to go on from, if any.</param>
    public void Start(double? omega, double? noise, bool[]? held, SeededRandom random, GampOutcome<T>? earlier)
    {
        IScalarEstimator loss = InWorkUnits(Options.MeasurementEstimator, Work.DataScale) ?? Likelihood;
        Data.Estimator = held is null ? loss : new HeldOut(loss, held);
        _analysis.Estimator = omega is { } given ? new Snipe(given) : _analysis.Estimator;
        double told = noise * noise ?? earlier?.NoiseVariance
            ?? (FirstNoiseShare * StartingPoint.PowerOf(Measurement, Likelihood));
        Likelihood.NoiseVariance = !Likelihood.HasNoise ? 0 : Options.Weight is null ? told : _mapNoise;

        (double[] guess, double variance) = StartingPoint.For(Measurement, Likelihood, SmoothStart, random);
        variance = Math.Max(variance, FitDominant(guess));
        if (Options.Weight is not null)
        {
            // Thresholds of a hundredth of x's spread keep flat regions from freezing before they are in place.
            Gamp.LeastVariance = 0.01 * Math.Sqrt(variance / Math.Max(Work.Rows.SquaredNorm, double.Epsilon)) / Rate;
        }

        (double[] start, double doubt) =
            earlier is not null ? Resumed(earlier, variance)
            : _givenStart is not null ? Given([.. _givenStart], variance)
            : (guess, variance);
        Gamp.Start(start, doubt, variance);
        Damping.Start();
    }

    /// <summary>M·x.</summary>
    public double[] Predicted(ReadOnlySpan<double> x)
    {
        double[] predicted = new double[Measurement.Range.Length];
        Measurement.Apply(x, predicted);
        return predicted;
    }

    /// <summary>A smooth signal that roughly fits y.</summary>
    public double[] SmoothStart() => Array.ConvertAll(PrimalDualIteration<T>.SmoothStart(Work), double.CreateChecked);

    // Returns the variance that the guess is left with, or zero if M has no directions that y fixes by itself.
    private double FitDominant(double[] guess)
    {
        if (Data is not MeanFreeBranch split || Work.Loss is not (Loss.Gaussian or Loss.Poisson))
        {
            return 0;
        }

        double[] misfit = Predicted(guess);
        Vectors<double>.Subtract(Likelihood.Data, misfit, misfit);
        return split.Fit(guess, misfit);
    }

    private (double[] Start, double Variance) Given(double[] start, double blindVariance)
    {
        double seen = Math.Max(FitDominant(start), StartingPoint.VarianceOf(start, Measurement, Likelihood));
        return (start, Math.Max(seen, LeastDoubt * blindVariance));
    }

    private (double[] Start, double Variance) Resumed(GampOutcome<T> earlier, double most)
    {
        double implied = earlier.Score * Measurement.Range.Length / Measurement.HutchinsonTrace();
        return (
            Array.ConvertAll(earlier.Answer.Estimate, double.CreateChecked),
            implied > 0 ? Math.Min(ResumedShare * implied, most) : most);
    }

    private static IScalarEstimator? InWorkUnits(IScalarEstimator? estimator, double unit) =>
        estimator is null || unit == 1 ? estimator : new InUnits(estimator, unit);

    private IScalarEstimator? SignalPrior()
    {
        // Bounds clip in both forms. Their MMSE estimator would push a background off the bound, and make GAMP so sure
        // of it that it never came back.
        IScalarEstimator? prior = InWorkUnits(Options.SignalEstimator, Work.Scale)
            ?? (Work.Bounds is { } bounds ? new Within(bounds.Lower, bounds.Upper, isMap: true) : null);
        if (Options.Support is not { } support)
        {
            return prior;
        }

        return Work.Signal.Fits(support.Shape)
            ? new ZeroOutside(support, prior)
            : throw new InvalidInputException(
                $"The support has the shape {support.Shape}, but the signal has {Work.Signal.Shape}.");
    }
}
