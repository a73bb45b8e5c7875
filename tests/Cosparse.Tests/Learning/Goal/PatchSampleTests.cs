using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

public sealed class PatchSampleTests
{
    [Fact]
    public void EveryPositionOfEveryPictureIsEquallyLikely()
    {
        // Without its mean removed, a 2×2 patch of a ramp tells where it was cut.
        const int Pictures = 10, Width = 2001;
        var sample = new PatchSample(2, 4000, removeMean: false, new SeededRandom(1));
        for (int picture = 0; picture < Pictures; picture++)
        {
            IEnumerable<float> ramp = Enumerable.Range(picture * (Width - 1), Width).Select(level => (float)level);
            sample.Add(new(new Shape(2, Width), [.. ramp, .. Enumerable.Repeat(1f, Width)]));
        }

        int[] places = [.. PatchesOf(sample).Select(patch => (int)Math.Round(patch[0] / patch[2]))];

        Assert.Equal(4000, places.Distinct().Count());
        Assert.Equal(20, places.CountBy(place => place / 1000).Count(bin => bin.Value is > 155 and < 245));
    }

    [Fact]
    public void FlatAndMissingPatchesArePassedOver()
    {
        NdArray<float> picture = Scenes.Noise(10, 10, seed: 1);
        picture.Values[..50].Fill(0.1f);
        picture.Values[99] = float.NaN;
        var sample = new PatchSample(3, 1000, removeMean: true, new SeededRandom(1));

        sample.Add(picture);
        sample.Add(Scenes.Noise(2, 50, seed: 2));

        Assert.Equal((5 * 8) - 1, sample.Count);
        Assert.All(PatchesOf(sample), patch => Assert.Equal(1, Vectors<float>.Norm(patch), 1e-6));
        Assert.All(PatchesOf(sample), patch => Assert.Equal(0, Vectors<float>.Sum(patch), 1e-6));
    }

    [Fact]
    public void MemoryDoesNotGrowWithThePictures()
    {
        NdArray<float> picture = Scenes.Noise(100, 100, seed: 1);
        var sample = new PatchSample(8, 1000, removeMean: true, new SeededRandom(1));
        sample.Add(picture);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int count = 0; count < 1000; count++)
        {
            sample.Add(picture);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40_000);
    }

    [Fact]
    public void PicturesOfAnyDepthBecomeLumaWithWhiteAt255()
    {
        NdArray<byte> rgba = new(new Shape(1, 3, 4), [255, 0, 0, 255, 0, 255, 0, 1, 9, 9, 9, 0]);
        NdArray<ushort> deep = new(new Shape(1, 2), [65535, 257]);
        NdArray<double> huge = new(new Shape(1, 3, 1), [-2e300, 1e300, double.PositiveInfinity]);

        Assert.Equal([76.245f, 149.685f, float.NaN], TrainingPicture.Grey(rgba).Values.ToArray());
        Assert.Equal([255, 1], TrainingPicture.Grey(deep).Values.ToArray());
        Assert.Equal([-255, 127.5f, float.NaN], TrainingPicture.Grey(huge).Values.ToArray());
    }

    internal static List<float[]> PatchesOf(PatchSample sample) =>
    [
        .. Enumerable.Range(0, sample.Count)
            .Select(i => sample.Group(i / PatchSample.GroupSize).Row(i % PatchSample.GroupSize).ToArray()),
    ];
}
