using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>Chooses the ℓ1 weight by <see cref="CrossValidation{T}"/>.</summary>
internal sealed class WeightSearch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Workspace<T> _work;
    private readonly Groups<T> _groups;
    private readonly CrossValidation<T> _fits;
    private readonly WeightWalk _walk;

    /// <summary>Runs the search.</summary>
    public WeightSearch(Workspace<T> work, Groups<T> groups)
    {
        T[] start = PrimalDualIteration<T>.SmoothStart(work);
        (_work, _groups, _fits) = (work, groups, new(work, groups, start));
        double rounding = work.Rows.Tolerance * Vectors<T>.Norm(work.Data) / 100;
        _walk = new(weight => _fits.Try(weight), FirstWeight(groups, start), LeastFreeShare, rounding);
    }

    /// <summary>A solver that has all but solved the problem at <see cref="Weight"/>.</summary>
    public PrimalDualIteration<T> Solver => _fits.Solver;

    /// <inheritdoc cref="WeightWalk.SeesNoise"/>
    public bool SeesNoise => _walk.SeesNoise;

    public double Weight => _walk.Weight;

    /// <summary>The noise level that the best fit's residual implies.</summary>
    public double Noise => Best.NoiseLevel(_fits.Equations, LeastFreeShare);

    /// <summary>The error with which the best fit predicts an unseen measurement, as a share of y.</summary>
    public double PredictionError => Best.Score / Vectors<T>.Norm(_work.Data);

    /// <summary>The share of the data that the best fit does not follow.</summary>
    public double FreeShare => Best.FreeShare;

    /// <summary>The trial that predicts best.</summary>
    public Trial Best => _walk.Best;

    // A fit that leaves less of the data than this has an unreliable score. For a picture it is also about as good as
    // an exact fit, which is not so under a random matrix.
    private double LeastFreeShare => _work.Equations.IsDirect ? 0.1 : 0.25;

    /// <summary>
    /// Whether an exact fit of the data is to be preferred to a weighted one. It is not if noise was seen, or if it is
    /// far rougher: under a blur even the rounding of y, too small to see, can swamp an exact fit.
    /// </summary>
    public bool Accepts(ReadOnlySpan<T> exactFit) =>
        !SeesNoise && _work.Rows.PenaltyOf(exactFit, _groups) <= 2 * _work.Rows.PenaltyOf(Solver.Estimate, _groups);

    // A weight that shrinks the coefficients of the size that the measurements can just afford to keep.
    private double FirstWeight(Groups<T> groups, T[] start)
    {
        T[] coefficients = new T[_work.Analysis.Range.Length], lengths = new T[groups.Count];
        _work.Analysis.Apply(start, coefficients);
        groups.Lengths(coefficients, lengths);
        int[] kept = AnalysisRows<T>.LargestAbove(
            lengths, 0, Math.Max(1, Math.Min(_work.Equations.Rank / _work.Signal.Planes, lengths.Length / 2)));
        double size = kept.Length > 0 ? kept.Min(group => double.CreateTruncating(lengths[group])) : 1;
        return 8 * _work.Equations.Balance * Math.Max(size, 1e-3 * Vectors<T>.MaxAbs(lengths));
    }
}
