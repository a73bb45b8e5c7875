using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Finds zeros of Ωx that are no evidence, because a fit of any data could have had them.</summary>
/// <remarks>
/// Under a blur or low frequencies, a fit can be right in one part of the signal and arbitrary in another. It then has
/// zeros to spare in all, but in the second part each is needed to fix x. In the least-squares problem on the cosupport
/// such a row has a leverage of 1: whatever is asked of it, it leaves no residual.
/// </remarks>
internal static class ForcedZeros
{
    private const int Probes = 8;
    private const double LeastResidual = 1e-4;

    /// <summary>Whether a cosupport has such a zero, or does not fix x at all. It needs M's null space.</summary>
    public static bool AreIn<T>(Workspace<T> work, DenseBasis<T> nullSpace, Cosupport<T> cosupport)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<T> kept = cosupport.Weights;
        var system = new DenseSystem<T>(nullSpace, lambda: 0);
        system.Factor(kept);
        SeededRandom random = work.Random.Fork(5);
        T[] coordinates = new T[nullSpace.Size], residual = new T[kept.Length], meanSquares = new T[kept.Length];
        for (int probe = 0; probe < Probes; probe++)
        {
            T[] asked = random.Gaussian<T>(kept.Length);
            Vectors<T>.Multiply(kept, asked, asked);
            MatrixVector.MultiplyTransposed(nullSpace.Analysis, asked, coordinates.AsSpan());
            system.Solve(coordinates);
            MatrixVector.Multiply(nullSpace.Analysis, coordinates, residual.AsSpan());
            Vectors<T>.Subtract(asked, residual, residual);
            Vectors<T>.Multiply(residual, residual, residual);
            Vectors<T>.AddScaled(1.0 / Probes, residual, meanSquares);
        }

        return system.IsSingular(random) || Array.Exists(
            AnalysisRows<T>.Above(kept, 0), row => double.CreateTruncating(meanSquares[row]) < LeastResidual);
    }
}
