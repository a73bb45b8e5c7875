using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

/// <summary>The instruments that camera cascades are trained on.</summary>
public sealed class SimulationTests
{
    private const int Side = 64;

    private static readonly Shape Frame = new(Side, Side);

    [Theory]
    [InlineData(0.1)]
    [InlineData(7)]
    [InlineData(300)]
    public void CountsHaveTheirMeanAsTheirVariance(double mean)
    {
        var random = new SeededRandom(1);
        double[] counts = [.. Enumerable.Range(0, 40_000).Select(_ => random.Poisson(mean))];
        Assert.Equal(1, counts.Average() / mean, 0.04);
        Assert.Equal(1, counts.Average(count => Math.Pow(count - mean, 2)) / mean, 0.04);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void DemosaicingIsExactOnATintedRamp(int phase)
    {
        var mosaic = new Mosaic(Side, phase, correction: 1, steering: 0.5);
        static float Scene(int channel, int at) => (20 * channel * channel) + (at / Side) + (2 * (at % Side));

        float[][] channels =
            mosaic.Demosaic([.. Enumerable.Range(0, Frame.Count).Select(at => Scene(mosaic.ChannelAt(at), at))]);

        Assert.All(
            Enumerable.Range(0, 3 * Frame.Count).Where(
                i => i % Side is > 3 and < Side - 4 && i / Side % Side is > 3 and < Side - 4),
            i => Assert.Equal(
                Scene(i / Frame.Count, i % Frame.Count), channels[i / Frame.Count][i % Frame.Count], 1e-3));
    }

    [Fact]
    public void ACompressedPictureShowsItsQuality()
    {
        float[] scene = Scenes.Rectangles(128, seed: 1).Values.ToArray();
        Vectors<float>.AddScaled(25, Scenes.Noise(128, 128, seed: 2).Values, scene);

        Exposure saved = Compressor.Compress(new(new(128, 128), [scene], [[.. scene]]), quality: 35, new(1));

        Assert.Equal(35, new JpegLattice(saved.Noisy[0], saved.Frame).Recover(saved.Jpeg.Start).Quality);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void EveryKindOfExampleHasNoiseOfAboutTheLevelThatItsCascadeIsTold(int planes)
    {
        var pictures = new CropSource(Examples.Side, new(1));
        pictures.Add([.. Enumerable.Range(0, planes).Select(channel => Scenes.Rectangles(200, seed: channel))]);
        var examples = new SimulatedExamples(pictures);
        float[] noisy = new float[planes * Frame.Count], target = new float[noisy.Length];

        double[] levels = [.. Enumerable.Range(0, 60).Select(index =>
        {
            Example example = examples.Draw(new(index), (index + 0.5) / 60, noisy, target);
            Assert.All(example.Noise.Values(), cue => Assert.InRange(cue, -2, 2));
            return Vectors<float>.Distance(noisy, target) / Math.Sqrt(noisy.Length);
        }).Order()];

        Assert.InRange(levels[10], 0.4, 1);
        Assert.InRange(levels[^5], 0.9, 1.6);
    }
}
