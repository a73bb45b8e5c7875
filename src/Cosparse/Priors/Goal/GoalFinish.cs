using System.Runtime.CompilerServices;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// What follows the descent in denoising. The cost's minimiser flattens texture, and leaves noise that is coarser than
/// a patch. These steps go past the paper to mend both.
/// </summary>
internal static class GoalFinish
{
    /// <summary>After so many iterations the noise is gone, and most texture is not.</summary>
    public const int EarlyIteration = 11;

    // Where the later iterations took this share of the noise's variance, over squares of this side, half comes back.
    private const double HalfLoss = 0.045;
    private const int LossSide = 15;

    // The noise at half size, as a share of that at full size, and how much of the change there is taken.
    private const double CoarseNoise = 0.55, CoarseShare = 0.85;

    // The errors of the guided means and of the data differ from the estimate's, so a blend beats all three.
    private const double MeansShare = 0.3, DataShare = 0.03;

    /// <summary>Improves the minimiser x, given the estimate at <see cref="EarlyIteration"/>, if any.</summary>
    public static void Apply(GoalPrior prior, Scales scales, GoalPlan plan, float[]? early, float[] x)
    {
        (GoalModel model, Shape shape, float[] y) = (prior.Model, prior.Domain.Shape, prior.Noisy!);
        if (early is not null)
        {
            BringBackTexture(shape, scales.Noise, (float)plan.Leniency, early, x);
        }

        new GuidedShrinkage(model, shape).Refine(y, scales.Noise, x, scales.Cancellation);
        RefineAtHalfSize(model, shape, y, scales, x);

        float[] means = GuidedMeans.Of(shape, y, scales.Noise, x);
        Vectors<float>.Combine(1 - MeansShare - (DataShare * plan.Leniency), x, MeansShare, means, x);
        Vectors<float>.AddScaled(DataShare * plan.Leniency, y, x);
    }

    [MethodImpl(Kernel.Hot)]
    private static void BringBackTexture(Shape shape, double noise, float leniency, float[] early, float[] x)
    {
        float[] loss = new float[x.Length];
        Vectors<float>.Subtract(early, x, early);
        Vectors<float>.Scale(Math.Min(1 / (noise * Math.Sqrt(HalfLoss)), 1e6), early, loss);
        Vectors<float>.Multiply(loss, loss, loss);
        Shape coarse = Reduced(shape, LossSide);
        loss = Resampling.Resize(Resampling.Resize(loss, shape, coarse), coarse, shape);
        for (int i = 0; i < x.Length; i++)
        {
            float t = Math.Max(loss[i], 0);
            x[i] += leniency * (1 - (1 / (1 + (t * t)))) * early[i];
        }
    }

    private static void RefineAtHalfSize(GoalModel model, Shape shape, float[] y, Scales scales, float[] x)
    {
        Shape half = Reduced(shape, 2);
        float[] before = Resampling.Resize(x, shape, half), change = [.. before];
        float[] data = Resampling.Resize(y, shape, half);
        new GuidedShrinkage(model, half).Refine(data, CoarseNoise * scales.Noise, change, scales.Cancellation);
        Vectors<float>.Subtract(change, before, change);
        Vectors<float>.AddScaled(CoarseShare, Resampling.Resize(change, half, shape), x);
    }

    private static Shape Reduced(Shape shape, int factor) =>
        new(Blocks.Count(shape[0], factor), Blocks.Count(shape[1], factor));
}
