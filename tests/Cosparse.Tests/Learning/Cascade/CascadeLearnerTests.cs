using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Tests.Learning;

public sealed class CascadeLearnerTests
{
    private static readonly CascadeLearner Small = new() { Levels = "010", FilterCount = 16, BatchSize = 3 };

    private static readonly NdArray[] Training = [Scenes.Rectangles(80, seed: 1), Scenes.Rectangles(70, seed: 2)];

    [Theory]
    [InlineData(CascadeKind.White)]
    [InlineData(CascadeKind.Grey)]
    [InlineData(CascadeKind.Color)]
    public void TheGradientOfEveryPartAgreesWithFiniteDifferences(CascadeKind kind)
    {
        const int Side = 16;
        const double Step = 1e-6;
        var layout = new CascadeLayout([0, 1, 2, 1, 0, 0], 6, 16, 32, kind);
        NoiseSpectrum[] spectra =
            [.. Enumerable.Range(1, layout.Planes).Select(plane => NoiseSpectrum.OfCorrelation(0.2 * plane, 0.1))];
        var noise = new NoiseProfile(NoiseCurve.OfPhotons(1, 1, 1), spectra, 2) { Compression = 0.3 };
        var example = new Example(Floor: 0.1, Usual: 1, kind == CascadeKind.White ? null : new(noise));
        var random = new SeededRandom(1);
        double[] weights = Array.ConvertAll(FirstWeights.Of(layout, random), weight => (double)weight);
        Vectors<double>.AddScaled(0.05, random.Gaussian<double>(weights.Length), weights);

        // Some coefficients are faint, and some so strong that they are held.
        double[] clean =
            [.. random.Gaussian<double>(layout.Planes * Side * Side).Select((value, i) => value * (i % Side))];
        double[] noisy = [.. random.Gaussian<double>(clean.Length).Select((value, i) => value + clean[i])];
        var loss = new CropLoss<double>(layout, Side);
        double[] gradient = new double[weights.Length];
        loss.Evaluate<Simd128<double>>(weights, noisy, clean, example, gradient);

        foreach (Part part in layout.Parts)
        {
            double[] direction = new double[weights.Length];
            random.FillGaussian(direction.AsSpan(layout.Of(part)));
            double expected = (At(Step) - At(-Step)) / (2 * Step);
            Assert.NotEqual(0, expected, 1e-6);
            Assert.Equal(expected, Vectors<double>.Dot(gradient, direction), 1e-4 * Math.Abs(expected));

            double At(double step) => loss.Evaluate<OneLane<double>>(
                weights.Select((weight, i) => weight + (step * direction[i])).ToArray(),
                noisy,
                clean,
                example,
                new double[weights.Length]);
        }
    }

    [Fact]
    public void AShorterCascadeStartsFromTheStepsThatItKeeps()
    {
        var deep = new CascadeLayout([0, 0, 1, 0, 1], 4, 16, 32);
        var model = new CascadeModel(deep, new SeededRandom(1).Gaussian<float>(deep.Count));
        CascadeLayout layout = new CascadeLearner { Start = model, Levels = "011" }.Layout();

        float[] weights = FirstWeights.From(model, layout);

        foreach ((int step, int source) in ((int[])[0, 2, 4]).Index())
        {
            Assert.All(layout.Parts, part =>
                Assert.Equal(model.Weights[deep.Of(part, source)], weights[layout.Of(part, step)]));
        }

        Assert.Contains("Those are 00101", Refusal(() => Learn(new() { Start = model, Levels = "100" })));
    }

    [Fact]
    public void TrainingImprovesOnPicturesThatItDidNotSee()
    {
        NdArray<float> clean = Scenes.Rectangles(64, seed: 9), noisy = Scenes.Noise(64, 64, seed: 3);
        Vectors<float>.Combine(25, noisy.Values, 1, clean.Values, noisy.Values);
        double Psnr(CascadeModel model) =>
            new Quality(Restore.Denoise(noisy, new() { Model = model, Noise = 25 }).Picture, clean, 255).Psnr;

        CascadeModel untrained = Learn(Small with { Iterations = 1 });
        CascadeModel trained = Learn(Small with { Iterations = 60, Rate = 0.02 });
        CascadeModel continued =
            Learn(new() { Start = trained, Iterations = 60, BatchSize = 3, Rate = 0.005, Seed = 1 });

        Assert.InRange(Psnr(trained) - Psnr(untrained), 2, 30);
        Assert.InRange(Psnr(continued) - Psnr(trained), 0.05, 30);
    }

    [Fact]
    public void TrainedFiltersStillSumToZero()
    {
        CascadeModel model = Learn(Small with { Iterations = 12 });
        for (int step = 0; step < model.Layout.Steps; step++)
        {
            float[][] taps = [.. model.Weights[model.Layout.Of(Part.Analysis, step)].Chunk(model.Layout.Filters)];
            Assert.All(taps[0].Select((_, filter) => taps.Sum(tap => tap[filter])), sum => Assert.Equal(0, sum, 1e-5));
        }
    }

    [Fact]
    public void SoapSolvesAProblemWhoseAxesAreBadlyScaledAndTurned()
    {
        // ½‖A(W − target)‖², where A has one strong direction that no row lies along.
        const int Side = 16;
        float[] target = new SeededRandom(1).Gaussian<float>(Side * Side), weights = new float[Side * Side];
        var soap = new Soap(Side, Side, new float[Soap.StateLength(Side, Side)]);
        for (int number = 1; number <= 300; number++)
        {
            float[] error = [.. weights.Select((weight, i) => weight - target[i])];
            float[] sums = [.. Enumerable.Range(0, Side).Select(j => error.Where((_, i) => i % Side == j).Sum())];
            float[] gradient = [.. error.Select((each, i) => each + (300 * sums[i % Side]))];
            soap.Step(number, 0.1 * (1 - (number / 301.0)), gradient, weights);
        }

        Assert.InRange(Vectors<float>.Distance(weights, target), 0, 0.02 * Vectors<float>.Norm(target));
    }

    [Fact]
    public void CropsAvoidMissingPixelsAndComeInEveryOrientation()
    {
        var ramp = new NdArray<float>(
            new Shape(8, 16), [.. Enumerable.Range(0, 128).Select(i => i == 15 ? float.NaN : (i / 16 * 3) + (i % 16))]);
        var crops = new CropSource(4, new SeededRandom(1));
        crops.Add(ramp);

        var random = new SeededRandom(2);
        HashSet<(float, float)> slopes = [];
        for (int draw = 0; draw < 100; draw++)
        {
            float[] crop = crops.Draw(random, 4).Channels[0];
            Assert.DoesNotContain(float.NaN, crop);
            slopes.Add((crop[1] - crop[0], crop[4] - crop[0]));
        }

        Assert.Equal(8, slopes.Count);
    }

    [Fact]
    public void SettingsAndPicturesThatCannotServeAreRefused()
    {
        Assert.Contains("levels from 0 to 2", Refusal(() => Learn(Small with { Levels = "0x" })));
        Assert.Contains("multiple of 16", Refusal(() => Learn(Small with { FilterCount = 20 })));
        Assert.Contains("keeps its filters", Refusal(() => Learn(Small with { Start = PictureModel.Cascade })));
        Assert.Contains("batch size", Refusal(() => Small with { BatchSize = 0 }));
        Assert.Contains("no picture", Refusal(() => Small.Learn([])));
        Assert.Contains("smaller than 64×64", Refusal(() => Small.Learn([Scenes.Rectangles(63, seed: 1)])));
        Assert.Contains("flat", Refusal(() => Small.Learn([new NdArray<byte>(new Shape(64, 64))])));
    }

    private static CascadeModel Learn(CascadeLearner learner) =>
        learner.Learn(Training, cancellation: TestContext.Current.CancellationToken);

    private static string Refusal(Func<object> call) => Assert.Throws<InvalidInputException>(call).Message;
}
