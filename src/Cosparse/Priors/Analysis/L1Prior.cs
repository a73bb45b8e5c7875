using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>g(x) = Σ ‖(Ωx)ᵢ‖, over the groups of Ω's rows.</summary>
internal sealed record L1Prior<T>(LinearOperator<T> Operator, bool IsIsotropic) : Prior<T>(Operator.Domain)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The soft threshold that suits white noise, in units of the noise that it leaves in a group.
    private const double ThresholdPerNoise = 0.9;

    // For a gradient, Huber's parabola rounds the corner of each length below this share of the usual one.
    private const double SmoothedShare = 0.02;

    public override string Name => "l1";

    internal override bool HasGradient => true;

    internal override LinearOperator<T> Analysis => Operator;

    /// <summary>A bound on ‖Ω‖², if one is known already.</summary>
    public double? SquaredNorm { get; init; }

    private L1Proximal<T>? Running { get; init; }

    /// <summary>g(Ax).</summary>
    public L1Prior<T> After(LinearOperator<T> first) => With(Operator * first);

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result) =>
        Running!.Find(point, strength, box: null, result);

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient)
    {
        // A strong penalty makes long flat stretches, along which the slopes that the rounding allows add up.
        double sharpening = Math.Max(1, weight / (Scales!.Gain * UsualStrength(Scales.Contrast)));
        return Running!.Smoothed(x, weight, SmoothedShare * Scales.Detail * Running.RowLength / sharpening, gradient);
    }

    internal override Prior<T> Start(Scales scales, ReadOnlySpan<T> x) =>
        this with { Scales = scales, Running = new(Operator, IsIsotropic, SquaredNorm, scales.Cancellation) };

    internal override bool TryProximal(ReadOnlySpan<T> point, double strength, Box<T> box, Span<T> result)
    {
        Running!.Find(point, strength, box, result);
        return true;
    }

    // Unit vectors u in the groups give a Ωᵀu of about the length √groups·RowLength.
    internal override double UsualStrength(double level) =>
        ThresholdPerNoise * level * Math.Sqrt((double)Domain.Length / Running!.GroupCount) / Running.RowLength;

    internal override Prior<T> Over(Space whole)
    {
        int rank = whole.Shape.Rank, own = Domain.Shape.Rank;
        LinearOperator<T> all = whole.Count == Domain.Count
            ? Operator
            : Operator.Along(whole.Shape, [.. Enumerable.Range(rank - own, own)]);
        return With(whole.IsComplex ? all.OnComplex() : all);
    }

    internal override Prior<T> On(Space signal) => With(signal.IsComplex ? Operator.OnComplex() : Operator.OnReal());

    private L1Prior<T> With(LinearOperator<T> analysis) => new(analysis, IsIsotropic) { Weight = Weight };
}
