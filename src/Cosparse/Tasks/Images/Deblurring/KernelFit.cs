using System.Runtime.CompilerServices;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Tests a kernel against a square of the blurred picture. The square's power spectrum should be
/// <code>
/// P(f) · (|K(f)|² + ε) + N(f)
/// </code>
/// with ε = 0, where P is a scene's, which falls smoothly in each direction, and N is the noise's. Power where the
/// kernel passes none shows as ε, the power of the kernel's error.
/// </summary>
internal sealed class KernelFit
{
    public const int LeastSide = 96;

    private const int Sectors = 12, Unknowns = Sectors + 2, Rounds = 4;
    private const double LeastFrequency = 0.02, UsualFrequency = 0.1, MostFrequency = 0.35;

    // The geometric mean of a periodogram is below its spectrum by e to Euler's constant, and less so under a veil.
    private const double Bias = 1.781, VeiledBias = 1.65;

    // Noise that is not white is known only roughly, and is stronger at edges. So many times its power is added to both
    // sides, which hides that error.
    private const double Veil = 10;

    private static readonly double[] Errors = [1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 0];

    private readonly Shape _shape;
    private readonly float[] _windowed;
    private readonly NdArray<double> _taps;
    private readonly NoiseSpectrum _noise;
    private readonly double[] _gains, _scene;
    private readonly Point[] _points;
    private readonly double _veil;

    /// <param name="square">Its side is at least twice the kernel's.</param>
    /// <param name="side">That side.</param>
    /// <param name="taps">The kernel, reversed.</param>
    /// <param name="noise">The spectrum of the noise.</param>
    /// <param name="errors">The values of ε to try, falling. By default they run from 1 to 0.</param>
    public KernelFit(float[] square, int side, NdArray<double> taps, NoiseSpectrum noise, double[]? errors = null)
    {
        (_shape, _taps, _noise, _windowed) = (new(side, side), taps, noise, Windowed(square, side));
        _veil = noise.IsWhite ? 0 : Veil;
        _gains = Blur<float>.Periodic(_shape, taps).Gram!.Values;
        float[] spectrum = [.. _windowed, .. new float[square.Length]];
        new Fft<float>(_shape).Forward(spectrum, spectrum);
        _points = [.. Enumerable.Range(0, square.Length / 2).Select(k => PointAt(k, spectrum)).OfType<Point>()];

        double[] scene = [.. Enumerable.Repeat(_points.Average(point => point.Log), Sectors), -2.5, 0];
        (double Error, double Misfit, double[] Scene)[] fits =
            [.. (errors ?? Errors).Select((error, index) =>
                (error, Fit(scene, error, index == 0 ? 2 * Rounds : Rounds), scene.ToArray()))];
        (double best, double misfit, _scene) = fits.MinBy(fit => fit.Misfit);
        Misfit = fits[^1].Misfit;
        Evidence = fits[^1].Misfit - misfit;
        Level = Math.Sqrt(best * Math.Exp(_scene[..Sectors].Average()));
        RelativeError = best / Quantiles.Median(
            [.. _points.Where(point => Math.Abs(point.Radius) < 0.5).Select(point => point.Gain)]);
    }

    /// <summary>
    /// How much ε lowers the mean squared error of the spectrum's logarithm, which is about 1.6 at best.
    /// </summary>
    public double Evidence { get; }

    /// <summary>That error at the last ε.</summary>
    public double Misfit { get; }

    /// <summary>Whether the noise is not white, so that only what stands far above it counts.</summary>
    public bool IsVeiled => _veil > 0;

    /// <summary>ε over the kernel's own power at middle frequencies.</summary>
    public double RelativeError { get; }

    /// <summary>The level of white noise that is as strong there as the kernel's error makes the picture's.</summary>
    public double Level { get; }

    /// <summary>The exponent with which the scene's power falls at a fifth of a cycle per pixel.</summary>
    public double Slope => _scene[^2] + (2 * Math.Log(2) * _scene[^1]);

    /// <summary>
    /// How much sharper the picture comes out if the kernel is turned by half a turn: the ratio of the total variations
    /// of two Wiener filters' results. Both have the same spectrum, and the right one gathers it in fewer edges.
    /// </summary>
    public double GainOfTurning()
    {
        double[] filter = new double[_gains.Length];
        for (int k = 1; k < filter.Length; k++)
        {
            (double down, double across) = FrequencyOf(k);
            double radius = Math.Log(double.Hypot(down, across) / UsualFrequency);
            double scene = Math.Exp(_scene[..Sectors].Average() + (Math.Min(_scene[^2], -2) * radius));
            filter[k] = 1 / (_gains[k] + 1e-3 + (((Level * Level) + _noise.At(down, across)) / scene));
        }

        float[] filtered =
            new float[_windowed.Length], given = new float[filtered.Length], turned = new float[filtered.Length];
        new FourierFilter<float>(_shape, isComplex: false, filter).Apply(_windowed, filtered);
        var blur = Blur<float>.Periodic(_shape, _taps);
        blur.ApplyAdjoint(filtered, given);
        blur.Apply(filtered, turned);
        return Variation(given) / Variation(turned);
    }

    /// <summary>The square less its mean, under a Hann window that keeps the power of white noise.</summary>
    private static float[] Windowed(float[] square, int side)
    {
        double[] hann = [.. Enumerable.Range(0, side).Select(i => Math.Pow(Math.Sin(Math.PI * (i + 0.5) / side), 2))];
        double mean =
            square.Select((value, at) => value * hann[at / side] * hann[at % side]).Sum() / Math.Pow(hann.Sum(), 2);
        return [.. square.Select((value, at) => (float)((value - mean) * hann[at / side] * hann[at % side] * 8 / 3))];
    }

    private double Variation(float[] x)
    {
        double sum = 0;
        for (int at = 0, side = _shape[1]; at + side < x.Length; at++)
        {
            sum += double.Hypot(x[at + 1] - x[at], x[at + side] - x[at]);
        }

        return sum;
    }

    private (double Down, double Across) FrequencyOf(int k)
    {
        int side = _shape[0];
        return (Signed(k / side), Signed(k % side));

        double Signed(int index) => (index < side / 2 ? index : index - side) / (double)side;
    }

    private Point? PointAt(int k, float[] spectrum)
    {
        ((double down, double across), int side) = (FrequencyOf(k), _shape[0]);
        double radius = Math.Sqrt((down * down) + (across * across));
        if (radius < Math.Max(LeastFrequency, 3.0 / side) || radius > MostFrequency)
        {
            return null;
        }

        // The window spreads each frequency's power over its neighbours.
        double gain = 0;
        for (int i = 0; i < 9; i++)
        {
            int neighbour =
                (((k / side) + (i / 3) + side - 1) % side * side) + (((k % side) + (i % 3) + side - 1) % side);
            gain += _gains[neighbour] * (i / 3 == 1 ? 4 : 1) * (i % 3 == 1 ? 4 : 1) / 36;
        }

        double power = Math.Pow(spectrum[k], 2) + Math.Pow(spectrum[_shape.Count + k], 2);
        int sector = (int)((Math.Atan2(down, across) / Math.PI * Sectors) + 0.5) % Sectors;
        double noise = _noise.At(down, across) + 1e-14;
        return new(
            sector,
            Math.Log(radius / UsualFrequency),
            UsualFrequency / radius,
            Math.Log(1e-20 + (Bias * power) + (_veil * noise)),
            gain,
            (_veil + (_veil > 0 ? VeiledBias : 1)) * noise);
    }

    /// <summary>
    /// Improves the scene's spectrum by Gauss-Newton steps, and returns the misfit. Its logarithm is a constant for
    /// each sector, plus a slope and a bend in the logarithm of the frequency. It may not bend upward.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private double Fit(double[] scene, double error, int rounds)
    {
        double misfit = 0;
        for (int round = 0; round < rounds; round++)
        {
            (Matrix<double> normal, double[] step, double weights) =
                (new(Unknowns, Unknowns), new double[Unknowns], misfit = 0);
            foreach (Point point in _points)
            {
                (double u, int sector) = (point.Radius, point.Sector);
                double signal =
                    Math.Exp(Math.Min(scene[sector] + (u * (scene[^2] + (u * scene[^1]))), 50)) * (point.Gain + error);
                (double gap, double share) =
                    (point.Log - Math.Log(signal + point.Noise), signal / (signal + point.Noise));
                (misfit, weights) = (misfit + (point.Weight * gap * gap), weights + point.Weight);
                ReadOnlySpan<double> slopes = [share, share * u, share * u * u];
                ReadOnlySpan<int> places = [sector, Sectors, Sectors + 1];
                for (int i = 0; i < 3; i++)
                {
                    step[places[i]] += point.Weight * slopes[i] * gap;
                    Span<double> row = normal.Row(places[i]);
                    for (int j = 0; j < 3; j++)
                    {
                        row[places[j]] += point.Weight * slopes[i] * slopes[j];
                    }
                }
            }

            misfit /= weights;
            Step(scene, normal, step);
        }

        return misfit;
    }

    private static void Step(double[] scene, Matrix<double> normal, double[] gradient)
    {
        const double Stiff = 1e9;
        var factor = new Cholesky<double>(Unknowns);
        for (int i = 0; i < Unknowns; i++)
        {
            normal[i, i] += 1;
        }

        double[] step = Solved();
        if (scene[^1] + step[^1] > 0)
        {
            normal[Unknowns - 1, Unknowns - 1] += Stiff;
            gradient[^1] -= Stiff * scene[^1];
            step = Solved();
        }

        Vectors<double>.AddScaled(1, step, scene);

        double[] Solved()
        {
            double[] solution = factor.TryFactor(normal) ? [.. gradient] : [];
            if (solution.Length > 0)
            {
                factor.Solve(solution);
            }

            return solution.Length > 0 ? solution : new double[Unknowns];
        }
    }

    /// <summary>
    /// A frequency: its sector, its logarithm, its weight, that of its power, and the kernel's and the noise's powers.
    /// </summary>
    private readonly record struct Point(
        int Sector, double Radius, double Weight, double Log, double Gain, double Noise);
}
