using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Tests.Priors;

public sealed class GuidedMeansTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 21)]
    [InlineData(19, 17)]
    public void MatchesPlainLoops(int height, int width)
    {
        const double Noise = 2;
        var random = new SeededRandom(height);
        float[] y = random.Gaussian<float>(height * width), x = random.Gaussian<float>(height * width);

        float[] means = GuidedMeans.Of(new(height, width), y, Noise, x);

        for (int pixel = 0; pixel < y.Length; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, width);
            double sum = 0, total = 0;
            foreach ((int down, int across) in Square(7))
            {
                double distance = Square(1).Average(near => Math.Pow(
                    At(x, row + near.Down, column + near.Across)
                    - At(x, row + down + near.Down, column + across + near.Across),
                    2));
                double weight = Math.Pow(1 + (distance / Math.Pow(0.75 * Noise, 2)), -4);
                (sum, total) = (sum + (weight * At(y, row + down, column + across)), total + weight);
            }

            Assert.Equal(sum / total, means[pixel], 1e-5);
        }

        float At(float[] plane, int row, int column) => plane[(Folded(row, height) * width) + Folded(column, width)];
    }

    private static int Folded(int index, int length) =>
        index < 0 ? Folded(-1 - index, length) : index >= length ? Folded((2 * length) - 1 - index, length) : index;

    private static IEnumerable<(int Down, int Across)> Square(int reach) =>
        from down in Enumerable.Range(-reach, (2 * reach) + 1)
        from across in Enumerable.Range(-reach, (2 * reach) + 1)
        select (down, across);
}
