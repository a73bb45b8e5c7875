using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class ProjectionTests
{
    [Theory]
    [InlineData(64, null)]
    [InlineData(65, null)]
    [InlineData(64, 70.0)]
    [InlineData(65, 300.0)]
    public void GivesTheLineIntegralsOfDiscs(int side, double? distance)
    {
        double[] angles = [.. Discs.Angles(360, 24), -13.7, 401];
        LinearOperator<float> projector = distance is double fan
            ? Projection.FanBeam<float>(side, angles, fan, bins: 75, center: 35.3)
            : Projection.ParallelBeam<float>(side, angles, bins: 75, center: 35.3);

        AssertClose(Discs.Sinogram(side, angles, 35.3, distance, 75), projector.Apply(Discs.Picture(side)), 0.015);
    }

    [Fact]
    public void TheAdjointIsExactInAnyGeometry()
    {
        var random = new SeededRandom(3);
        for (int trial = 0; trial < 60; trial++)
        {
            int size = 1 + random.Next(70), bins = 1 + random.Next(90);
            double center = random.NextDouble() * (bins - 1);
            double distance = Math.Max(size, bins) * (0.75 + Math.Pow(random.NextDouble(), 3));
            double[] angles = [45 * random.Next(8), 360 * random.NextDouble(), -360 * random.NextDouble()];

            Assert.InRange(Projection.ParallelBeam<double>(size, angles, bins, center).AdjointError(), 0, 1e-12);
            Assert.InRange(Projection.ParallelBeam<float>(size, angles, bins, center).AdjointError(), 0, 1e-4);
            Assert.InRange(Projection.FanBeam<double>(size, angles, distance, bins, center).AdjointError(), 0, 1e-12);
            Assert.InRange(Projection.FanBeam<float>(size, angles, distance, bins, center).AdjointError(), 0, 1e-4);
        }
    }

    [Fact]
    public void RefusesWhatIsNoScan()
    {
        Assert.Throws<InvalidInputException>(() => Projection.ParallelBeam<float>(8, []));
        Assert.Throws<InvalidInputException>(() => Projection.ParallelBeam<float>(8, [double.NaN]));
        Assert.Throws<InvalidInputException>(() => Projection.ParallelBeam<float>(0, [0], bins: 8));
        Assert.Throws<InvalidInputException>(() => Projection.ParallelBeam<float>(8, [0], center: 7.5));
        Assert.Throws<InvalidInputException>(() => Projection.FanBeam<float>(8, [0], distance: 5));
    }
}
