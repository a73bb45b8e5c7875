using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Tests.Priors;

public sealed class EdgeCountTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void ItKeepsTheGradientsAboveTheThreshold(double threshold)
    {
        const int Height = 7, Width = 19;
        float[] x = new SeededRandom(1).Gaussian<float>(Height * Width), result = new float[x.Length];
        double[] expected = new double[x.Length];
        for (int at = 0; at < x.Length; at++)
        {
            (int below, int next) = ((at + Width) % x.Length, (at / Width * Width) + ((at + 1) % Width));
            (double down, double across) = (x[below] - x[at], x[next] - x[at]);
            if ((down * down) + (across * across) > threshold)
            {
                expected[at] -= down + across;
                expected[below] += down;
                expected[next] += across;
            }
        }

        new EdgeCount(new(Height, Width)).KeepEdges(x, threshold, result);

        Assert.All(expected.Zip(result), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }
}
