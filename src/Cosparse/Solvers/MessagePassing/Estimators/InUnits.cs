using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>An estimator that works in the units of the data, for a solver that works in its own.</summary>
internal sealed class InUnits(IScalarEstimator estimator, double unit) : IScalarEstimator
{
    public void Estimate(ScalarBlock block)
    {
        Rescale(block, unit);
        estimator.Estimate(block);
        Rescale(block, 1 / unit);
    }

    private static void Rescale(ScalarBlock block, double factor)
    {
        Vectors<double>.Scale(factor, block.Real, block.Real);
        Vectors<double>.Scale(factor, block.Imaginary, block.Imaginary);
        Vectors<double>.Scale(factor * factor, block.Variance, block.Variance);
    }
}
