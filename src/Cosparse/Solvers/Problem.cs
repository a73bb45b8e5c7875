using System.Numerics;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// The task of finding x from y = M·x + e, given what x is like: that Ω·x is mostly zero, or any other priors.
/// </summary>
/// <remarks>
/// x is complex if an operator takes complex signals or y is complex, unless <see cref="IsReal"/> or
/// a bound says otherwise. A real operator acts on both planes of a complex signal.
/// </remarks>
/// <typeparam name="T"><see cref="double"/> for exact recovery; <see cref="float"/> is faster.</typeparam>
public sealed partial record Problem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly IReadOnlyList<Prior<T>> _priors;

    /// <summary>A problem with one ℓ1 prior. It checks that the parts suit each other, and copies y.</summary>
    /// <param name="measurement">M.</param>
    /// <param name="analysis">Ω.</param>
    /// <param name="data">
    /// y. NaN marks a missing one. Where M samples a grid, as a mask or a Fourier mask does, this may be the full grid.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Problem(LinearOperator<T> measurement, LinearOperator<T> analysis, NdArray data)
        : this(measurement, data, Prior.L1(Suiting(measurement, analysis)))
    {
    }

    /// <summary>A problem with any priors. It checks that the parts suit each other, and copies y.</summary>
    /// <param name="measurement">M.</param>
    /// <param name="data">
    /// y. NaN marks a missing one. Where M samples a grid, as a mask or a Fourier mask does, this may be the full grid.
    /// </param>
    /// <param name="priors">Each with its own weight and axes. With none, the problem is one of least squares.</param>
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Problem(LinearOperator<T> measurement, NdArray data, params ReadOnlySpan<Prior<T>> priors)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentNullException.ThrowIfNull(data);
        Measurement = measurement;
        (_priors, Stack) = Checked(priors.ToArray());
        Measurements = new(measurement, data);
        Precision = Measurements.Precision;
    }

    /// <summary>M, which gives the data from x.</summary>
    public LinearOperator<T> Measurement { get; }

    /// <summary>What x is like.</summary>
    /// <exception cref="InvalidInputException">One takes another signal than M does.</exception>
    public IReadOnlyList<Prior<T>> Priors
    {
        get => _priors;
        init => (_priors, Stack) = Checked([.. value ?? throw new ArgumentNullException(nameof(value))]);
    }

    /// <summary>
    /// Ω, which turns x into something mostly zero: the operators of the ℓ1 priors, stacked in the ratio of their
    /// weights if all have one. With no such prior, it is the finite differences.
    /// </summary>
    public LinearOperator<T> Analysis => Stack.Value;

    /// <summary>Whether x is known to be real although the measurements are complex.</summary>
    public bool IsReal { get; init; }

    /// <summary>The interval in which x is known to lie. It implies a real x.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The least value of each entry of x, or −∞. It implies a real x.</summary>
    public NdArray? LowerBounds { get; init; }

    /// <summary>
    /// The greatest value of each entry of x, or ∞. Bounds of zero on both sides confine x to a support.
    /// </summary>
    public NdArray? UpperBounds { get; init; }

    /// <summary>A guess at x, for <see cref="Grampa"/> or an <see cref="IterativeSolver"/> to begin from.</summary>
    /// <remarks>It is not copied, and nor are the bounds for each entry. No solver changes them.</remarks>
    public NdArray? Start { get; init; }

    /// <summary>
    /// The standard deviation of e in each real component of y. A solver on one Ω then meets ‖y − Mx‖ ≤ ε, with ε
    /// this times the square root of the number of real components, and an <see cref="IterativeSolver"/> chooses its
    /// weights by it. Zero asks for an exact fit, which an iterative solver only comes near; null lets the solver
    /// choose. Under weighted measurements it is that of one with the weight 1.
    /// </summary>
    public double? Noise
    {
        get;
        init => field = Setting.AtLeastZero(value, "noise level");
    }

    /// <summary>How y arises from Mx, by name. Under the Poisson loss, <see cref="Noise"/> is the read noise.</summary>
    public Loss Loss
    {
        get;
        init => field = Setting.Defined(value, "loss");
    }

    /// <summary>How y scatters about Mx, in place of the <see cref="Loss"/> unless that is the robust one.</summary>
    public DataTerm<T>? DataTerm { get; init; }

    /// <summary>The deviation of x, for a caller that knows it.</summary>
    internal double? Contrast { get; init; }

    /// <summary>Whether the caller looks for amplified noise itself.</summary>
    internal bool IsWatched { get; init; }

    /// <summary>The share of y that is rounding, which limits how exact a fit can be.</summary>
    internal double Precision { get; init; }

    /// <summary>The tests, probes and factorisations of M and Ω, which copies of this problem share.</summary>
    internal SetupCache<T> Setups { get; init; } = new();

    private Measurements<T> Measurements { get; init; }

    private Lazy<LinearOperator<T>> Stack { get; init; }

    /// <summary>The same problem with other measurements. Every other setting is kept.</summary>
    /// <param name="data">y, as the constructor takes it.</param>
    /// <remarks>
    /// If the same measurements are missing, and both sets are real or both complex, the two problems share their
    /// set-up: the tests, probes and factorisations of M and Ω. The result is that of a new problem, bit for bit.
    /// Both may be solved at once, if any operator of your own can serve several threads.
    /// </remarks>
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Problem<T> WithData(NdArray data)
    {
        ArgumentNullException.ThrowIfNull(data);
        var fresh = new Measurements<T>(Measurement, data);
        bool isAlike = !fresh.HasMissing || fresh.PresentRows.SequenceEqual(PresentRows);
        return this with { Measurements = fresh, Precision = fresh.Precision, Setups = isAlike ? Setups : new() };
    }

    private static LinearOperator<T> Suiting(LinearOperator<T> measurement, LinearOperator<T> analysis)
    {
        SignalSpace.Check(measurement, analysis);
        return analysis;
    }

    private (Prior<T>[] Priors, Lazy<LinearOperator<T>> Stack) Checked(Prior<T>[] priors)
    {
        Shape shape = Measurement.Domain.Shape;
        foreach (Prior<T> prior in priors)
        {
            Shape own = Prior.Require(prior, shape).Domain.Shape;
            shape = own.Squeezed().Rank > shape.Squeezed().Rank ? own : shape;
        }

        return (priors, priors is [{ Analysis: { } only }] ? new(only) : new(() => StackOf(priors, shape)));
    }

    private static LinearOperator<T> StackOf(Prior<T>[] priors, Shape shape)
    {
        priors = Array.FindAll(priors, prior => prior.Analysis is not null);
        double? most = priors.All(prior => prior.Weight is not null) ? priors.Max(prior => prior.Weight) : null;
        return priors.Length == 0
            ? FiniteDifferences.Of<T>(shape)
            : LinearOperator.Stack<T>([.. priors.Where(prior => !(most > 0 && prior.Weight == 0)).Select(prior =>
                most > 0 && prior.Weight < most
                    ? prior.Weight!.Value / most.Value * prior.Analysis!
                    : prior.Analysis!)]);
    }
}
