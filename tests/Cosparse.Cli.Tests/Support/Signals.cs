using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli.Tests;

/// <summary>Small signals and matrices for which recovery is quick and exact.</summary>
internal static class Signals
{
    /// <summary>Forty entries on three levels.</summary>
    public static NdArray<double> Steps { get; } = Of(new(40), i => i < 12 ? 1 : i < 30 ? -0.5 : 0.25);

    /// <summary>A rectangle on a ground, at odd and unequal sizes.</summary>
    public static NdArray<double> Box { get; } =
        Of(new(15, 21), i => i / 21 is > 3 and < 9 && i % 21 is > 5 and < 14 ? 200 : 40);

    public static NdArray<double> Of(Shape shape, Func<int, double> entry, bool isComplex = false) =>
        new(shape, [.. Enumerable.Range(0, shape.Count * (isComplex ? 2 : 1)).Select(entry)], isComplex);

    public static NdArray<double> Map(NdArray<double> array, Func<double, double> function) =>
        Of(array.Shape, i => function(array.Values[i]), array.IsComplex);

    public static NdArray<double> Gaussian(int rows, int columns, bool isComplex = false) => new(
        new(rows, columns), new SeededRandom(rows).Gaussian<double>(rows * columns * (isComplex ? 2 : 1)), isComplex);

    public static NdArray<double> Noisy(NdArray<double> array, double deviation)
    {
        double[] noise = new SeededRandom(3).Gaussian<double>(array.Values.Length);
        return Of(array.Shape, i => array.Values[i] + (deviation * noise[i]), array.IsComplex);
    }

    /// <summary>The arrivals of a Poisson process of unit rate within a time.</summary>
    public static int Count(double mean, SeededRandom random)
    {
        int arrivals = 0;
        while ((mean += Math.Log(1 - random.NextDouble())) > 0)
        {
            arrivals++;
        }

        return arrivals;
    }

    /// <summary>The differences of a vector's neighbours, each row <paramref name="repeats"/> times.</summary>
    public static SparseArray Differences(int length, int repeats = 1)
    {
        int[] entries = [.. Enumerable.Range(0, 2 * (length - 1) * repeats)];
        return new(
            new((length - 1) * repeats, length),
            [.. entries.Select(i => i / 2)],
            [.. entries.Select(i => (i / 2 / repeats) + (i % 2))],
            [.. entries.Select(i => (2.0 * (i % 2)) - 1)]);
    }

    public static NdArray<double> Times(NdArray matrix, NdArray x) =>
        LinearOperator.Matrix<double>(matrix, x.Shape).Apply(x);

    public static NdArray<double> Spectrum(NdArray x) =>
        FourierSampling.Of<double>(Of(x.Shape, _ => 1)).Apply(x).Reshape(x.Shape);
}
