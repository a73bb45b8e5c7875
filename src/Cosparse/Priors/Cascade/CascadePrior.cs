using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// A trained cascade as a denoiser. Each iteration shows it another mirror image, so that its errors do not add up.
/// </summary>
internal sealed record CascadePrior(CascadeModel Model, Shape Plane) : Prior<float>(new Space(Plane))
{
    private int _turn;

    public override string Name => CascadeModel.KindName;

    internal override bool IsDenoiser => true;

    /// <summary>Its working memory. Runs that take turns may share one.</summary>
    public CascadeDenoiser? Memory { get; init; }

    protected internal override void Proximal(ReadOnlySpan<float> point, double strength, Span<float> result)
    {
        for (int start = 0, pixels = Plane.Count; start < point.Length; start += pixels)
        {
            Memory!.Denoise(
                point.Slice(start, pixels),
                Math.Sqrt(strength),
                result.Slice(start, pixels),
                _turn,
                Scales!.Cancellation);
        }
    }

    internal override Prior<float> Start(Scales scales, ReadOnlySpan<float> x) =>
        this with { Scales = scales, Memory = Memory ?? new(Model, Plane) };

    internal override bool Observe(int iteration, ReadOnlySpan<float> x)
    {
        _turn = iteration + 1;
        return false;
    }

    internal override Prior<float> Over(Space whole) => this with { Domain = whole };
}
