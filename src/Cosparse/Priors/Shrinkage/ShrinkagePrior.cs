using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary><see cref="CosineShrinkage"/> as a denoiser.</summary>
internal sealed record ShrinkagePrior(Shape Plane) : Prior<float>(new Space(Plane))
{
    private readonly CosineShrinkage _kernel = new(Plane[0], Plane[1]);

    public override string Name => "shrinkage";

    /// <summary>The threshold for white noise of level 1. It was chosen on scikit-image's samples.</summary>
    public double ThresholdPerLevel { get; init; } = 2.2;

    internal override bool IsDenoiser => true;

    protected internal override void Proximal(ReadOnlySpan<float> point, double strength, Span<float> result) =>
        _kernel.Apply(point, ThresholdPerLevel * Math.Sqrt(strength), result);

    internal override Prior<float> Start(Scales scales, ReadOnlySpan<float> x) => this with { Scales = scales };

    internal override Prior<float> Over(Space whole) => this with { Domain = whole };
}
