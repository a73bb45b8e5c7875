namespace Cosparse.Solvers;

/// <summary>y = z + e. Its MMSE and MAP estimates are the same.</summary>
internal sealed class GaussianLikelihood(double[] data) : Likelihood(data)
{
    protected override void EstimateSum(ScalarBlock block)
    {
        DataOf(block, 0).CopyTo(block.Real);
        DataOf(block, 1).CopyTo(block.Imaginary);
        block.Variance.Clear();
    }
}
