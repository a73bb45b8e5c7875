using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Tasks;

public sealed class CtTests
{
    private const int Side = 64;

    private static readonly NdArray<double> Truth = Discs.Picture(Side);
    private static readonly CtOptions Centred = new() { Center = Side / 2 };
    private static readonly CtOptions Linear = Centred with { Method = CtMethod.FilteredBackProjection };

    [Theory]
    [InlineData(64, 180, null)]
    [InlineData(63, 180, null)]
    [InlineData(64, 270, null)]
    [InlineData(64, 360, null)]
    [InlineData(64, 360, 90.0)]
    [InlineData(64, 230, 90.0)]
    public void BackProjectionInvertsManyViews(int side, double span, double? distance)
    {
        double[] angles = Discs.Angles(span, 200);
        CtOptions options = Linear with { Angles = angles, Center = 30.6, FanDistance = distance };
        CtSlice slice = Ct.Reconstruct(Discs.Sinogram(side, angles, 30.6, distance), options);

        AssertClose(Discs.Picture(side), slice.Picture, 0.06);
    }

    [Theory]
    [InlineData(180, 10, null, 0)]
    [InlineData(180, 30, null, 1)]
    [InlineData(120, 40, null, 0)]
    [InlineData(360, 15, 90.0, 0.2)]
    public void RecoveryHasAThirdOfTheErrorOfBackProjection(double span, int views, double? distance, double noise)
    {
        double[] angles = Discs.Angles(span, views);
        NdArray sinogram = Discs.Sinogram(Side, angles, distance: distance).PlusNoise(noise);
        CtSlice slice = Ct.Reconstruct(sinogram, Centred with { Angles = angles, FanDistance = distance });
        CtSlice linear = Ct.Reconstruct(sinogram, Linear with { Angles = angles, FanDistance = distance });

        AssertClose(Truth, slice.Picture, RelativeError(linear.Picture, Truth) / 3);
        Assert.True(slice.Converged);
        Assert.Empty(slice.Warnings);
        Assert.Equal(0, slice.Picture.Values.ToArray().Min());
    }

    [Theory]
    [InlineData(180, 12, null, 64, 28.3)]
    [InlineData(180, 90, null, 64, 35.5)]
    [InlineData(120, 60, null, 64, 34.2)]
    [InlineData(360, 45, null, 64, 29.75)]
    [InlineData(360, 60, 100.0, 64, 35.1)]
    [InlineData(220, 60, 100.0, 64, 29.6)]
    [InlineData(180, 90, null, 36, 19.4)]
    [InlineData(360, 90, null, 40, 10.3)]
    public void FindsTheCentreToHalfABin(double span, int views, double? distance, int bins, double center)
    {
        double[] angles = Discs.Angles(span, views);
        NdArray sinogram = Discs.Sinogram(Side, angles, center, distance, bins).PlusNoise(0.3);
        CtOptions options = Linear with { Angles = angles, Center = null, FanDistance = distance };

        Assert.Equal(center, Ct.Reconstruct(sinogram, options).Center, 0.5);
    }

    [Theory]
    [InlineData(180, 60, 64, 29.3)]
    [InlineData(180, 12, 64, 32)]
    [InlineData(180, 60, 36, 19.4)]
    [InlineData(360, 60, 64, 29.3)]
    [InlineData(360, 45, 64, 35.5)]
    [InlineData(360, 12, 64, 32)]
    [InlineData(360, 90, 40, 14.3)]
    public void WithoutAnglesTheViewsTellAHalfTurnFromAFullOne(double span, int views, int bins, double center)
    {
        double[] angles = Discs.Angles(span, views);
        NdArray sinogram = Discs.Sinogram(Side, angles, center, bins: bins).PlusNoise(0.3);
        CtOptions options = Linear with { Center = center };
        CtSlice told = Ct.Reconstruct(sinogram, options with { Angles = angles });
        CtSlice untold = Ct.Reconstruct(sinogram, options);

        AssertClose(told.Picture, untold.Picture, 0);
        Assert.Equal(span == 360 ? [CtRun.FullTurn] : [], untold.Notices.Except(told.Notices));
        Assert.DoesNotContain(told.Warnings, warning => warning.Contains("do not fit", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(64)]
    [InlineData(36)]
    public void FourRodsAboutTheAxisRepeatWithinAHalfTurn(int bins)
    {
        double Rods(int ray) => Enumerable.Range(0, 4).Sum(rod => Math.Exp(-0.1 * Math.Pow(
            (ray % bins) - (bins / 2) - (18 * Math.Cos(Math.PI * ((ray / bins / 60.0) + (rod / 2.0)))), 2)));
        var sinogram = new NdArray<double>(new(60, bins), [.. Enumerable.Range(0, 60 * bins).Select(Rods)]);

        Assert.DoesNotContain(CtRun.FullTurn, Ct.Reconstruct(sinogram, Linear with { Center = 18 }).Notices);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(3e4)]
    public void TheSliceAndItsWeightFollowTheUnits(double factor)
    {
        NdArray sinogram = Scan(20).PlusNoise(0.3);
        CtSlice plain = Ct.Reconstruct(sinogram), scaled = Ct.Reconstruct(sinogram.Times(factor));

        AssertClose(plain.Picture.Times(factor), scaled.Picture, 1e-3);
        Assert.Equal(1, scaled.Weight!.Value / (factor * plain.Weight!.Value), 1e-3);
    }

    [Fact]
    public void TheOrderOfTheViewsDoesNotMatter()
    {
        double[] angles = Discs.Angles(180, 24);
        double[] mixed = [.. new SeededRandom(1).Permutation(24).Select(view => angles[view])];

        AssertClose(
            Ct.Reconstruct(Scan(24)).Picture,
            Ct.Reconstruct(Discs.Sinogram(Side, mixed), new() { Angles = mixed }).Picture,
            1e-3);
    }

    [Fact]
    public void CrowdedViewsDoNotUpsetTheDescent()
    {
        double[] angles = [.. Discs.Angles(180, 16), .. Discs.Angles(2, 60)];
        CtSlice slice = Ct.Reconstruct(Discs.Sinogram(Side, angles), Centred with { Angles = angles });

        AssertClose(Truth, slice.Picture, 0.1);
    }

    [Fact]
    public void MissingRaysAndViewsAreLeftOut()
    {
        NdArray<double> sinogram = Scan(30);
        sinogram.Values.Slice(3 * Side, Side).Fill(double.NaN);
        Array.ForEach(new SeededRandom(1).Permutation(30 * Side)[..60], ray => sinogram.Values[ray] = 1 / 0.0);
        double[] before = sinogram.Values.ToArray();

        AssertClose(Truth, Ct.Reconstruct(sinogram).Picture, 0.05);
        Assert.Equal(before, sinogram.Values);
    }

    [Theory]
    [InlineData(0, 6)]
    [InlineData(0.6, 0)]
    public void StripesAreRemoved(double ripple, double defect)
    {
        const int Bins = 128;
        NdArray<double> clean = Discs.Sinogram(Bins, Discs.Angles(180, 120)), striped = clean.Times(1);
        NdArray<double> offsets = Gaussian(2, new(Bins)).Times(ripple);
        offsets.Values[45] += defect;
        for (int ray = 0; ray < striped.Values.Length; ray++)
        {
            striped.Values[ray] += offsets.Values[ray % Bins];
        }

        CtOptions options = Linear with { Center = Bins / 2 }, kept = options with { KeepStripes = true };
        NdArray reference = Ct.Reconstruct(clean, kept).Picture;
        double rings = RelativeError(Ct.Reconstruct(striped, kept).Picture, reference);

        AssertClose(reference, Ct.Reconstruct(striped, options).Picture, rings / 2);
        AssertClose(reference, Ct.Reconstruct(clean, options).Picture, 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void ATubeAboutTheAxisIsNoStripe(double noise)
    {
        const int Bins = 128;
        double[] rays = [.. Enumerable.Range(0, 60 * Bins).Select(ray => Chord(40, ray) - Chord(37, ray))];
        NdArray sinogram = new NdArray<double>(new(60, Bins), rays).PlusNoise(noise);
        CtOptions options = Linear with { Center = Bins / 2 };

        AssertClose(
            Ct.Reconstruct(sinogram, options with { KeepStripes = true }).Picture,
            Ct.Reconstruct(sinogram, options).Picture,
            0.02);

        static double Chord(double radius, int ray) =>
            2 * Math.Sqrt(Math.Max(0, (radius * radius) - Math.Pow((ray % Bins) - (Bins / 2), 2)));
    }

    [Fact]
    public void BoundsAndSizeAreObeyed()
    {
        NdArray<float> picture =
            Ct.Reconstruct(Scan(20), Centred with { Size = 21, Bounds = new(0, 1.5) }).Picture;

        Assert.Equal(new Shape(21, 21), picture.Shape);
        Assert.Equal(1.5f, picture.Values.ToArray().Max());
    }

    [Fact]
    public void AnEmptyScanGivesAnEmptySlice() =>
        Assert.Equal(new float[Side * Side], Ct.Reconstruct(Scan(20).Times(0)).Picture.Values);

    [Fact]
    public void LikelyMistakesGetAWarning()
    {
        AssertWarns("radians", Scan(20), Linear with { Angles = Discs.Angles(Math.PI, 20) });
        AssertWarns("half a turn?", Scan(60), Linear with { Angles = Discs.Angles(360, 60) });
        AssertWarns(
            "full turn?", Discs.Sinogram(Side, Discs.Angles(360, 60)), Linear with { Angles = Discs.Angles(180, 60) });
        AssertWarns("white field", Scan(20).Map(value => Math.Exp(-value / 30)), Linear);
        AssertWarns("past the detector", Discs.Sinogram(120, Discs.Angles(180, 20), bins: Side), Linear);
        AssertWarns("negative", Scan(20).Times(-1), Centred);
        AssertWarns("still changing", Scan(20), Centred with { MaxIterations = 2 });

        static void AssertWarns(string words, NdArray sinogram, CtOptions options) => Assert.Contains(
            Ct.Reconstruct(sinogram, options).Warnings,
            warning => warning.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void AttenuationIsTheLogarithmOfTheCorrectedCounts()
    {
        NdArray<double> counts = new(new(2, 8), [60, 110, 10, 3, 35, 60, 210, 60, .. new double[8]]);
        NdArray<double> white = new(new(2, 8), [100, 100, 100, 100, 100, 0, 100, 110, .. Level(120, 7), double.NaN]);
        white.Values[13] = 20;
        float half = MathF.Log(2);

        Assert.Equal(
            [half, 0, float.NaN, float.NaN, 2 * half, float.NaN, -half, half],
            Ct.Attenuation(counts, white, Vector(Level(10, 8))).Values[..8].ToArray());

        static double[] Level(double value, int count) => [.. Enumerable.Repeat(value, count)];
    }

    private static NdArray<double> Scan(int views) => Discs.Sinogram(Side, Discs.Angles(180, views));
}
