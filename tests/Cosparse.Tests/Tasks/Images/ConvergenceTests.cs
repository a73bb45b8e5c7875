using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>What a restoration may call converged.</summary>
public sealed class ConvergenceTests
{
    private static readonly NdArray<double> Clean = Shapes(72, 80);
    private static readonly NdArray<double> Wide = PointSpread.Gaussian(3).ConvertTo<double>();
    private static readonly int Margin = Wide.Shape[0] / 2;
    private static readonly NdArray<double> Blurred = Clean.Blurred(Wide, Margin).PlusNoise(10);

    [Theory]
    [InlineData(7, false)]
    [InlineData(8, true)]
    [InlineData(9, true)]
    public void OnlyACascadesWholeScheduleHasConverged(int passes, bool hasConverged)
    {
        Restoration result = Restore.Deblur(Blurred, Wide, new() { Noise = 10, MaxIterations = passes });
        Assert.Equal((hasConverged, hasConverged), (result.Converged, result.Warnings.Count == 0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABlurThatBlowsUpIsRestoredAgainAndSaysSo(bool isGoal)
    {
        var options = new RestoreOptions { Model = isGoal ? PictureModel.Goal : PictureModel.Cascade };
        Restoration told = Restore.Deblur(Blurred, Wide, options with { Noise = 10 });
        Restoration misled = Restore.Deblur(Blurred, Wide, options with { Noise = 0 });

        Assert.Equal((true, false), (told.Converged, misled.Converged));
        Assert.Equal(["noise-too-low", "diverged"], misled.Notices.Select(notice => notice.Code));
        Assert.Contains("blew up", misled.Warnings[1]);
        Assert.Equal(Psnr(told.Picture, Clean.Inner(Margin)), Psnr(misled.Picture, Clean.Inner(Margin)), 1.0);
    }

    [Fact]
    public void WhatNoNoiseLevelMendsIsLeftAtItsStart()
    {
        Restoration result = Restore.Deblur(Blurred, Wide, new() { Noise = 10, Weight = 1e-12 });

        Assert.False(result.Converged);
        Assert.Contains("first guess", Assert.Single(result.Warnings));
        Arrays.AssertClose(Blurred, result.Picture, 1e-4);
    }

    [Fact]
    public void SpotsMayGrowFarBrighterThanTheirBlur()
    {
        NdArray<double> spots = Of(new(72, 80), (row, column, _) => row % 18 == 0 && column % 20 == 0 ? 1e4 : 0);
        NdArray<double> seen = spots.Blurred(Wide, Margin);
        Restoration result = Restore.Deblur(seen, Wide, new() { Noise = 0 });

        Assert.Equal((true, ""), (result.Converged, string.Concat(result.Warnings)));
        Assert.InRange(result.Picture.Values().Max() / seen.Values().Max(), 2, 100);
    }

    [Fact]
    public void AnAdjointThatLeadsAwayFromTheDataIsRefused()
    {
        var shape = new Shape(16, 16);
        LinearOperator<float> wrong = LinearOperator.FromDelegates<float>(
            new(shape),
            new(shape),
            (x, result) => x.CopyTo(result),
            (y, result) =>
            {
                for (int i = 0; i < y.Length; i++)
                {
                    result[i] = (0.1f * y[i]) + y[(i + 100) % y.Length];
                }
            });

        var refusal = Assert.Throws<InvalidInputException>(() => Restore.Recover(wrong, Arrays.Gaussian(1, shape)));
        Assert.Contains("adjoint", refusal.Message);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void NoTaskHasConvergedWithAResidualThatIsNotFinite(double residual) =>
        Assert.False((new RunSummary("fista", Converged: true) with { Residual = residual }).Converged);
}
