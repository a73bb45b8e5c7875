using Cosparse.Experiments;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Theory;

namespace Cosparse.Cli.Tests;

public class InstanceTests
{
    [Theory]
    [InlineData(0.5, 0.3, 100, 170)]
    [InlineData(0.05, 0.05, 10, 199)]
    [InlineData(0.05, 0.35, 10, 196)]
    [InlineData(0.001, 0.001, 1, 199)]
    public void ADrawHasTheSizesOfItsCell(double delta, double rho, int measurements, int cosparsity)
    {
        var ensemble = new Ensemble(200, 1.2, seed: 0);
        Assert.Equal((measurements, cosparsity), ensemble.SizesAt(delta, rho));

        Instance instance = ensemble.Draw(measurements, cosparsity, repetition: 0);
        Assert.Equal((measurements, 240), (instance.Problem.Data.Shape.Count, instance.Problem.Analysis.Range.Count));
        Assert.Equal(cosparsity, CosparseModel.Cosparsity(instance.Problem.Analysis, instance.Truth));
    }

    [Fact]
    public void AScanHasTheNoiseThatItDeclares()
    {
        var scan = new RadialScan(32, 8, IsSymmetric: true) { SignalToNoise = 20 };
        Instance instance = scan.Measure(seed: 0);
        NdArray<double> clean = instance.Problem.Measurement.Apply(instance.Truth);

        Assert.Equal(1 / 20.0, new Quality(instance.Problem.Data, clean).RelativeError, 1e-12);
        double size = Vectors<double>.Distance(instance.Problem.Data.Values, clean.Values);
        Assert.Equal(size / Math.Sqrt(2 * scan.Samples), instance.Problem.Noise.Value, 1e-12);
    }
}
