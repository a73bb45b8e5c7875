using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Estimates a plane's kernel from coarse to fine: min ‖k ∗ x − y‖² + λ‖∇x‖₀ over x and k ≥ 0.</summary>
/// <remarks>
/// The alternation is that of Xu, Zheng and Jia, "Unnatural L0 Sparse Representation for Natural Image Deblurring". The
/// kernel needs no size. It starts as a point, and at each scale it has room to grow past what it has covered so far.
/// </remarks>
internal sealed class BlindDeconvolution(IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    /// <summary>The most radius of a kernel.</summary>
    public const int MostRadius = 72;

    private const double ScaleStep = 1.414, CoarsestSide = 27, WeightPerScale = 1.14;
    private const int Room = 5, SidePerRadius = 5;

    // The data's edges are this quantile of their gradients. λ follows those with the power below, and the contrast
    // with the rest, so that it falls less than they do under a wide blur.
    private const double EdgeQuantile = 0.9, EdgePower = 0.8, EdgePerContrast = 0.4, ContrastWidth = 12;

    /// <summary>The most radius of a kernel in a plane of a shape.</summary>
    public static int RadiusIn(Shape shape) => Math.Min(Math.Min(shape[0], shape[1]) / SidePerRadius, MostRadius);

    public BlurKernel Estimate(BlurredPlane plane)
    {
        double side = Math.Min(plane.Shape[0], plane.Shape[1]), contrast = ContrastOf(plane);
        int scales = Math.Max((int)Math.Log(side / CoarsestSide, ScaleStep), 0);
        BlurKernel kernel = BlurKernel.Point;
        for (int scale = scales; scale >= 0; scale--)
        {
            double factor = Math.Pow(ScaleStep, scale);
            progress?.Report(new("finding the blur", scales - scale, 0.35 / (factor * factor)));
            BlurredPlane reduced = plane.Reduced(factor);
            int radius = Math.Min((int)Math.Ceiling(kernel.Reach * ScaleStep) + Room, RadiusIn(reduced.Shape));
            kernel = Alternate(
                reduced,
                contrast,
                kernel.Enlarged(scale == scales ? 1 : ScaleStep, radius),
                scale == 0
                    ? [BlindStage.Search, BlindStage.Polish]
                    : [BlindStage.Search with { Weight = BlindStage.Search.Weight * Math.Pow(WeightPerScale, scale) }]);
        }

        return kernel;
    }

    /// <summary>What a kernel becomes in some more rounds on a plane, such as a part of the one that gave it.</summary>
    public BlurKernel Refit(BlurredPlane plane, BlurKernel kernel, params ReadOnlySpan<BlindStage> stages) =>
        Alternate(plane, ContrastOf(plane), kernel, stages);

    private static double ContrastOf(BlurredPlane plane) =>
        Vectors<float>.Distance(Smoothing.Gaussian(plane.Values, plane.Shape, ContrastWidth), plane.Values)
        / Math.Sqrt(plane.Values.Length);

    /// <summary>The squared gradient that λ is measured in.</summary>
    private static double EdgeOf(BlurredPlane plane, double contrast)
    {
        const int Stride = 3;
        (float[] y, int width) = (plane.Values, plane.Shape[1]);
        float[] squares = new float[(y.Length - width) / Stride];
        for (int i = 0, at = 0; i < squares.Length; i++, at += Stride)
        {
            (float down, float across) = (y[at + width] - y[at], (at + 1) % width == 0 ? 0 : y[at + 1] - y[at]);
            squares[i] = (down * down) + (across * across);
        }

        // A drawing may be flat at that quantile.
        double mean = Vectors<float>.Sum(squares) / squares.Length;
        double edge = Math.Max(Quantiles.Of(squares, EdgeQuantile), mean);
        return Math.Pow(edge, EdgePower) * Math.Pow(EdgePerContrast * contrast * contrast, 1 - EdgePower);
    }

    private BlurKernel Alternate(
        BlurredPlane plane, double contrast, BlurKernel kernel, ReadOnlySpan<BlindStage> stages)
    {
        var canvas = new BlindCanvas(plane, kernel.Radius);
        (SceneStep sceneStep, KernelStep kernelStep, double edge) = (new(canvas), new(canvas), EdgeOf(plane, contrast));
        foreach (BlindStage stage in stages)
        {
            double last = Math.Max((stage.Weight * edge) + (stage.WeightPerNoise * plane.Noise * plane.Noise), 1e-9);
            for (int round = 0; round < stage.Rounds; round++)
            {
                canvas.Use(kernel);
                double weight = last * Math.Pow(stage.FirstFactor, 1 - (round / (stage.Rounds - 1.0)));
                float[] scene = sceneStep.Solve(weight, stage, cancellation);
                kernel = kernelStep.Solve(kernel, scene, stage).Pruned(stage.LeastEntry, stage.LeastIsland);
            }
        }

        return kernel;
    }
}
