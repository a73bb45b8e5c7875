using Cosparse.Noise;

namespace Cosparse.Tests.Noise;

public sealed class AnscombeTests
{
    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(1, 1)]
    [InlineData(6, 0.25)]
    [InlineData(40, 3)]
    public void TheInverseOfTheMeanTransformIsTheMeanCount(double photons, double gain)
    {
        var transform = new Anscombe(gain, readNoise: 0);
        double mean = 0, square = 0, chance = Math.Exp(-photons);
        for (int count = 0; count < 200; chance *= photons / ++count)
        {
            double root = transform.Stabilise(gain * count);
            (mean, square) = (mean + (chance * root), square + (chance * root * root));
        }

        Assert.Equal(1, transform.Invert(mean) / (gain * photons), 0.025);
        Assert.InRange(square - (mean * mean), photons < 4 ? 0.1 : 0.98, 1.02);
    }
}
