using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of AIHT or AHTP.</summary>
internal sealed class GradientRun<T>(ThresholdingPursuit options, Workspace<T> work, bool refits)
    : ThresholdingRun<T>(options, work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private double _reach = 1;

    protected override int Patience => refits ? RefitPatience : 30;

    protected override (T[] Estimate, Cosupport<T> Cosupport) Step(T[] estimate, Cosupport<T> cosupport)
    {
        T[] gradient = Backproject(estimate), stepped = new T[estimate.Length];
        Vectors<T>.Combine(1, estimate, _reach * StepSize(gradient, cosupport), gradient, stepped);
        Cosupport<T> next = Select(stepped, Cosparsity);
        return (refits ? Fits.Constrained(next, stepped) : Project(next, stepped), next);
    }

    // A longer step may carry a coefficient past the threshold that a short one leaves where it was.
    protected override bool TryWiden() => (_reach *= 2) <= 8;

    // The exact line search along the gradient's part in the subspace that holds both the estimate and its best guess.
    private double StepSize(T[] gradient, Cosupport<T> cosupport)
    {
        Cosupport<T> merged = Select(gradient, Cosparsity);
        merged.IntersectWith(cosupport);
        T[] direction = Project(merged, gradient), image = new T[Work.Data.Length];
        Work.Measurement.Apply(direction, image);
        double size = Vectors<T>.Dot(direction, direction) / Vectors<T>.Dot(image, image);
        return double.IsFinite(size) ? size : 0;
    }
}
