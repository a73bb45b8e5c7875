using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The schedule of plug-and-play ADMM with the cascade for each task, in working units.</summary>
/// <remarks>The constants were chosen on Berkeley training crops, scikit-image's samples and drawn shapes.</remarks>
internal static class CascadePlans
{
    /// <summary>Below this, a float holds no noise to remove.</summary>
    public const double LeastLevel = 1e-6;

    // A reduction gathers the noise in still fewer frequencies than a blur does.
    private const double CautionPerFactor = 0.9;

    public static PlugAndPlayPlan For(PlaneProblem plane)
    {
        PlugAndPlayPlan plan = plane.Task switch
        {
            PictureTask.Inpaint => Inpainting(plane, Depth(plane.Missing!, plane.Canvas[1])),
            PictureTask.Upscale =>
                PlugAndPlayPlan.Falling(plane.Noise, plane.Contrast, passes: 8, firstShare: 1, lastShare: 0.17) with
                {
                    Caution = Math.Max(PlugAndPlayPlan.BlurCaution, CautionPerFactor * plane.Factor),
                    Memory = 0.7,
                },
            PictureTask.Deblur =>
                PlugAndPlayPlan.Falling(plane.Noise, plane.Contrast, passes: 8, firstShare: 0.53, lastShare: 0.104) with
                {
                    Caution = PlugAndPlayPlan.BlurCaution,
                },
            _ when plane.Noise > 0 =>
                PlugAndPlayPlan.Falling(plane.Noise, plane.Contrast, passes: 16, firstShare: 1.5, lastShare: 0.17) with
                {
                    Memory = 0.7,
                },
            _ => PlugAndPlayPlan.Usual(plane.Noise, plane.Contrast),
        };
        return plan with
        {
            FirstLevel = Math.Max(plan.FirstLevel, LeastLevel),
            LastLevel = Math.Max(plan.LastLevel, LeastLevel),
        };
    }

    // Deeper holes need higher levels, and more passes.
    private static PlugAndPlayPlan Inpainting(PlaneProblem plane, double depth)
    {
        double lastShare = 0.035 + (0.2 * depth * depth), firstShare = 0.12 + (2.6 * lastShare);
        int passes = (int)Math.Clamp(Math.Round(1.4 / (1 - depth)), 7, 16);
        return PlugAndPlayPlan.Falling(plane.Noise, plane.Contrast, passes, firstShare, lastShare) with
        {
            Relaxation = plane.Noise > 0 ? 1 : 1.4,
            Momentum = 0.35,
            Memory = 0.4,
        };
    }

    /// <summary>
    /// The share of the missing pixels' neighbours that are missing too: the share of lost pixels if they are
    /// scattered, and nearly 1 for a wide hole.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static double Depth(bool[] missing, int width)
    {
        long pairs = 0, lost = 0;
        for (int i = 0; i + width < missing.Length; i++)
        {
            int here = missing[i] ? 1 : 0;
            pairs += 2 * here;
            lost += here * ((missing[i + 1] ? 1 : 0) + (missing[i + width] ? 1 : 0));
        }

        return (double)lost / Math.Max(pairs, 1);
    }
}
