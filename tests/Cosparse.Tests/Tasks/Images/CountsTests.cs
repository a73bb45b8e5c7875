using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>Pictures of photon counts under the learned models.</summary>
public sealed class CountsTests
{
    private static readonly NdArray<double> Clean = Shapes(64, 72);

    [Theory]
    [InlineData(2, false, false)]
    [InlineData(10, false, false)]
    [InlineData(10, true, false)]
    [InlineData(10, false, true)]
    public void DenoisingKeepsTheLightAndGains(double photons, bool isGoal, bool isByAdmm)
    {
        NdArray<double> counts = Counts(Clean, photons / 255);
        var options = new RestoreOptions
        {
            Loss = Loss.Poisson,
            Model = isGoal ? PictureModel.Goal : null,
            Solver = isByAdmm ? new Admm() : null,
        };

        NdArray<double> result = Restore.Denoise(counts, options).Picture.Times(255 / photons);

        Assert.Equal(1, result.Values().Sum() / Clean.Values().Sum(), 0.03);
        Assert.InRange(Psnr(result, Clean) - Psnr(counts.Times(255 / photons), Clean), 9, 30);
    }

    [Fact]
    public void AGainOnlyChangesTheUnits()
    {
        NdArray<double> counts = Counts(Clean, 0.05);
        var options = new RestoreOptions { Loss = Loss.Poisson };

        Arrays.AssertClose(
            Restore.Denoise(counts, options).Picture.Times(8),
            Restore.Denoise(counts.Times(8), options with { Gain = 8 }).Picture,
            1e-4);
    }

    // Knuth's product of uniform numbers.
    private static NdArray<double> Counts(NdArray picture, double perLevel)
    {
        var random = new Random(1);
        return picture.Map(level =>
        {
            int count = 0;
            for (double product = random.NextDouble(); product > Math.Exp(-perLevel * level); count++)
            {
                product *= random.NextDouble();
            }

            return count;
        });
    }
}
