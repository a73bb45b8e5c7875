using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>The objective ‖k ∗ x − y‖² + λ‖∇x‖₀ on one plane, for kernels up to a radius.</summary>
internal sealed class BlindScale
{
    // The data's edges are this quantile of their squared gradients. λ follows those with the power below, and the
    // contrast with the rest, so that it falls less than they do under a wide blur.
    private const double EdgeQuantile = 0.9, EdgePower = 0.88, EdgePerContrast = 0.4;

    private readonly BlindCanvas _canvas;
    private readonly SceneStep _sceneStep;
    private readonly KernelStep _kernelStep;
    private readonly CancellationToken _cancellation;
    private readonly double _noise, _edge;

    public BlindScale(BlurredPlane plane, int radius, CancellationToken cancellation)
    {
        (_canvas, _cancellation) = (new(plane, radius), cancellation);
        (_noise, _edge) = (plane.Noise * plane.Noise, EdgeOf(plane));
        (_sceneStep, _kernelStep) = (new(_canvas), new(_canvas, _noise, _edge));
    }

    /// <summary>Takes a stage's rounds, each of which fits the scene and then the kernel.</summary>
    public BlurKernel Improve(BlurKernel kernel, BlindStage stage)
    {
        _canvas.Restart();
        for (int round = 0; round < stage.Rounds; round++)
        {
            double weight = WeightOf(stage) * Math.Pow(stage.FirstFactor, 1 - (round / (stage.Rounds - 1.0)));
            _canvas.Use(kernel);
            float[] scene = _sceneStep.Solve(weight, stage, _cancellation);
            kernel = _kernelStep.Solve(kernel, scene, stage).Pruned(stage.LeastEntry, stage.LeastIsland);
        }

        return kernel;
    }

    /// <summary>What each pixel adds to the objective under a kernel, once the scene is fitted to it.</summary>
    public float[] Costs(BlurKernel kernel, BlindStage stage)
    {
        _canvas.Restart();
        _canvas.Use(kernel);
        _sceneStep.Solve(WeightOf(stage), stage, _cancellation);
        return new Window(0, 0, _canvas.Frame).Cut(_sceneStep.Costs(WeightOf(stage), stage), _canvas.Shape[1]);
    }

    /// <summary>The sum of those.</summary>
    public double Cost(BlurKernel kernel, BlindStage stage) => Vectors<float>.Sum(Costs(kernel, stage));

    private static double EdgeOf(BlurredPlane plane)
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
        double edge = Math.Max(Quantiles.Of(squares, EdgeQuantile), mean + 1e-12);
        return Math.Pow(edge, EdgePower)
            * Math.Pow(EdgePerContrast * BlurredPlane.Contrast * BlurredPlane.Contrast, 1 - EdgePower);
    }

    private double WeightOf(BlindStage stage) => (stage.Weight * _edge) + (stage.WeightPerNoise * _noise);
}
