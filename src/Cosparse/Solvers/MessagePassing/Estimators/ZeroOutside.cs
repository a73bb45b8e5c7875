using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>A signal that is known to be zero outside a support.</summary>
internal sealed class ZeroOutside : IScalarEstimator
{
    private readonly double[] _indicator;
    private readonly IScalarEstimator? _inside;

    public ZeroOutside(NdArray support, IScalarEstimator? inside)
    {
        int[] entries = Gather<double>.EntriesOf(support);
        (Shape, _indicator, _inside) = (support.Shape, new double[support.Shape.Count], inside);
        Array.ForEach(entries, entry => _indicator[entry] = 1);
    }

    public Shape Shape { get; }

    public void Estimate(ScalarBlock block)
    {
        if (block.Start + block.Real.Length > _indicator.Length)
        {
            throw new InvalidInputException($"The support's shape {Shape} has too few entries for the signal.");
        }

        _inside?.Estimate(block);
        ReadOnlySpan<double> indicator = _indicator.AsSpan(block.Start, block.Real.Length);
        Vectors<double>.Multiply(indicator, block.Real, block.Real);
        Vectors<double>.Multiply(indicator[..block.Imaginary.Length], block.Imaginary, block.Imaginary);
        Vectors<double>.Multiply(indicator, block.Variance, block.Variance);
    }
}
