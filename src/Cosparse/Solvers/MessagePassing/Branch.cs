using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// One operator of GAMP's stack with its estimator: M with the loss, or Ω with the prior on its coefficients. It holds
/// the output side of the paper's Table 1, steps R2 to R7.
/// </summary>
internal class Branch
{
    // Keeps the variance of a row of zeros from dividing by zero; its square and its inverse's are still finite.
    private const double LeastVariance = 1e-100;

    private readonly LinearOperator<double> _operator;
    private readonly LinearOperator<double> _squared;
    private readonly Aligned<double> _prediction;
    private readonly Aligned<double> _variance;
    private readonly Aligned<double> _score;
    private readonly Aligned<double> _precision;

    public Branch(LinearOperator<double> source, LinearOperator<double> squared, IScalarEstimator estimator)
    {
        (_operator, _squared, Estimator) = (source, squared, estimator);
        int length = source.Range.Length;
        (_prediction, _variance, _score, _precision) = (new(length), new(length), new(length), new(length));
    }

    public IScalarEstimator Estimator { get; set; }

    /// <summary>p̂: what the other rows predict of each row. It is a leave-one-out estimate.</summary>
    public ReadOnlySpan<double> Prediction => _prediction;

    /// <summary>νᵖ, the variance of that prediction.</summary>
    public ReadOnlySpan<double> Variance => _variance;

    /// <summary>ŝ, the scaled residual of each row: (ẑ − p̂)/νᵖ.</summary>
    public ReadOnlySpan<double> Score => _score;

    /// <summary>νˢ, the variance of ŝ, which is the precision that the row gives x.</summary>
    public ReadOnlySpan<double> Precision => _precision;

    /// <summary>What carries over from one iteration to the next, with the power of x's unit that each is in.</summary>
    public virtual (Aligned<double> Values, int Power)[] State => [(_variance, 2), (_score, -1), (_precision, -2)];

    /// <summary>Starts the branch's own unknowns, if it has any, from a guess at x.</summary>
    public virtual void Start(ReadOnlySpan<double> x)
    {
    }

    /// <summary>Makes an estimate of x agree with the branch's own unknowns.</summary>
    public virtual void Reconcile(Span<double> x)
    {
    }

    /// <summary>The share of the power of A·x that shows how precisely the rows fix x.</summary>
    public virtual double TellingShare(ReadOnlySpan<double> x) => 1;

    /// <summary>Steps R2 to R7.</summary>
    public void Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> variance, double damping)
    {
        using var mean = new Scratch<double>(_prediction.Length);
        using var spread = new Scratch<double>(_prediction.Length);
        Predict(x, variance, damping, mean.Span, spread.Span);
        EstimatorJob.ShareBetweenPlanes(_operator.Range, spread.Span);
        EstimatorJob.Share(new Steps(this, mean.Span, spread.Span, damping), _operator.Range);
    }

    /// <summary>Adds Aᵀ·ŝ and |A|²ᵀ·νˢ, the sums of steps R9 and R10.</summary>
    public virtual void AddTo(Span<double> gradient, Span<double> precision, double damping)
    {
        using var term = new Scratch<double>(gradient.Length);
        _operator.ApplyAdjoint(_score, term.Span);
        Vectors<double>.AddScaled(1, term.Span, gradient);
        _squared.ApplyAdjoint(_precision, term.Span);
        Vectors<double>.AddScaled(1, term.Span, precision);
    }

    /// <summary>A·x and |A|²·νˣ.</summary>
    protected virtual void Predict(
        ReadOnlySpan<double> x, ReadOnlySpan<double> variance, double damping, Span<double> mean, Span<double> spread)
    {
        _operator.Apply(x, mean);
        _squared.Apply(variance, spread);
    }

    // All three steps on one block while it is in the cache, since they are bound by memory on a large stack.
    private readonly ref struct Steps(Branch branch, Span<double> mean, Span<double> spread, double damping) : IJob
    {
        private readonly Span<double> _mean = mean;
        private readonly Span<double> _spread = spread;

        public void Run(int block)
        {
            int count = branch._operator.Range.Count;
            (int first, int length) = EstimatorJob.RangeOf(block, count);
            for (int start = first; start < _mean.Length; start += count)
            {
                Elementwise.For<double, Correct>(length, new(new(branch, _mean, _spread, start, length), damping));
            }

            new EstimatorJob(branch.Estimator, count, _mean, _spread).Run(block);
            for (int start = first; start < _mean.Length; start += count)
            {
                Elementwise.For<double, Update>(length, new(new(branch, _mean, _spread, start, length), damping));
            }
        }
    }

    private readonly ref struct Rows(Branch branch, Span<double> mean, Span<double> spread, int start, int length)
    {
        public readonly ref double Mean = ref At(mean, start, length);
        public readonly ref double Spread = ref At(spread, start, length);
        public readonly ref double Prediction = ref At(branch._prediction, start, length);
        public readonly ref double Variance = ref At(branch._variance, start, length);
        public readonly ref double Score = ref At(branch._score, start, length);
        public readonly ref double Precision = ref At(branch._precision, start, length);

        private static ref double At(Span<double> values, int start, int length) =>
            ref Vectors<double>.First(values.Slice(start, length), length);
    }

    // R2 and R3: the damped variance, and the prediction with the Onsager correction.
    private readonly ref struct Correct(Rows rows, double damping) : IStep<double>
    {
        private readonly Rows _rows = rows;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV variance = Lanes.Damp(damping, TV.Load(in _rows.Spread, i), TV.Load(in _rows.Variance, i));
            TV prediction = TV.Load(in _rows.Mean, i) - (variance * TV.Load(in _rows.Score, i));
            variance.Store(ref _rows.Variance, i);
            prediction.Store(ref _rows.Prediction, i);
            TV.Max(variance, TV.Create(LeastVariance)).Store(ref _rows.Spread, i);
            prediction.Store(ref _rows.Mean, i);
            return default;
        }
    }

    // R6 and R7. A row with no variance, such as padding, says nothing of x.
    private readonly ref struct Update(Rows rows, double damping) : IStep<double>
    {
        private readonly Rows _rows = rows;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV one = TV.Create(1), variance = TV.Load(in _rows.Variance, i);
            TV inverse = TV.WhereGreater(variance, TV.Create(LeastVariance), one / variance);
            TV score = (TV.Load(in _rows.Mean, i) - TV.Load(in _rows.Prediction, i)) * inverse;
            TV precision = (one - (TV.Load(in _rows.Spread, i) * inverse)) * inverse;
            Lanes.Damp(damping, score, TV.Load(in _rows.Score, i)).Store(ref _rows.Score, i);
            Lanes.Damp(damping, precision, TV.Load(in _rows.Precision, i)).Store(ref _rows.Precision, i);
            return default;
        }
    }
}
