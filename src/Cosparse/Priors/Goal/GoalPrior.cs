using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// Σ g(z) over the coefficients z of every patch under a learned operator: the penalty in equation (58) of Hawe,
/// Kleinsteuber and Diepold, "Analysis operator learning and its application to image reconstruction".
/// </summary>
/// <remarks>
/// With a tiny ν, as in the paper, each coefficient near zero is a cusp, and steps that trust the local curvature
/// shrink to nothing far from any minimum. A run then uses continuation: a few steps on each of the plan's smoother
/// penalties lead up to the one that was asked for.
/// </remarks>
internal sealed record GoalPrior(GoalModel Model, Shape Plane) : Prior<float>(new Space(Plane))
{
    /// <summary>The <see cref="Slack"/> for an M of which nothing more is known.</summary>
    public const double UsualSlack = 0.03;

    private const int StepsPerStage = 8;

    private PatchGrid<float>? _patches;
    private GoalPlan? _plan;
    private int _stage;
    private float[]? _early;

    public override string Name => GoalModel.KindName;

    public override bool IsSmooth => true;

    /// <summary>p for g(z) = (z² + ν)^(p/2), or 0 for g(z) = log(1 + z²/ν).</summary>
    public double Exponent { get; init; }

    /// <summary>ν; by default it follows the noise and the contrast.</summary>
    public double? Smoothing { get; init; }

    public int Stride { get; init; } = 1;

    /// <summary>How far noiseless data may be missed, as a share of the contrast, since M is never exact.</summary>
    public double Slack { get; init; } = UsualSlack;

    /// <summary>Whether M only drops pixels.</summary>
    public bool FillsHoles { get; init; }

    /// <summary>y, if M is the identity. The run then smooths harder, and ends with <see cref="GoalFinish"/>.</summary>
    public float[]? Noisy { get; init; }

    internal override bool KnowsItsWeight => true;

    internal override int SettlesAt => StepsPerStage * _plan!.SmootherStages;

    internal override double? LeastMove => _plan!.LeastMove;

    private bool HasFinish => Noisy is not null && Scales!.Noise > 0 && Exponent == 0 && Stride == 1;

    protected internal override double Gradient(ReadOnlySpan<float> x, double weight, Span<float> gradient) =>
        _patches!.Sweep(x, _plan!.PenaltyAt(_stage) with { Weight = weight }, gradient, Scales!.Cancellation);

    internal override Prior<float> Start(Scales scales, ReadOnlySpan<float> x) => this with
    {
        Scales = scales,
        _patches = new(Plane, Model.Atoms, Model.PatchSize, Stride),
        _plan = GoalPlan.For(this, scales),
    };

    internal override bool Observe(int iteration, ReadOnlySpan<float> x)
    {
        _early = iteration + 1 == GoalFinish.EarlyIteration && HasFinish ? [.. x] : _early;
        bool isDue = _stage < _plan!.SmootherStages && (iteration + 1) % StepsPerStage == 0;
        _stage += isDue ? 1 : 0;
        return isDue;
    }

    internal override void Finish(float[] x)
    {
        if (HasFinish)
        {
            GoalFinish.Apply(this, Scales!, _plan!, _early, x);
        }
    }

    internal override double UsualStrength(double level) => _plan!.Penalty.Weight;

    internal override double Stiffness(double strength) => strength * _plan!.Stiffness;

    internal override void Describe(Dictionary<string, double> parameters) =>
        parameters["smoothing"] = _plan!.Penalty.Smoothing;
}
