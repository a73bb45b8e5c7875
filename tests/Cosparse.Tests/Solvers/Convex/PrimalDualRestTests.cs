using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Tests.Solvers;

public sealed class PrimalDualRestTests
{
    [Theory]
    [InlineData(float.NaN)]
    [InlineData(5000)]
    public void ItConvergesInSinglePrecisionOnceOnlyRoundingMovesX(float spoilt)
    {
        var shape = new Shape(4, 24, 24);
        float[] step = [.. Enumerable.Range(0, shape.Count).Select(i => i % 24 < 12 ? 10f : 50)];
        LinearOperator<float> blur = Convolution.Of<float>(shape, PointSpread.Gaussian(1.0), Boundary.Mirror, [1, 2]);
        NdArray<float> y = blur.Apply(new NdArray<float>(shape, step));
        y.Values[700] = spoilt;
        var problem = new Problem<float>(
            blur,
            y,
            Prior.L1(FiniteDifferences.Along<float>(shape, [1, 2])) with { Weight = 0.2 },
            Prior.L1(FiniteDifferences.Along<float>(shape, [0])) with { Weight = 0.1 })
        {
            DataTerm = float.IsNaN(spoilt) ? null : DataTerm.Huber<float>(0.5),
        };

        Recovery<float> result = new PrimalDual { MaxIterations = 600 }.Solve(problem);

        Assert.True(result.Converged);
        NdArray<float> expected = new ProximalGradient().Solve(problem).Estimate;
        Assert.InRange(new Quality(result.Estimate, expected).RelativeError, 0, 1e-4);
    }
}
