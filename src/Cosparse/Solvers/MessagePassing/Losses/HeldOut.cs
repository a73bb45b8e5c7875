using Cosparse.Numerics;
namespace Cosparse.Solvers;

/// <summary>An estimator that leaves some rows alone, so that what x predicts for them is a fair test.</summary>
internal sealed class HeldOut(IScalarEstimator estimator, bool[] isHeld) : IScalarEstimator
{
    public void Estimate(ScalarBlock block)
    {
        int count = block.Real.Length;
        using var scratch = new Scratch<double>(3 * count);
        Span<double> before = scratch.Span;
        block.Real.CopyTo(before);
        block.Variance.CopyTo(before[count..]);
        block.Imaginary.CopyTo(before[(2 * count)..]);
        estimator.Estimate(block);
        ReadOnlySpan<bool> held = isHeld.AsSpan(block.Start, count);
        for (int i = held.IndexOf(true); i >= 0 && i < count; i++)
        {
            if (held[i])
            {
                (block.Real[i], block.Variance[i]) = (before[i], before[count + i]);
                if (!block.Imaginary.IsEmpty)
                {
                    block.Imaginary[i] = before[(2 * count) + i];
                }
            }
        }
    }
}
