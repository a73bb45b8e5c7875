using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Chooses the ℓ1 weight by <see cref="CrossValidation{T}"/>.</summary>
internal sealed class WeightSearch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostTrials = 24;

    // The error in x is least a little below the weight that predicts y best.
    private const double Lean = 0.87;

    private readonly Workspace<T> _work;
    private readonly Groups<T> _groups;
    private readonly CrossValidation<T> _fits;
    private readonly List<Trial> _trials = [];

    /// <summary>Runs the search.</summary>
    public WeightSearch(Workspace<T> work, Groups<T> groups)
    {
        T[] start = PrimalDual<T>.SmoothStart(work);
        (_work, _groups, _fits) = (work, groups, new(work, groups, start));
        Trial first = FirstTrial(FirstWeight(groups, start));
        SeesNoise = Walk(first, -1);
        if (Best == first)
        {
            Walk(first, 1);
        }
    }

    /// <summary>A solver that has all but solved the problem at <see cref="Weight"/>.</summary>
    public PrimalDual<T> Solver => _fits.Solver;

    /// <summary>
    /// False if the score still fell where the fit began to interpolate: the closer the fit, the better.
    /// </summary>
    public bool SeesNoise { get; }

    public double Weight => SeesNoise ? Lean * Interpolate() : Best.Weight / 8;

    /// <summary>The noise level that the best fit's residual implies.</summary>
    public double Noise => Best.NoiseLevel(_fits.Equations, LeastFreeShare);

    /// <summary>The error with which the best fit predicts an unseen measurement, as a share of y.</summary>
    public double PredictionError => Best.Score / Vectors<T>.Norm(_work.Data);

    /// <summary>The share of the data that the best fit does not follow.</summary>
    public double FreeShare => Best.FreeShare;

    /// <summary>The trial that predicts best.</summary>
    public Trial Best => _trials.MinBy(trial => trial.Score)!;

    // A fit that leaves less of the data than this has an unreliable score. For a picture it is also about as good as
    // an exact fit, which is not so under a random matrix.
    private double LeastFreeShare => _work.Equations.IsDirect ? 0.1 : 0.25;

    /// <summary>
    /// Whether an exact fit of the data is to be preferred to a weighted one. It is not if noise was seen, or if it is
    /// far rougher: under a blur even the rounding of y, too small to see, can swamp an exact fit.
    /// </summary>
    public bool Accepts(ReadOnlySpan<T> exactFit) =>
        !SeesNoise && _work.Rows.PenaltyOf(exactFit, _groups) <= 2 * _work.Rows.PenaltyOf(Solver.Estimate, _groups);

    // Raises the weight until the fit leaves half of the data, so that the walk down starts on the smooth side.
    private Trial FirstTrial(double weight)
    {
        Trial first = Try(weight);
        for (int raised = 0; first.FreeShare < 0.5 && raised < MostTrials / 3; raised++)
        {
            _trials.Clear();
            first = Try(4 * first.Weight);
        }

        return first;
    }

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

    // Halves or doubles the weight until the score rises, and returns whether it did.
    private bool Walk(Trial from, int direction)
    {
        for (int octaves = 1; _trials.Count < MostTrials;)
        {
            if ((from.FreeShare < LeastFreeShare && direction < 0)
                || from.Misfit <= _work.Rows.Tolerance * Vectors<T>.Norm(_work.Data) / 100)
            {
                return false;
            }

            Trial next = Try(Math.ScaleB(from.Weight, direction * octaves));
            double fall = Math.Log2(from.Score / next.Score) / octaves;
            if (next.Score > Best.Score * 1.002 || (direction > 0 && !(fall > 1e-3)))
            {
                if (octaves > 1)
                {
                    Try(Math.Sqrt(from.Weight * next.Weight));
                }

                return true;
            }

            (from, octaves) = (next, fall > 0.5 ? 2 : 1);
        }

        return false;
    }

    private Trial Try(double weight)
    {
        _trials.Add(_fits.Try(weight));
        return _trials[^1];
    }

    // The lowest point of the parabola through the best score and its neighbours, in logarithms.
    private double Interpolate()
    {
        Trial best = Best;
        if (_trials.Where(trial => trial.Weight < best.Weight).MaxBy(trial => trial.Weight) is not { } below
            || _trials.Where(trial => trial.Weight > best.Weight).MinBy(trial => trial.Weight) is not { } above)
        {
            return best.Weight;
        }

        double left = Math.Log(best.Weight / below.Weight), right = Math.Log(above.Weight / best.Weight);
        double fall = Math.Log(below.Score / best.Score) / left, rise = Math.Log(above.Score / best.Score) / right;
        return fall + rise is > 0 and < double.PositiveInfinity
            ? best.Weight * Math.Exp(((right * fall) - (left * rise)) / (2 * (fall + rise)))
            : best.Weight;
    }
}
