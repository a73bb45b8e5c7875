using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// A total variation that charges less for crossing an edge than for varying along it. Each cell of 2×2 pixels costs
/// ‖((I − uuᵀ)g, twist)‖, where g is its gradient and u, from <see cref="EdgeField"/>, points across the estimate's
/// edges nearby. The twist sees the chequerboard that g is blind to.
/// </summary>
internal sealed record SteeredPrior(Shape Plane) : Prior<float>(new Space(Plane))
{
    /// <summary>A gradient below this share of the picture's usual value is no edge.</summary>
    public const double FaintShare = 0.005;

    private const int SteeringPeriod = 8;

    // The iterations in which the estimate comes to rest after the last change of the edges.
    private const int RestingIterations = 4;

    // The strength that suits white noise, in units of its level.
    private const double StrengthPerNoise = 0.9;

    private SteeredVariation? _variation;

    public override string Name => "steered";

    /// <summary>The iteration from which the edges stay as they are, so that the problem is convex.</summary>
    public int SteeredIterations { get; init; } = 24;

    /// <summary>Dual steps in each proximal map. They overshoot, so an odd number would leave x swinging.</summary>
    public int DualSteps { get; init; } = 12;

    /// <summary>The picture's usual value; by default its contrast.</summary>
    public double? Density { get; init; }

    internal override int SettlesAt => Math.Min(SteeredIterations, int.MaxValue / 2) + RestingIterations;

    protected internal override void Proximal(ReadOnlySpan<float> point, double strength, Span<float> result) =>
        _variation!.Proximal(point, strength, box: null, DualSteps, result);

    internal override bool TryProximal(ReadOnlySpan<float> point, double strength, Box<float> box, Span<float> result)
    {
        _variation!.Proximal(point, strength, box, DualSteps, result);
        return true;
    }

    internal override Prior<float> Start(Scales scales, ReadOnlySpan<float> x)
    {
        SteeredPrior running = this with { Scales = scales, _variation = new(Plane[0], Plane[1]) };
        if (Vectors<float>.MaxAbs(x) > 0)
        {
            running.Steer(x);
        }

        return running;
    }

    internal override bool Observe(int iteration, ReadOnlySpan<float> x)
    {
        bool isDue = iteration < SteeredIterations && (iteration + 1) % SteeringPeriod == 0;
        if (isDue)
        {
            Steer(x);
        }

        return isDue;
    }

    internal override double UsualStrength(double level) => StrengthPerNoise * level;

    private void Steer(ReadOnlySpan<float> x) => _variation!.Steer(x, FaintShare * (Density ?? Scales!.Contrast));
}
