using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// What x is like: a penalty g(x) with a proximal map or a gradient, or a denoiser. <see cref="Prior"/> makes the
/// built-in ones.
/// </summary>
/// <remarks>
/// For one of your own, override <see cref="Proximal"/>, or <see cref="IsSmooth"/> and <see cref="Gradient"/>. A prior
/// on real signals acts on the two planes of a complex one apart. Threads may share a prior, so one that keeps anything
/// from call to call must override <see cref="Begin"/>.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract record Prior<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Fixes the signals that the prior takes.</summary>
    protected Prior(Space domain) => Domain = domain ?? throw new ArgumentNullException(nameof(domain));

    /// <summary>The signals that it takes.</summary>
    public Space Domain { get; internal init; }

    /// <summary>
    /// The factor on g in the objective. For a denoiser it is the noise level that it is told after a step of length 1.
    /// By default it is chosen from the data.
    /// </summary>
    public double? Weight
    {
        get;
        init => field = Setting.AtLeastZero(value, "weight");
    }

    /// <summary>What reports and errors call it.</summary>
    public virtual string Name => UsersPart.NameOf(GetType());

    /// <summary>Whether it has a <see cref="Gradient"/>.</summary>
    public virtual bool IsSmooth => false;

    /// <summary>Whether its proximal map is a denoiser told the level √strength, with no penalty behind it.</summary>
    internal virtual bool IsDenoiser => false;

    /// <summary>Whether <see cref="Gradient"/> serves, if need be for a slightly smoothed g.</summary>
    internal virtual bool HasGradient => IsSmooth;

    /// <summary>Whether <see cref="UsualStrength"/> is good enough that no search need follow.</summary>
    internal virtual bool KnowsItsWeight => IsDenoiser;

    /// <summary>Ω, if g is the sum of the lengths of the groups of Ωx.</summary>
    internal virtual LinearOperator<T>? Analysis => null;

    /// <summary>The iterations in which a running prior still changes, so that the run cannot have converged.</summary>
    internal virtual int SettlesAt => 0;

    /// <summary>A move of x that no longer matters, if a running prior knows one.</summary>
    internal virtual double? LeastMove => null;

    /// <summary>What a running prior was fitted to.</summary>
    private protected Scales? Scales { get; init; }

    /// <summary>Overwrites the result with the x that minimises strength·g(x) + ½‖x − point‖².</summary>
    /// <remarks>A smooth prior need not override it: a few quasi-Newton steps then find that x.</remarks>
    protected internal virtual void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result) =>
        SmoothProximal.Find(this, point, strength, result);

    /// <summary>Returns weight·g(x), and overwrites its gradient. A run first tests that the two agree.</summary>
    protected internal virtual double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient) =>
        throw new NotSupportedException("It overrides neither Proximal nor Gradient.");

    /// <summary>The prior for one run: itself, or a copy with working memory of its own.</summary>
    protected virtual Prior<T> Begin() => this;

    /// <summary>The prior for one run from x, with its settings fitted to the problem.</summary>
    internal virtual Prior<T> Start(Scales scales, ReadOnlySpan<T> x) =>
        new GuardedPrior<T>(this, Begin, scales, x);

    /// <summary>The proximal map of g together with the bounds, if this prior has one.</summary>
    /// <returns>False if it has none, and did nothing.</returns>
    internal virtual bool TryProximal(ReadOnlySpan<T> point, double strength, Box<T> box, Span<T> result) => false;

    /// <summary>Shows a running prior the estimate after an iteration, which counts from zero.</summary>
    /// <returns>Whether g has changed.</returns>
    internal virtual bool Observe(int iteration, ReadOnlySpan<T> x) => false;

    /// <summary>What a running prior does to the estimate once the iteration has ended.</summary>
    internal virtual void Finish(T[] x)
    {
    }

    /// <summary>The strength at which the proximal map removes most white noise of a level.</summary>
    internal virtual double UsualStrength(double level) =>
        IsDenoiser ? level * level : StrengthProbe.Find(this, level);

    /// <summary>The usual second derivative of strength·g at an entry, which sets dampings and first steps.</summary>
    internal virtual double Stiffness(double strength) => strength / UsualStrength(Scales!.Detail);

    /// <summary>
    /// The prior on signals that hold several of its own one after another, such as planes or slices.
    /// </summary>
    internal virtual Prior<T> Over(Space whole) => new Slicewise<T>(this, whole) { Weight = Weight };

    /// <summary>The prior on the signals of a problem, which have as many entries as its own.</summary>
    internal virtual Prior<T> On(Space signal) =>
        signal.IsComplex == Domain.IsComplex ? this
        : signal.IsComplex ? Over(Domain with { IsComplex = true })
        : throw new InvalidInputException($"The prior {Name} takes complex signals, but x is real.");

    /// <summary>Adds a running prior's settings to a report.</summary>
    internal virtual void Describe(Dictionary<string, double> parameters)
    {
    }
}
