using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>Learning from repeated exposures.</summary>
public sealed class AdaptTests
{
    private static readonly CascadeLearner Short = new() { Levels = "01210", Iterations = 2, BatchSize = 2 };

    [Fact]
    public void AModelLearnsAnInstrumentsStreaksWithNoCleanPicture()
    {
        // Streaks along the diagonal have a spectrum that no cascade is told of.
        static NdArray<double> Expose(NdArray<double> scene, int seed)
        {
            double[] white = new SeededRandom(seed).Gaussian<double>(2 * scene.Shape.Count);
            return Of(scene.Shape, (row, column, _) =>
                scene.Values[(row * scene.Shape[1]) + column]
                    + (6 * Enumerable.Range(0, 5).Sum(i => white[((row + i) * scene.Shape[1]) + column + i])));
        }

        NdArray<double> scene = Blobs(160, 160), unseen = Shapes(96, 96), noisy = Expose(unseen, seed: 9);
        TrainingResult<CascadeModel> adapted = Restore.Adapt(
            [Enumerable.Range(1, 4).Select(seed => Expose(scene, seed))],
            new() { Iterations = 60, BatchSize = 2, Rate = 1e-3 });

        Assert.Equal((CascadeKind.Grey, 0), (adapted.Model.Kind, adapted.Notices.Count));
        Assert.InRange(
            Psnr(Restore.Denoise(noisy, new() { Model = adapted.Model }).Picture, unseen) - Psnr(
                Restore.Denoise(noisy).Picture, unseen), 0.5, 20);
    }

    [Fact]
    public void NoiseThatOnePictureHidesIsMeasuredFromTwo()
    {
        // The noise is constant along each row, as a texture of stripes is.
        NdArray<double> scene = Blobs(120, 120);
        NdArray<double> Expose(int seed)
        {
            double[] rows = new SeededRandom(seed).Gaussian<double>(120);
            return Of(scene.Shape, (row, column, _) => scene.Values[(row * 120) + column] + (10 * rows[row]));
        }

        Notice notice = Assert.Single(Restore.Adapt([[Expose(1), Expose(2)]], Short).Notices);

        Assert.Equal("noise-hidden", notice.Code);
        Assert.Matches(@"here (8|9|10|11)\b", notice.Text);
    }

    [Fact]
    public void ExposuresThatCannotServeAreRefusedOrWarnedOf()
    {
        NdArray<double> scene = Blobs(80, 80), first = scene.PlusNoise(5), second = scene.PlusNoise(5, seed: 2);

        Assert.Contains("no scene", Refusal([]));
        Assert.Contains("at least two", Refusal([[first]]));
        Assert.Contains("different sizes", Refusal([[first, Blobs(80, 90)]]));
        Assert.Contains("same noise", Refusal([[first, first]]));
        Assert.Contains(
            "Scene 2 is in colour", Refusal([[first, second], [Blobs(80, 80, 3).PlusNoise(5), Blobs(80, 80, 3)]]));
        Assert.Equal(
            "exposures-differ",
            Assert.Single(Restore.Adapt([[first, Shapes(80, 80).PlusNoise(5, seed: 2)]], Short).Notices).Code);

        static string Refusal(NdArray[][] scenes) =>
            Assert.Throws<InvalidInputException>(() => Restore.Adapt(scenes, Short)).Message;
    }
}
