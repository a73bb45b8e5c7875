using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Fits of the data by signals that are zero, or nearly so, on a cosupport. Each returns a new vector.
/// </summary>
internal sealed class SubspaceFits<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A term this many times as strong as the other stands in for a constraint.
    private const double PenaltyFactor = 100;

    private readonly ConjugateGradients<T> _solver = new(work.Signal.Length);

    private WeightedLeastSquares<T> Step => field ??= work.NewLeastSquares();

    /// <summary>Minimises ‖y − Mx‖ subject to Ω_Λ·x = 0.</summary>
    public T[] Constrained(Cosupport<T> cosupport, T[] start)
    {
        Subspace<T> subspace = work.SubspaceOf(cosupport);
        if (subspace.Dimension is not { } dimension)
        {
            return Relaxed(cosupport, PenaltyFactor * work.Equations.Balance, start, clamps: false);
        }

        // A small problem is solved in full and from zero, which gives the least norm where the data leave a choice.
        bool isSmall = work.Equations.IsDirect;
        T[] x = isSmall ? new T[start.Length] : [.. start], residual = new T[start.Length];
        subspace.Project(x);
        work.Backproject(x, work.Data, residual);
        subspace.Project(residual);
        Accuracy accuracy =
            isSmall ? new(20 + (3 * dimension), Math.Pow(Vectors<T>.Epsilon, 0.75)) : new(Steps: 30, Reduction: 0.03);
        var system = new ProjectedSystem<T>(work.Measurement, subspace);
        _solver.Solve(system, x, residual, accuracy, work.Cancellation);
        return x;
    }

    /// <summary>Minimises ‖y − Mx‖² + λ‖Ω_Λ·x‖², and moves the result into the bounds.</summary>
    public T[] Relaxed(Cosupport<T> cosupport, double lambda, T[] start, bool clamps = true)
    {
        Step.StartFrom(start);
        Step.Approach(cosupport.Weights, lambda);
        T[] x = [.. Step.Estimate];
        if (clamps)
        {
            work.Clamp(x);
        }

        return x;
    }

    /// <summary>Minimises ‖z − x‖² + λ‖Ω_Λ·z‖² over z: the projection on the cosupport's subspace, relaxed.</summary>
    public T[] RelaxedProjection(Cosupport<T> cosupport, T[] x)
    {
        double lambda = PenaltyFactor / work.Rows.SquaredNorm;
        T[] z = [.. x], residual = new T[x.Length];
        work.Analysis.WeightedNormal(cosupport.Weights, x, residual);
        Vectors<T>.Scale(-lambda, residual, residual);
        _solver.Solve(new Smoothing(work.Analysis, cosupport, lambda), z, residual, new(100, 0.03), work.Cancellation);
        work.Clamp(z);
        return z;
    }

    private sealed class Smoothing(LinearOperator<T> analysis, Cosupport<T> cosupport, double lambda)
        : ISymmetricSystem<T>
    {
        public void Multiply(ReadOnlySpan<T> x, Span<T> result)
        {
            analysis.WeightedNormal(cosupport.Weights, x, result);
            Vectors<T>.Combine(1, x, lambda, result, result);
        }

        public void Precondition(ReadOnlySpan<T> residual, Span<T> result) => residual.CopyTo(result);
    }
}
