using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>A prior that applies another to other signals, and has its name, its kind and its scales.</summary>
internal abstract record WrappingPrior<T, TInner>(Prior<TInner> Inner, Space Outer) : Prior<T>(Outer)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TInner : unmanaged, IFloatingPointIeee754<TInner>
{
    public override string Name => Inner.Name;

    public override bool IsSmooth => Inner.IsSmooth;

    internal override bool IsDenoiser => Inner.IsDenoiser;

    internal override bool HasGradient => Inner.HasGradient;

    internal override bool KnowsItsWeight => Inner.KnowsItsWeight;

    internal override int SettlesAt => Inner.SettlesAt;

    internal override double? LeastMove => Inner.LeastMove;

    internal override double UsualStrength(double level) => Inner.UsualStrength(level);

    internal override double Stiffness(double strength) => Inner.Stiffness(strength);

    internal override void Describe(Dictionary<string, double> parameters) => Inner.Describe(parameters);
}
