using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Priors;

/// <summary>The bundled cascade as a prior.</summary>
[Collection("Threads")]
public sealed class CascadePriorTests
{
    private static readonly NdArray<double> Clean = Shapes(64, 72);

    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(300, 20)]
    public void ANoiseLevelOutsideTheTrainedRangeStillGains(double sigma, double gain)
    {
        NdArray<double> noisy = Clean.PlusNoise(sigma);
        NdArray result = Restore.Denoise(noisy, new() { Noise = sigma }).Picture;
        Assert.InRange(Psnr(result, Clean) - Psnr(noisy, Clean), gain, 40);
    }

    /// <summary>Most of a motion blur's spectrum is faint, and the data step amplifies the noise there.</summary>
    [Fact]
    public void DeblursAMotionAtLowNoiseAtLeastAsWellAsGoal()
    {
        NdArray<double> streak = Of(new(7, 7), (row, column, _) => row == column ? 1 : 0);
        NdArray<double> blurred = Clean.Blurred(streak, 3).PlusNoise(1);
        double With(PictureModel model) =>
            Psnr(Restore.Deblur(blurred, streak, new() { Model = model, Noise = 1 }).Picture, Clean.Inner(3));

        Assert.InRange(With(PictureModel.Cascade) - With(PictureModel.Goal), 0, 20);
    }

    [Fact]
    public void GivesTheSameBitsAtAnyThreadCount()
    {
        NdArray large = Shapes(260, 256).PlusNoise(5);
        double[] Run() => Restore.Deblur(large, PointSpread.Gaussian(1), new() { MaxIterations = 2 }).Picture.Values();
        Assert.Equal(ThreadCount.With(1, Run), ThreadCount.With(3, Run));
    }

    [Fact]
    public void ThePassedNoiseOfAMaskIsThatOfItsKnownPixels()
    {
        var shape = new Shape(100, 100);
        bool[] missing = [.. Enumerable.Range(0, shape.Count).Select(i => i % 4 != 0)];
        var problem = new Problem<float>(
            new Identity<float>(shape), PlaneProblem.WithNaN(shape, new float[shape.Count], missing))
        {
            Noise = 3,
        };
        var passed = new PassedNoise<float>(new(problem, problem.Measurement, lipschitz: 1), CancellationToken.None);

        // A quarter of the pixels pass 3 / (1 − 0.6 + 0.2).
        Assert.Equal(2.5, passed.At(damping: 0.2, memory: 0.6), 0.1);
    }
}
