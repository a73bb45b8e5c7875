using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;
namespace Cosparse.Solvers;

/// <summary>
/// Damped GAMP on a stack of branches: Table 1 of Borgerding et al. This holds the input side, R8 to R12.
/// </summary>
/// <remarks>
/// Rangan, "Generalized Approximate Message Passing for Estimation with Random Linear Mixing", as damped in Borgerding,
/// Schniter, Vila and Rangan, "Generalized Approximate Message Passing for Cosparse Analysis Compressive Sensing".
/// A = [M; Ω], |A|² holds its squared entries, F and G are the estimators of Ax and of x, and a ⇐ b stands for
/// a ← β·b + (1 − β)·a.
/// <code>
/// νᵖ ⇐ |A|²·νˣ                               R2
/// p̂  ← A·x̂ − νᵖ·ŝ                            R3, with the Onsager correction
/// νᶻ ← νᵖ·F′(p̂, νᵖ),   ẑ ← F(p̂, νᵖ)          R4, R5
/// νˢ ⇐ (1 − νᶻ/νᵖ)/νᵖ,  ŝ ⇐ (ẑ − p̂)/νᵖ       R6, R7
/// x̃  ⇐ x̂                                     R8
/// νʳ ⇐ 1 / (|A|²ᵀ·νˢ)                        R9
/// r̂  ← x̃ + νʳ·Aᵀ·ŝ                           R10
/// νˣ ← νʳ·G′(r̂, νʳ),   x̂ ← G(r̂, νʳ)          R11, R12
/// </code>
/// R9 has a damping of its own. Rows that close loops, as differences do, make GAMP sure of itself too soon: the
/// variance falls to zero and freezes x short of the data. Damping it more mends that, and moves no fixed point.
/// </remarks>
internal sealed class Gamp
{
    // SNIPE's slope can exceed 1, so a precision can come out near or below zero. A fresh variance is kept below this
    // many times the last, and this many times the first.
    private const double MostGrowth = 4;
    private const double MostSinceStart = 10;

    private readonly Space _signal;
    private readonly Branch[] _branches;
    private readonly IScalarEstimator? _prior;
    private readonly Aligned<double> _x;
    private readonly Aligned<double> _variance;
    private readonly Aligned<double> _smoothed;
    private readonly Aligned<double> _stepSize;

    public Gamp(Space signal, Branch[] branches, IScalarEstimator? prior)
    {
        (_signal, _branches, _prior) = (signal, branches, prior);
        (_x, _variance, _smoothed, _stepSize) =
            (new(signal.Length), new(signal.Length), new(signal.Length), new(signal.Length));
        State =
            [(_x, 1), (_variance, 2), (_smoothed, 1), (_stepSize, 2), .. branches.SelectMany(branch => branch.State)];
    }

    /// <summary>x̂.</summary>
    public ReadOnlySpan<double> Estimate => _x;

    /// <summary>x̃, the damped estimate. It equals x̂ at a fixed point.</summary>
    public ReadOnlySpan<double> Smoothed => _smoothed;

    /// <summary>νˣ, for each real component.</summary>
    public ReadOnlySpan<double> Variance => _variance;

    /// <summary>
    /// A floor under νˣ. The MAP form's fixed points do not depend on the variances, so it may set one.
    /// </summary>
    public double LeastVariance { get; set; }

    /// <summary>Whether x has an estimator of its own.</summary>
    public bool HasPrior => _prior is not null;

    /// <summary>The larger of the two variances given to <see cref="Start"/>.</summary>
    public double WidestStart { get; private set; }

    /// <summary>What carries over from one iteration to the next, with the power of x's unit that each is in.</summary>
    public (Aligned<double> Values, int Power)[] State { get; }

    /// <summary>Starts afresh from a guess, its variance, and the variance of a guess made from y alone.</summary>
    public void Start(ReadOnlySpan<double> x, double variance, double blindVariance)
    {
        Array.ForEach(State, part => part.Values.Span.Clear());
        MoveTo(x);
        _variance.Span.Fill(variance);
        _stepSize.Span.Fill(variance);
        WidestStart = Math.Max(variance, blindVariance);

        // The first iteration is not damped (R1). Only its variances are kept: its step would throw x far off.
        Iterate(damping: 1, varianceDamping: 1);
        Array.ForEach(Array.FindAll(State, part => part.Power % 2 != 0), part => part.Values.Span.Clear());
        MoveTo(x);
    }

    /// <summary>Changes the unit of x.</summary>
    public void Rescale(double factor) =>
        Array.ForEach(State, part => Vectors<double>.Scale(Math.Pow(factor, part.Power), part.Values, part.Values));

    /// <param name="damping">β, the share of each fresh value that is taken.</param>
    /// <param name="varianceDamping">The same for νʳ.</param>
    public void Iterate(double damping, double varianceDamping)
    {
        using var gradient = new Scratch<double>(_x.Length);
        using var precision = new Scratch<double>(_x.Length);
        gradient.Span.Clear();
        precision.Span.Clear();
        foreach (Branch branch in _branches)
        {
            branch.Estimate(_x, _variance, damping);
            branch.AddTo(gradient.Span, precision.Span, damping);
        }

        EstimatorJob.ShareBetweenPlanes(_signal, precision.Span);
        Elementwise.For<double, Step>(_x.Length, new(this, gradient.Span, precision.Span, damping, varianceDamping));
        if (_prior is not null)
        {
            EstimatorJob.Run(_prior, _signal, _x, _variance);
        }
    }

    private void MoveTo(ReadOnlySpan<double> x)
    {
        x.CopyTo(_x);
        x.CopyTo(_smoothed);
        Array.ForEach(_branches, branch => branch.Start(_x));
    }

    // R8 to R10. It leaves r̂ and νʳ where the prior, if there is one, turns them into x̂ and νˣ.
    private readonly ref struct Step(
        Gamp gamp, Span<double> gradient, Span<double> precision, double damping, double varianceDamping)
        : IStep<double>
    {
        private readonly ref double _gradient = ref Vectors<double>.First(gradient, gamp._x.Length);
        private readonly ref double _precision = ref Vectors<double>.First(precision, gradient.Length);
        private readonly ref double _x = ref Vectors<double>.First(gamp._x, gradient.Length);
        private readonly ref double _variance = ref Vectors<double>.First(gamp._variance, gradient.Length);
        private readonly ref double _smoothed = ref Vectors<double>.First(gamp._smoothed, gradient.Length);
        private readonly ref double _stepSize = ref Vectors<double>.First(gamp._stepSize, gradient.Length);
        private readonly double _least = Math.Max(gamp.LeastVariance, 1e-60 * MostSinceStart * gamp.WidestStart);
        private readonly double _most = MostSinceStart * gamp.WidestStart;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV smoothed = Lanes.Damp(damping, TV.Load(in _x, i), TV.Load(in _smoothed, i)),
                old = TV.Load(in _stepSize, i);
            TV most = TV.Min(TV.Create(MostGrowth) * old, TV.Create(_most));
            TV fresh = most / TV.Max(TV.Load(in _precision, i) * most, TV.Create(1));
            TV size = Lanes.Damp(varianceDamping, TV.Max(fresh, TV.Min(old, TV.Create(_least))), old);
            smoothed.Store(ref _smoothed, i);
            size.Store(ref _stepSize, i);
            TV.MultiplyAdd(size, TV.Load(in _gradient, i), smoothed).Store(ref _x, i);
            size.Store(ref _variance, i);
            return default;
        }
    }
}
