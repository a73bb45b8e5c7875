namespace Cosparse.Solvers;

/// <summary>Halves or doubles a weight for as long as the score of its fit falls.</summary>
internal sealed class WeightWalk
{
    private const int MostTrials = 24;

    // The error in x is least a little below the weight that predicts y best.
    private const double Lean = 0.87;

    private readonly Func<double, Trial> _fit;
    private readonly double _leastFreeShare, _leastMisfit;
    private readonly List<Trial> _trials = [];

    /// <summary>Runs the search.</summary>
    /// <param name="fit">Solves at a weight, and scores the result.</param>
    /// <param name="first">The weight to begin with.</param>
    /// <param name="leastFreeShare">A fit that leaves less of the data than this has an unreliable score.</param>
    /// <param name="leastMisfit">A misfit below this is rounding.</param>
    public WeightWalk(Func<double, Trial> fit, double first, double leastFreeShare, double leastMisfit)
    {
        (_fit, _leastFreeShare, _leastMisfit) = (fit, leastFreeShare, leastMisfit);
        Trial start = FirstTrial(first);
        SeesNoise = Walk(start, -1);
        if (Best == start)
        {
            Walk(start, 1);
        }
    }

    /// <summary>
    /// False if the score still fell where the fit began to interpolate: the closer the fit, the better.
    /// </summary>
    public bool SeesNoise { get; }

    public double Weight => SeesNoise ? Lean * Interpolate() : Best.Weight / 8;

    /// <summary>The trial that predicts best.</summary>
    public Trial Best => _trials.MinBy(trial => trial.Score)!;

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

    // Halves or doubles the weight until the score rises, and returns whether it did.
    private bool Walk(Trial from, int direction)
    {
        for (int octaves = 1; _trials.Count < MostTrials;)
        {
            if ((from.FreeShare < _leastFreeShare && direction < 0) || from.Misfit <= _leastMisfit)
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
        _trials.Add(_fit(weight));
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
