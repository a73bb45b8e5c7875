using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

/// <summary>What a cascade computes, and how it is stored.</summary>
public sealed class CascadeTests
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "Learning", "Fixtures");

    [Fact]
    public void AModelThatNumPyWroteGivesNumPysResult()
    {
        var model = (CascadeModel)PictureModel.Load(Path.Combine(Fixtures, "cascade-version1.npz"));
        using FileStream stream = File.OpenRead(Path.Combine(Fixtures, "cascade-example.npz"));
        var example = new NpzReader(stream);
        NdArray<float> picture = example.Read("picture").ConvertTo<float>();

        float[] result = Denoised(model, picture, example.Read("sigma").ConvertTo<double>().Values[0]);

        Assert.InRange(Vectors<float>.Distance(result, picture.Values), 10, 1e4);
        Assert.Equal(0, Vectors<float>.Distance(result, example.Read("result").ConvertTo<float>().Values), 2e-3);
    }

    [Fact]
    public void ACameraModelThatNumPyWroteGivesNumPysResult()
    {
        var model = (CascadeModel)PictureModel.Load(Path.Combine(Fixtures, "camera-version1.npz"));
        using FileStream stream = File.OpenRead(Path.Combine(Fixtures, "camera-example.npz"));
        var example = new NpzReader(stream);
        float[] Read(string name) => example.Read(name).ConvertTo<float>().Values.ToArray();
        NoiseSpectrum[] spectra = [.. Read("powers").Chunk(36).Select(cells => NoiseSpectrum.Of(cell => cells[cell]))];
        var denoiser =
            new CascadeDenoiser(model, new(16, 24), new(NoiseCurve.Flat(1), spectra, 0) { Compression = 0.25 });

        float[] result =
        [
            .. denoiser.Denoise([.. Read("picture").Chunk(16 * 24)], 2, 1, (_, _) => { }, default)
                .SelectMany(plane => plane),
        ];

        Assert.Equal(CascadeKind.Color, model.Kind);
        Assert.InRange(Vectors<float>.Distance(result, Read("picture")), 10, 1e4);
        Assert.Equal(0, Vectors<float>.Distance(result, Read("result")), 2e-3);
    }

    [Fact]
    public void TheBundledModelsTakeUnderFourMegabytes()
    {
        System.Reflection.Assembly library = typeof(PictureModel).Assembly;
        Assert.InRange(
            library.GetManifestResourceNames().Sum(name => library.GetManifestResourceStream(name).Length),
            1,
            4_000_000);
        Assert.Equal(
            [CascadeKind.White, CascadeKind.Grey, CascadeKind.Color],
            [PictureModel.Cascade.Kind, PictureModel.GreyCascade.Kind, PictureModel.ColorCascade.Kind]);
    }

    [Fact]
    public void TilesLeaveNoSeams()
    {
        NdArray<float> picture = Scenes.Rectangles(203, seed: 1);
        Vectors<float>.AddScaled(50, Scenes.Noise(203, 203, seed: 2).Values, picture.Values);

        float[] whole = Denoised(PictureModel.Cascade, picture, 50);
        float[] tiled = Denoised(PictureModel.Cascade, picture, 50, mostTile: 160);

        Vectors<float>.Subtract(tiled, whole, tiled);
        Assert.InRange(Vectors<float>.MaxAbs(tiled), 1e-9, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EachTurnLeavesAnotherErrorOfTheSameSize(int turn)
    {
        NdArray<float> clean = Scenes.Rectangles(45, seed: 1), noisy = Scenes.Noise(45, 45, seed: 2);
        Vectors<float>.Combine(20, noisy.Values, 1, clean.Values, noisy.Values);

        float[] plain = Denoised(PictureModel.Cascade, noisy, 20), turned = new float[plain.Length];
        new CascadeDenoiser(PictureModel.Cascade, new(45, 45)).Denoise(noisy.Values, 20, turned, turn);

        double error = Vectors<float>.Distance(plain, clean.Values);
        Assert.Equal(error, Vectors<float>.Distance(turned, clean.Values), 0.1 * error);
        Assert.InRange(Vectors<float>.Distance(turned, plain), 0.02 * error, error);
    }

    [Fact]
    public void TheBundledCascadeIsSmallAndSurvivesSaving()
    {
        using var stream = new MemoryStream();
        PictureModel.Cascade.Save(stream);
        stream.Position = 0;
        var model = (CascadeModel)PictureModel.Load(stream);

        Assert.InRange(stream.Length, 1, 2_000_000);
        Assert.Equal(PictureModel.Cascade.Weights, model.Weights);
        Assert.Equal(PictureModel.Cascade.Layout.Levels, model.Layout.Levels);
    }

    [Theory]
    [InlineData("levels", 3, "levels from 0 to 2")]
    [InlineData("levels", 0.5, "levels from 0 to 2")]
    [InlineData("gating", 1e30, "a weight exceeds")]
    [InlineData("own", double.NaN, "NaN")]
    public void AValueThatBreaksARuleIsRefused(string name, double value, string cause) =>
        AssertRefused(cause, name, array =>
        {
            array.Values[0] = value;
            return array;
        });

    [Fact]
    public void ArraysThatDoNotFitTogetherAreRefused()
    {
        AssertRefused("'analysis' is 7×16×16", "levels", _ => new NdArray<int>(new Shape(2)));
        AssertRefused("1 to 40 steps", "levels", _ => new NdArray<int>(new Shape(0)));
        AssertRefused("'gating' is 7×16×32", "gating", array => array.Reshape(new Shape(7, 16, 32)));
        AssertRefused("multiple of 16 filters", "analysis", _ => new NdArray<int>(new Shape(7, 16, 8)));
        AssertRefused("even patch size", "analysis", _ => new NdArray<int>(new Shape(7, 25, 16)));
    }

    [Fact]
    public void APenaltyIsTheIntegralOfWhatItsStepRemoves()
    {
        // With no groups and a gate of zero, half of each coefficient is removed.
        var layout = new CascadeLayout([0], 4, 16, 16);
        double[] z = [.. Enumerable.Range(0, 21).Select(i => (double)i)];

        double[] penalty = PenaltyCurve.Of(new(layout, new float[layout.Count]), filter: 3, others: 1, z);

        Assert.Equal(z.Select(each => each <= 16 ? each * each / 4 : 64 + (8 * (each - 16))), penalty);
    }

    private static float[] Denoised(
        CascadeModel model, NdArray<float> picture, double sigma, int mostTile = CascadeDenoiser.UsualTile)
    {
        float[] result = new float[picture.Shape.Count];
        new CascadeDenoiser(model, picture.Shape, mostTile: mostTile).Denoise(picture.Values, sigma, result);
        return result;
    }

    private static void AssertRefused(string cause, string name, Func<NdArray<double>, NdArray> change)
    {
        using FileStream source = File.OpenRead(Path.Combine(Fixtures, "cascade-version1.npz"));
        var original = new NpzReader(source);
        var file = new ModelFile(CascadeModel.KindName, "{}");
        foreach (string each in original.Names.Except(["version", "kind", "record"]))
        {
            file.Add(each, each == name ? change(original.Read(each).ConvertTo<double>()) : original.Read(each));
        }

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => CascadeModel.From(file)).Message);
    }
}
