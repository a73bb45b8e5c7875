using Cosparse.Numerics;
using Cosparse.Priors;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Priors;

public sealed class CosineShrinkageTests
{
    [Theory]
    [InlineData(2, 3, 1)]
    [InlineData(9, 8, 0)]
    [InlineData(35, 21, 0.8)]
    public void AgreesWithShrinkingEachPatch(int height, int width, double threshold)
    {
        NdArray<double> x = Gaussian(1, new(height, width));
        double[] expected = new double[x.Shape.Count];
        for (int band = 0; band < 16; band++)
        {
            double Atom(int tap) => Cosine(band / 4, tap / 4) * Cosine(band % 4, tap % 4);
            double[] coefficients = [.. expected.Select((_, i) =>
                Enumerable.Range(0, 16).Sum(tap => Atom(tap) * x.Values[Moved(i, tap / 4, tap % 4)]))];
            for (int i = 0; i < expected.Length; i++)
            {
                double energy = Enumerable.Range(0, 9)
                    .Average(near => Math.Pow(coefficients[Moved(i, (near / 3) - 1, (near % 3) - 1)], 2));
                double gain = band == 0 ? 1 : energy / (energy + (threshold * threshold) + 1e-30);
                for (int tap = 0; tap < 16; tap++)
                {
                    expected[Moved(i, tap / 4, tap % 4)] += gain * coefficients[i] * Atom(tap) / 16;
                }
            }
        }

        var result = new NdArray<float>(x.Shape);
        new CosineShrinkage(height, width).Apply(x.ConvertTo<float>().Values, threshold, result.Values);
        AssertClose(new NdArray<double>(x.Shape, expected), result, 1e-5);

        int Moved(int i, int down, int across) =>
            (((i / width) + down + height) % height * width) + (((i % width) + across + width) % width);
    }

    private static double Cosine(int band, int tap) =>
        Math.Sqrt(band == 0 ? 0.25 : 0.5) * Math.Cos(Math.PI * band * (tap + 0.5) / 4);
}
