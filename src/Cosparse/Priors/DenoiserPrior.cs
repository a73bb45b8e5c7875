using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// A user's denoiser in the place of a proximal map (Venkatakrishnan, Bouman and Wohlberg, "Plug-and-play priors for
/// model based reconstruction").
/// </summary>
internal sealed record DenoiserPrior<T>(Space Signal, Denoiser<T> Denoiser, string Title) : Prior<T>(Signal)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override string Name => Title;

    internal override bool IsDenoiser => true;

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result) =>
        Denoiser(point, Math.Sqrt(strength), result);
}
