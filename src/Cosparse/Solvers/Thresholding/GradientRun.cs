using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of AIHT or AHTP.</summary>
/// <remarks>
/// Giryes, Nam, Elad, Gribonval and Davies, "Greedy-Like Algorithms for the Cosparse Analysis Model". S_ℓ(v) picks the
/// ℓ rows where Ωv is smallest, and Q_Λ projects on the signals that are zero on Λ.
/// <code>
/// g ← Mᵀ(y − Mx)
/// μ ← ‖Q·g‖² / ‖M·Q·g‖²,  with Q the projection for Λ ∩ S_ℓ(g)
/// z ← x + μ·g
/// Λ ← S_ℓ(z)
/// x ← Q_Λ·z                                       AIHT
/// x ← argmin ‖y − Mx‖  subject to  Ω_Λ·x = 0      AHTP
/// </code>
/// </remarks>
internal sealed class GradientRun<T>(ThresholdingPursuit options, Workspace<T> work, bool refits)
    : ThresholdingRun<T>(options, work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private double _stepFactor = 1;

    protected override int Patience => refits ? RefitPatience : 30;

    protected override (T[] Estimate, Cosupport<T> Cosupport) Step(T[] estimate, Cosupport<T> cosupport)
    {
        T[] gradient = Backproject(estimate);
        T[] stepped = GradientStep(estimate, gradient, _stepFactor * StepSize(gradient, cosupport));
        Cosupport<T> selected = Select(stepped, Cosparsity);
        T[] next = refits ? Fits.Constrained(selected, stepped) : Project(selected, stepped);
        return (next, selected);
    }

    // A longer step may carry a coefficient past the threshold that a short one leaves where it was.
    protected override bool TryWiden() => (_stepFactor *= 2) <= 8;

    private static T[] GradientStep(T[] estimate, T[] gradient, double size)
    {
        var stepped = new T[estimate.Length];
        Vectors<T>.Combine(1, estimate, size, gradient, stepped);
        return stepped;
    }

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
