using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Arrays;
using static Cosparse.Tests.SimulatedScan;

namespace Cosparse.Tests.Tasks;

public sealed class NonCartesianMriTests
{
    private static readonly SimulatedScan Scan = new(4, 40, 40);
    private static readonly NdArray<double> Spokes = Arms(70, 40, 0), Samples = Scan.Along(Spokes);
    private static readonly MriOptions Radial = new() { Trajectory = Spokes, Size = new(40, 40) };

    /// <summary>It beats the plain transform of every frequency in the disc that the trajectory crosses.</summary>
    [Theory]
    [InlineData(70, 40, 0)]
    [InlineData(8, 250, 2.5)]
    public void RecoversThePhantomWithMapsFromTheCentre(int arms, int length, double turns)
    {
        NdArray<double> trajectory = Arms(arms, length, turns);
        MriSlice result = Mri.Reconstruct(Scan.Along(trajectory), Radial with { Trajectory = trajectory });
        NdArray<double> disc = Scan.KSpace((down, across) => double.Hypot(down, across) < 20);
        NdArray zeroFilled = Mri.Reconstruct(disc, new() { Weight = 0, MaxIterations = 1 }).Picture;
        Assert.True(result is { Converged: true, Picture.IsComplex: true, Warnings: [] });
        Assert.InRange(Error(result.Picture, Scan.Truth), 0, 0.8 * Error(zeroFilled, Scan.Truth));
    }

    [Theory]
    [InlineData(Math.Tau)]
    [InlineData(40)]
    public void TheUnitAndTheFormOfATrajectoryDoNotMatter(double unit)
    {
        NdArray<double> complex = Of(new(70, 40), i => new(Spokes.Values[2 * i], Spokes.Values[(2 * i) + 1]));
        NdArray<double> first = new(new(3, 70, 40), [.. complex.Values, .. new double[70 * 40]]);
        NdArray expected = Mri.Reconstruct(Samples, Radial).Picture;
        Assert.All([complex, first], form => Assert.InRange(
            Error(Mri.Reconstruct(Samples, Radial with { Trajectory = form.Times(unit) }).Picture, expected), 0, 2e-3));
    }

    [Theory]
    [InlineData(90, 64, 0, 128, false)]
    [InlineData(400, 50, 0, 100, false)]
    [InlineData(1, 9000, 32, 64, true)]
    [InlineData(48, 900, 2.5, 240, true)]
    public void FindsTheSizeThatATrajectoryWasMadeFor(int arms, int length, double turns, int side, bool isGuessed)
    {
        var trajectory = new Trajectory(Arms(arms, length, turns), null);
        Assert.InRange(trajectory.Image[0], isGuessed ? 0.97 * side : side, isGuessed ? 1.13 * side : side);
        Assert.Equal(isGuessed, trajectory.IsSizeGuessed);
    }

    [Fact]
    public void RefusesATrajectoryThatDoesNotSuit()
    {
        string Refusal(NdArray samples, NdArray trajectory) => Assert.Throws<InvalidInputException>(
            () => Mri.Reconstruct(samples, Radial with { Trajectory = trajectory })).Message;
        Assert.Contains("69×40 samples", Refusal(Samples, Arms(69, 40, 0)));
        Assert.Contains("plane", Refusal(Samples, Gaussian(1, new(70, 40, 3))));
        Assert.Contains("NaN", Refusal(Samples, Spokes.Times(double.NaN)));
        Assert.Contains("no calibration region", Refusal(Scan.Along(Arms(6, 40, 0)), Arms(6, 40, 0)));
    }
}
