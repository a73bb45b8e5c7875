using Cosparse.Experiments;

namespace Cosparse.Cli.Tests;

public class TransitionTests
{
    [Theory]
    [InlineData(new[] { 1, 0.75, 0.25, 0 }, 0.625)]
    [InlineData(new[] { 1, 0.5, 0, 1 }, 0.5)]
    [InlineData(new[] { 0.4, 0, 0, 0 }, 0)]
    [InlineData(new[] { 1, 1, 1, 0.5 }, 1)]
    public void TheCurveIsTheFirstCrossingOfAHalf(double[] rates, double rho) =>
        Assert.Equal(rho, Transition.Of(rates), 1e-12);

    /// <summary>With an orthogonal Ω this is basis pursuit, whose boundary Donoho and Tanner give.</summary>
    [Fact]
    public void L1UnderASquareFrameHasTheKnownBoundary()
    {
        Curve curve = Transition.Search(new(), new(120, 1, seed: 0), [Contender.L1], grid: 10, repetitions: 24)[0];
        Assert.Equal(0.243, curve.Y[1], 0.05);
        Assert.Equal(0.386, curve.Y[4], 0.05);
        Assert.Equal(0.573, curve.Y[7], 0.05);
    }

    [Theory]
    [InlineData(5, 10)]
    [InlineData(8, 30)]
    public void BisectionFindsTheCurveOfTheWholeDiagram(int grid, int trials)
    {
        var ensemble = new Ensemble(40, 1.2, seed: 3);
        RateMap map = PhaseDiagram.Run(new(), ensemble, [Contender.Gap], grid, trials).MapOf(0);
        Assert.Equal(map.Transition.Y, Transition.Search(new(), ensemble, [Contender.Gap], grid, trials)[0].Y);
    }
}
