using Cosparse.Numerics;
using Cosparse.Operators;
namespace Cosparse.Solvers;

/// <summary>
/// M's branch when a few directions dwarf the rest, as in a matrix whose mean is not zero; GAMP diverges on those.
/// M is split into the rest plus Σ u·vᵀ. Each t = vᵀx becomes an unknown of its own, tied to x by one more row, so
/// that the messages see only entries of a usual size (after Vila et al., "Adaptive Damping and Mean Removal for the
/// Generalized Approximate Message Passing Algorithm").
/// </summary>
internal sealed class MeanFreeBranch : Branch
{
    private const int PowerSteps = 12;

    // A complex mean takes two real directions. They count if their squared gain is this many times the next one's.
    private const int MostDirections = 2;
    private const double Dominance = 4;

    private readonly Direction[] _directions;
    private readonly double _meanGainOfRest;

    private MeanFreeBranch(
        LinearOperator<double> rest, LinearOperator<double> squared, IScalarEstimator estimator, Direction[] directions)
        : base(rest, squared, estimator) =>
        (_directions, _meanGainOfRest) = (directions, rest.HutchinsonTrace() / rest.Domain.Count);

    public override (Aligned<double> Values, int Power)[] State =>
        [.. base.State, .. _directions.SelectMany(direction => direction.State)];

    /// <summary>The branch for M, with its dominant directions split off if it has any.</summary>
    public static Branch For(LinearOperator<double> measurement, IScalarEstimator estimator, SeededRandom random)
    {
        List<Direction> found = [];
        while (measurement.Gram is null && found.Count <= MostDirections)
        {
            found.Add(Leading(Without(measurement, [.. found]), random));
        }

        Direction[] dominant = [.. found.Where(
            direction => direction.SquaredGain > Dominance * found[^1].SquaredGain
                && found[^1].SquaredGain > 1e-20 * found[0].SquaredGain)];
        if (dominant.Length == 0)
        {
            return new(measurement, measurement.Squared(), estimator);
        }

        LinearOperator<double> rest = Without(measurement, dominant);
        if (!measurement.IsDense)
        {
            return new MeanFreeBranch(rest, rest.Squared(), estimator, dominant);
        }

        Matrix<double> entries = measurement.ToMatrix().Clone();
        for (int row = 0; row < entries.Rows; row++)
        {
            Array.ForEach(
                dominant,
                direction => Vectors<double>.AddScaled(-direction.Left[row], direction.Right, entries.Row(row)));
        }

        return new MeanFreeBranch(
            rest, new SquaredEntries<double>(rest.Domain, rest.Range, entries), estimator, dominant);
    }

    /// <summary>Moves a guess along each v until it explains y along that u, which nothing else could.</summary>
    /// <param name="guess">The guess at x.</param>
    /// <param name="misfit">y − M·guess, before and after.</param>
    /// <returns>The variance of the guess's error that the rest of the misfit implies.</returns>
    public double Fit(Span<double> guess, Span<double> misfit)
    {
        foreach (Direction direction in _directions)
        {
            double step = Vectors<double>.Dot(direction.Left, misfit) / direction.SquaredGain;
            Vectors<double>.AddScaled(step, direction.Right, guess);
            Vectors<double>.AddScaled(-step, direction.Left, misfit);
        }

        return _meanGainOfRest > 0 ? Vectors<double>.Dot(misfit, misfit) / (_meanGainOfRest * guess.Length) : 0;
    }

    // A t that started at zero would miss y by all of the mean's part, and that misfit would throw x far off.
    public override void Start(ReadOnlySpan<double> x)
    {
        foreach (Direction direction in _directions)
        {
            direction.Start(x);
        }
    }

    // A gap between vᵀx and t that is nothing beside x's error would still dwarf the noise in y − M·x.
    public override void Reconcile(Span<double> x)
    {
        foreach (Direction direction in _directions)
        {
            Vectors<double>.AddScaled(direction.Value - Vectors<double>.Dot(direction.Right, x), direction.Right, x);
        }
    }

    // The dominant directions swamp M·x, but fix only their own t.
    public override double TellingShare(ReadOnlySpan<double> x)
    {
        double rest = _meanGainOfRest * Vectors<double>.Dot(x, x);
        double whole = rest + _directions.Sum(direction => direction.SquaredGain * direction.Value * direction.Value);
        return rest > 0 ? rest / whole : 1;
    }

    public override void AddTo(Span<double> gradient, Span<double> precision, double damping)
    {
        base.AddTo(gradient, precision, damping);
        foreach (Direction direction in _directions)
        {
            direction.Update(Score, Precision, damping);
            Vectors<double>.AddScaled(direction.Score, direction.Right, gradient);
            Vectors<double>.AddScaled(direction.Precision, direction.RightSquared, precision);
        }
    }

    protected override void Predict(
        ReadOnlySpan<double> x, ReadOnlySpan<double> variance, double damping, Span<double> mean, Span<double> spread)
    {
        base.Predict(x, variance, damping, mean, spread);
        foreach (Direction direction in _directions)
        {
            direction.Tie(x, variance, damping);
            Vectors<double>.AddScaled(direction.Value, direction.Left, mean);
            Vectors<double>.AddScaled(direction.Variance, direction.LeftSquared, spread);
        }
    }

    private static DelegateOperator<double> Without(LinearOperator<double> source, Direction[] directions) => new(
        source.Domain,
        source.Range,
        (x, result) =>
        {
            source.Apply(x, result);
            foreach (Direction direction in directions)
            {
                Vectors<double>.AddScaled(-Vectors<double>.Dot(direction.Right, x), direction.Left, result);
            }
        },
        (y, result) =>
        {
            source.ApplyAdjoint(y, result);
            foreach (Direction direction in directions)
            {
                Vectors<double>.AddScaled(-Vectors<double>.Dot(direction.Left, y), direction.Right, result);
            }
        });

    private static Direction Leading(LinearOperator<double> source, SeededRandom random)
    {
        double[] right = random.Gaussian<double>(source.Domain.Length), left = new double[source.Range.Length];
        source.PowerIterate(right, PowerSteps);
        source.Apply(right, left);
        return new(left, right);
    }

    /// <summary>One u·vᵀ, with the unknown t and the row vᵀx − t = 0, which follow Table 1 as scalars.</summary>
    private sealed class Direction(double[] left, double[] right)
    {
        private readonly Aligned<double> _values = new(2);
        private readonly Aligned<double> _variances = new(2);
        private readonly Aligned<double> _score = new(1);
        private readonly Aligned<double> _precision = new(1);

        public double[] Left => left;

        public double[] Right => right;

        public double[] LeftSquared { get; } = Array.ConvertAll(left, value => value * value);

        public double[] RightSquared { get; } = Array.ConvertAll(right, value => value * value);

        public double SquaredGain => LeftSquared.Sum();

        public (Aligned<double>, int)[] State => [(_values, 1), (_variances, 2), (_score, -1), (_precision, -2)];

        public ref double Value => ref _values[0];

        public ref double Variance => ref _variances[0];

        public ref double Score => ref _score[0];

        public ref double Precision => ref _precision[0];

        private ref double Smoothed => ref _values[1];

        private ref double RowVariance => ref _variances[1];

        public void Start(ReadOnlySpan<double> x) => Value = Smoothed = Vectors<double>.Dot(right, x);

        public void Tie(ReadOnlySpan<double> x, ReadOnlySpan<double> variance, double damping)
        {
            RowVariance += damping * (Vectors<double>.Dot(RightSquared, variance) + Variance - RowVariance);
            double prediction = Vectors<double>.Dot(right, x) - Value - (RowVariance * Score);
            Score += damping * ((-prediction / RowVariance) - Score);
            Precision += damping * ((1 / RowVariance) - Precision);
        }

        public void Update(ReadOnlySpan<double> scores, ReadOnlySpan<double> precisions, double damping)
        {
            Smoothed += damping * (Value - Smoothed);
            Variance += damping
                * ((1 / (Math.Max(0, Vectors<double>.Dot(LeftSquared, precisions)) + Precision)) - Variance);
            Value = Smoothed + (Variance * (Vectors<double>.Dot(left, scores) - Score));
        }
    }
}
