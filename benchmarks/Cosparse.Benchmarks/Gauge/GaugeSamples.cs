using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>What the noise gauge learns from: the blocks of simulated pictures, whose noise is known.</summary>
internal static class GaugeSamples
{
    // Few photographs are texture from edge to edge, and those are the hardest.
    private const double TextureShare = 0.2, CleanShare = 0.1, CleanTextureShare = 0.3;

    private const double FilteredShare = 0.22;

    // Two kinds of scene look like noise, and few are kept, or the gauge would learn to leave such noise in. Detail
    // below this level on 0..255 is mostly the photograph's own grain. And blurred texture is Gaussian, but is seldom
    // denoised.
    private const double OwnGrain = 4, LookalikesKept = 0.05;

    /// <summary>A picture with its true noise, which is null if it has none.</summary>
    public static (Exposure Exposure, NoiseProfile Noise) Draw(GaugeScenes scenes, SeededRandom random)
    {
        bool isTexture = random.Chance(TextureShare);
        CropSource photographs = isTexture ? scenes.Textures : scenes.Photographs;
        int side = 32 * (3 + random.Next(8));
        if (random.Chance(isTexture ? CleanTextureShare : CleanShare))
        {
            var frame = new Shape(side, side);
            float[][] scene = new Scenes(photographs, frame, random).Photograph(ownShare: 0.6, mostZoom: 2);
            return (new Exposure(frame, scene, Array.ConvertAll(scene, channel => channel.ToArray())).InBytes(), null);
        }

        Exposure exposure = Instruments.Expose(photographs, side, random, random.NextDouble());
        if (random.Chance(FilteredShare))
        {
            // Half of these had white noise, so that the filter alone shapes their spectrum.
            exposure = random.Chance(0.5)
                ? exposure
                : Grain.Expose(exposure.Clean, exposure.Frame, isWhite: true, random);
            exposure = Afterwards.Filter(exposure, random);
        }

        return (exposure, TrueNoise.Of(exposure.Curve is { Gain: > 0 } ? exposure : exposure with { Curve = null }));
    }

    public static NoiseBlocks BlocksOf(Exposure exposure)
    {
        float[][] planes = Array.ConvertAll(exposure.Noisy, channel => channel.ToArray());
        ColourSpace.Opponent.FromChannels(planes);
        return new(
            Array.ConvertAll(planes, plane => new BlockPowers(PlaneRows.Of(exposure.Frame, plane))),
            zero: 0,
            floor: exposure.Noisy.Min(channel => channel.Min()));
    }

    /// <summary>A sample for each bin of brightness, and two for the whole picture.</summary>
    public static IEnumerable<Sample> Of(GaugeScenes scenes, SeededRandom random)
    {
        (Exposure exposure, NoiseProfile noise) = Draw(scenes, random);
        NoiseBlocks picture = BlocksOf(exposure);
        if (picture.Usable.Length < NoiseBlocks.LeastCount || noise is { Variance: < 1e-6 })
        {
            return [];
        }

        List<(Sample Sample, double Power)> samples = [];
        NoiseCurve even = NoiseCurve.Flat(1);
        foreach (int[] bin in picture.Bins(picture.Usable))
        {
            var blocks = new QuietBlocks(picture, bin, even);
            samples.Add((SampleOf(blocks, noise, noise?.Curve.At(blocks.Brightness) ?? 0), blocks.Floors[2]));
        }

        NoiseCurve curve = noise is null ? even : noise.Curve.Scaled(1, 1e-3 * noise.Variance);
        NoiseCurve rough = curve.Gain > 0 ? curve.Scaled(1, noise.Variance * random.Scale(0.003, 0.1)) : even;
        foreach (NoiseCurve told in (NoiseCurve[])[curve, rough])
        {
            var blocks = new QuietBlocks(picture, picture.Usable, told);
            double unit = told.At(blocks.Brightness);
            samples.Add(
                (SampleOf(blocks, noise, (noise?.Curve.At(blocks.Brightness) ?? 0) / unit), unit * blocks.Floors[2]));
        }

        bool keepsAll = random.Chance(LookalikesKept);
        return samples.Where(each => keepsAll || !IsLookalike(each.Sample, each.Power)).Select(each => each.Sample);

        bool IsLookalike(Sample sample, double power)
        {
            bool isGrain = power < picture.Planes.Length * OwnGrain * OwnGrain;
            return sample.Logs[2] < Math.Log(0.5) && (isGrain || sample.IsSmoothAndGaussian);
        }
    }

    private static Sample SampleOf(QuietBlocks blocks, NoiseProfile noise, double variance)
    {
        double[] powers = [.. blocks.Floors.Select((_, row) => noise is null ? 0 : row < NoiseSpectrum.Rings
            ? noise.Planes[0].Ring(row)
            : (noise.Planes[1].Ring(row % NoiseSpectrum.Rings) + noise.Planes[2].Ring(row % NoiseSpectrum.Rings)) / 2)];
        double[] upper = [.. powers.Where((_, row) => row % NoiseSpectrum.Rings >= 2)];
        return new(
            blocks.Features,
            [.. powers.Select((power, row) => (float)Math.Clamp(
                Math.Log(variance * power / blocks.Floors[NoiseGauge.BaseOf(row)]), NoiseGauge.LeastLog,
                NoiseGauge.MostLog))],
            IsWhite: upper.Max() < 1.3 * upper.Min(),
            IsSmoothAndGaussian: blocks.Floors[5] < 0.03 * blocks.Floors[1]
                && blocks.Shape(0) > -0.7 && blocks.Shape(1) + blocks.Shape(2) < 0.9);
    }

    /// <summary>What the gauge sees, and the logarithms of the true shares.</summary>
    internal sealed record Sample(float[] Features, float[] Logs, bool IsWhite, bool IsSmoothAndGaussian);
}
