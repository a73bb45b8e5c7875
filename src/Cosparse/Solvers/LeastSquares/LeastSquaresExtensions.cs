using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Chooses the least-squares solvers that suit a workspace's normal equations.</summary>
internal static class LeastSquaresExtensions
{
    /// <summary>A new least-squares step, which starts from the best fit.</summary>
    public static WeightedLeastSquares<T> NewLeastSquares<T>(this Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        work.Equations is DenseEquations<T> dense
            ? new DenseLeastSquares<T>(work, dense)
            : new MatrixFreeLeastSquares<T>(work);

    /// <summary>Least squares within W_Λ. The last is kept for as long as its subspace is.</summary>
    public static SubspaceLeastSquares<T> LeastSquaresOn<T>(this Workspace<T> work, Cosupport<T> cosupport)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Subspace<T> subspace = work.SubspaceOf(cosupport);
        LastFit<T> last = work.Once(_ => new LastFit<T>());
        if (last.Subspace != subspace)
        {
            (last.Fit, last.Subspace) = (SubspaceLeastSquares<T>.On(work, cosupport, subspace), subspace);
        }

        return last.Fit!;
    }

    private sealed class LastFit<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        public Subspace<T>? Subspace { get; set; }

        public SubspaceLeastSquares<T>? Fit { get; set; }
    }
}
