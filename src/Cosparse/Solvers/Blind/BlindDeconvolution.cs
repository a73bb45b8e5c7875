using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Estimates a plane's kernel from coarse to fine: min ‖k ∗ x − y‖² + λ‖∇x‖₀ over x and k ≥ 0.</summary>
/// <remarks>
/// The kernel needs no size. It starts as a point, and at each scale it has room to grow past what it has covered so
/// far. One that explains a scale far worse than no blur does has followed a pattern in the scene, and starts again.
/// </remarks>
/// <param name="plane">The data.</param>
/// <param name="cancellation">Is heeded in every step.</param>
internal sealed class BlindDeconvolution(BlurredPlane plane, CancellationToken cancellation)
{
    private const double ScaleStep = 1.414, CoarsestSide = 27, WeightPerScale = 1.14, MostCost = 1.35;
    private const int Room = 5, SidePerRadius = 5, MostRadius = 72;

    private readonly BlurredPlane[] _pyramid = PyramidOf(plane);

    /// <summary>The most radius of a kernel in a plane of a shape.</summary>
    public static int RadiusIn(Shape shape) => Math.Min(Math.Min(shape[0], shape[1]) / SidePerRadius, MostRadius);

    /// <summary>The kernel that each search ends with. The objective is not convex, so they can differ.</summary>
    public BlurKernel[] Estimate(BlindStage[] searches) => Concurrently.Map(searches, Search);

    private static BlurredPlane[] PyramidOf(BlurredPlane plane)
    {
        double side = Math.Min(plane.Shape[0], plane.Shape[1]);
        var pyramid = new BlurredPlane[1 + Math.Max((int)Math.Log(side / CoarsestSide, ScaleStep), 0)];
        for (int index = 0; index < pyramid.Length; index++)
        {
            pyramid[index] = plane.Reduced(Math.Pow(ScaleStep, index));
        }

        return pyramid;
    }

    private BlurKernel Search(BlindStage search)
    {
        BlurKernel kernel = BlurKernel.Point;
        for (int index = _pyramid.Length - 1; index >= 0; index--)
        {
            int radius = Math.Min((int)Math.Ceiling(kernel.Reach * ScaleStep) + Room, RadiusIn(_pyramid[index].Shape));
            var scale = new BlindScale(_pyramid[index], radius, cancellation);
            BlindStage stage = search with { Weight = search.Weight * Math.Pow(WeightPerScale, index) };
            kernel = scale.Improve(kernel.Zoomed(kernel.Radius == 0 ? 1 : ScaleStep, radius), stage);
            if (scale.Cost(kernel, stage) > MostCost * scale.Cost(BlurKernel.Point, stage))
            {
                kernel = scale.Improve(BlurKernel.Point.Centred(Math.Min(radius, Room)), stage);
            }

            kernel = index == 0 ? scale.Improve(kernel, BlindStage.Polish) : kernel;
        }

        return kernel;
    }
}
