using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tests;

/// <summary>A shaded phantom seen by a ring of coils. Its k-space comes from direct sums, and from no FFT.</summary>
internal sealed class SimulatedScan
{
    private readonly int _coils, _height, _width;
    private readonly Complex[] _maps, _images;

    /// <param name="coils">The number of coils.</param>
    /// <param name="height">The rows of the field of view.</param>
    /// <param name="width">Its columns.</param>
    /// <param name="stretch">The phantom's width as a multiple of the field of view. Past 1.4 it folds over.</param>
    public SimulatedScan(int coils = 6, int height = 48, int width = 40, double stretch = 1)
    {
        const int Side = 101;
        (_coils, _height, _width) = (coils, height, width);
        (_maps, _images) = (new Complex[coils * height * width], new Complex[coils * height * width]);
        NdArray<double> phantom = Phantom.SheppLogan(Side);
        for (int i = 0; i < _maps.Length; i++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * (i / Pixels) / coils);
            double y = ((i / width % height) - (height / 2.0)) / height;
            foreach (int fold in (int[])[-1, 1, 0])
            {
                double x = fold + (((i % width) - (width / 2.0)) / width);
                int row = (int)(Side * (0.5 + (1.3 * y))), column = (int)Math.Floor(Side * (0.5 + (x / stretch)));
                double value = row is >= 0 and < Side && column is >= 0 and < Side
                    ? Math.Sqrt(Math.Max(0, phantom.Values[(row * Side) + column]))
                    : 0;
                _maps[i] = Complex.Exp(new((cos * x) + (sin * y), (3 * sin * x) - (3 * cos * y) + sin));
                _images[i] += _maps[i] * Complex.FromPolarCoordinates(value * (1 + y), x + (2 * y * y));
            }
        }
    }

    public NdArray<double> Maps => Of(new(_coils, _height, _width), i => _maps[i]);

    /// <summary>The root sum of squares of the coils' images.</summary>
    public NdArray<double> Truth => new(new(_height, _width), [.. Enumerable.Range(0, Pixels).Select(pixel =>
        Math.Sqrt(Enumerable.Range(0, _coils).Sum(coil => Math.Pow(_images[(coil * Pixels) + pixel].Magnitude, 2))))]);

    private int Pixels => _height * _width;

    public static NdArray<double> Of(Shape shape, Func<int, Complex> entry)
    {
        Complex[] values = [.. Enumerable.Range(0, shape.Count).Select(entry)];
        return new(shape, [.. values.Select(each => each.Real), .. values.Select(each => each.Imaginary)], true);
    }

    public static Complex Entry(NdArray<double> array, int i) =>
        new(array.Real[i], array.IsComplex ? array.Imaginary[i] : 0);

    /// <summary>Every second line, and all near the centre.</summary>
    public static bool Alternate(int _, int across) => across % 2 == 0 || Math.Abs(across) <= 8;

    /// <summary>The relative error of an image's magnitudes, with no gain fitted.</summary>
    public static double Error(NdArray image, NdArray truth)
    {
        Assert.Equal(truth.Shape.Squeezed(), image.Shape.Squeezed());
        NdArray<double> a = image.ConvertTo<double>(), b = truth.ConvertTo<double>();
        int[] all = [.. Enumerable.Range(0, truth.Shape.Count)];
        return Math.Sqrt(all.Sum(i => Math.Pow(Entry(a, i).Magnitude - Entry(b, i).Magnitude, 2))
            / all.Sum(i => Math.Pow(Entry(b, i).Magnitude, 2)));
    }

    /// <summary>Samples × 2, in cycles per pixel, along spirals of so many turns. With none they are spokes.</summary>
    public static NdArray<double> Arms(int arms, int length, double turns) =>
        new(new(arms, length, 2), [.. Enumerable.Range(0, arms * length).SelectMany(i =>
        {
            double along = (double)(i % length) / length;
            (double sin, double cos) = double.SinCosPi((2.0 * (i / length) / arms) + (2 * turns * along));
            return (double[])[along * sin / 2, along * cos / 2];
        })]);

    /// <summary>Coils × height × width, sampled at the frequencies that a rule chooses.</summary>
    public NdArray<double> KSpace(Func<int, int, bool> isSampled = null, double noise = 0)
    {
        Complex[][] waves = [.. Enumerable.Range(-(_width / 2), _width).Select(k => Wave((double)k / _width, _width))];
        double[] draws = new SeededRandom(1).Gaussian<double>(2 * _images.Length);
        Complex[][] lines = [.. Enumerable.Range(0, _coils * _height).Select(i =>
            SumDown(i / _height, Wave((double)((i % _height) - (_height / 2)) / _height, _height)))];
        return Of(new(_coils, _height, _width), i =>
            isSampled?.Invoke((i / _width % _height) - (_height / 2), (i % _width) - (_width / 2)) ?? true
                ? Dot(lines[i / _width], waves[i % _width]) + (noise * new Complex(draws[2 * i], draws[(2 * i) + 1]))
                : 0);
    }

    /// <summary>Coils × the samples of a trajectory whose last axis holds two coordinates.</summary>
    public NdArray<double> Along(NdArray<double> trajectory)
    {
        int count = trajectory.Shape.Count / 2;
        return Of(new([_coils, .. trajectory.Shape.Sizes[..^1]]), i => Dot(
            SumDown(i / count, Wave(trajectory.Values[2 * (i % count)], _height)),
            Wave(trajectory.Values[(2 * (i % count)) + 1], _width)));
    }

    private static Complex[] Wave(double frequency, int size) => [.. Enumerable.Range(-(size / 2), size)
        .Select(pixel => Complex.FromPolarCoordinates(1 / Math.Sqrt(size), -Math.Tau * frequency * pixel))];

    private static Complex Dot(Complex[] a, Complex[] b) =>
        Enumerable.Range(0, a.Length).Aggregate(Complex.Zero, (sum, i) => sum + (a[i] * b[i]));

    private Complex[] SumDown(int coil, Complex[] wave)
    {
        var sums = new Complex[_width];
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            sums[pixel % _width] += wave[pixel / _width] * _images[(coil * Pixels) + pixel];
        }

        return sums;
    }
}
