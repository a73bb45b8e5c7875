using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Fits a kernel to a scene and its blur: min ‖W(k ∗ x − y)‖² + γ‖k‖² + δ‖∇k‖² + Σ wᵢ·kᵢ over k ≥ 0.</summary>
/// <remarks>
/// The misfit is mostly blurred texture, which x lacks, and W whitens that. The price wᵢ is a multiple of an entry's
/// standard error, and is less near the last kernel's path. The normal equations are a convolution with the
/// autocorrelation of Wx, so FISTA solves them on a grid of twice the kernel's side, whatever the picture's size.
/// </remarks>
/// <param name="canvas">The data.</param>
/// <param name="noise">The variance of their noise.</param>
/// <param name="edge">The squared gradient at their edges.</param>
internal sealed class KernelStep(BlindCanvas canvas, double noise, double edge)
{
    private const int Iterations = 40;

    private readonly float[] _weights = new float[canvas.Fft.Count], _power = new float[canvas.Fft.Count];
    private readonly float[] _misfit = new float[canvas.Fft.Count], _product = canvas.NewSpectrum();
    private readonly float[] _auto = new float[canvas.Shape.Count], _cross = new float[canvas.Shape.Count];

    /// <param name="kernel">The last kernel, which the canvas has in use.</param>
    /// <param name="scene">The spectrum of x.</param>
    /// <param name="stage">The settings.</param>
    public BlurKernel Solve(BlurKernel kernel, float[] scene, BlindStage stage)
    {
        (float level, float slope) = ((float)stage.NoiseFloor, (float)stage.NoiseSlope);
        for (int i = 0; i < _weights.Length; i++)
        {
            _weights[i] = canvas.Laplacian[i] / (canvas.Gain[i] + level + (slope * canvas.Laplacian[i]));
        }

        Spectra.Multiply(scene, canvas.Spectrum, _product, conjugate: true);
        Spectra.Scale(_product, _weights);
        canvas.Fft.Inverse(_product, _cross);

        Spectra.Power(scene, _power);
        (float variance, float damping) = ((float)(stage.Uncertainty * noise), (float)(noise / edge));
        for (int i = 0; i < _power.Length; i++)
        {
            _power[i] += variance / (canvas.Gain[i] + (damping * canvas.Laplacian[i]) + 1e-9f);
        }

        Vectors<float>.Multiply(_power, _weights, _power);
        Array.Clear(_product);
        _power.CopyTo(_product, 0);
        canvas.Fft.Inverse(_product, _auto);
        return _auto[0] > 1e-20 ? Minimise(kernel, stage, stage.Significance * StandardError(scene)) : kernel;
    }

    /// <summary>That of an entry, if it alone were fitted.</summary>
    private double StandardError(float[] scene)
    {
        Spectra.Multiply(canvas.Transfer, scene, _product, conjugate: false);
        Vectors<float>.Subtract(_product, canvas.Spectrum, _product);
        Spectra.Power(_product, _misfit);
        Vectors<float>.Multiply(_misfit, _weights, _misfit);
        return Math.Sqrt(Math.Max(Vectors<float>.Dot(_misfit, _power), 0) / 2) / Vectors<float>.Sum(_power);
    }

    private BlurKernel Minimise(BlurKernel kernel, BlindStage stage, double price)
    {
        (int side, int radius) = (kernel.Side, kernel.Radius);
        Shape grid = BlindCanvas.ShapeFor((2 * side) - 1, (2 * side) - 1);
        var fft = new RealFft<float>(grid);
        float[] normal = NormalSpectrum(fft, grid[0], side, stage);
        double step = 1 / Vectors<float>.MaxAbs(normal);

        // Outside the kernel's square, a prohibitive price keeps the entries at zero.
        float[] k = new float[grid.Count], target = new float[k.Length];
        Array.Fill(target, -1e9f);
        float[] path = kernel.Smoothed();
        double relief = stage.Relief / Vectors<float>.MaxAbs(path);
        for (int i = 0; i < path.Length; i++)
        {
            (int row, int column) = (i / side, i % side);
            k[(row * grid[1]) + column] = kernel.Values[i];
            double correlation = _cross[canvas.IndexOf(row - radius, column - radius)] / _auto[0];
            target[(row * grid[1]) + column] = (float)(correlation - (price / (1 + (relief * path[i]))));
        }

        float[] point = [.. k], next = new float[k.Length], spectrum = new float[2 * fft.Count];
        double t = 1;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            fft.Forward(point, spectrum);
            Spectra.Scale(spectrum, normal);
            fft.Inverse(spectrum, next);
            Vectors<float>.Combine(step, target, -step, next, next);
            Vectors<float>.AddScaled(1, point, next);
            Vectors<float>.Clamp(next, 0, float.MaxValue);
            (double share, t) = Momentum.After(t);
            Vectors<float>.Combine(1 + share, next, -share, k, point);
            (k, next) = (next, k);
        }

        return BlurKernel.Of(radius, (down, across) => k[((down + radius) * grid[1]) + across + radius]);
    }

    private float[] NormalSpectrum(RealFft<float> fft, int size, int side, BlindStage stage)
    {
        float[] lags = new float[size * size], spectrum = new float[2 * fft.Count];
        for (int down = 1 - side; down < side; down++)
        {
            for (int across = 1 - side; across < side; across++)
            {
                lags[((down + size) % size * size) + ((across + size) % size)] =
                    size * _auto[canvas.IndexOf(down, across)] / _auto[0];
            }
        }

        lags[0] += (float)(size * (stage.Ridge + (4 * stage.Smoothness)));
        foreach (int neighbour in (ReadOnlySpan<int>)[1, size - 1, size, size * (size - 1)])
        {
            lags[neighbour] -= (float)(size * stage.Smoothness);
        }

        fft.Forward(lags, spectrum);
        return spectrum[..fft.Count];
    }
}
