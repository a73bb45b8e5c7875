namespace Cosparse.Solvers;

/// <summary>
/// Lowers a safe weight by halves, for as long as that clearly helps to predict measurements that were held out of the
/// fit, as it does where the data are clean.
/// </summary>
internal static class HeldOutSearch
{
    private const int MostHalvings = 7;
    private const int FirstIterations = 32;
    private const int StepIterations = 12;

    // A few held-out measurements favour weights that are too low, so a small gain does not count.
    private const double ClearGain = 0.04;

    /// <param name="descent">
    /// The fit to the other measurements, at the safe weight. It ends near the chosen one.
    /// </param>
    /// <param name="errorOf">How badly an estimate predicts the held-out measurements.</param>
    /// <returns>The chosen weight as a share of the safe one.</returns>
    public static double Choose(Descent<float> descent, Func<float[], double> errorOf)
    {
        WeightedPrior<float> prior = descent.Objective.Priors[0];
        double safe = prior.Final, share = 1, error = ErrorAt(share, FirstIterations);
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double next = ErrorAt(share / 2, StepIterations);
            if (!(next < (1 - ClearGain) * error))
            {
                break;
            }

            (share, error) = (share / 2, next);
        }

        return share;

        double ErrorAt(double share, int iterations)
        {
            prior.Final = share * safe;
            descent.Restart();
            descent.Run(new(iterations, 0) { MinIterations = iterations + 1, Stage = "choosing the weight" });
            return errorOf(descent.Objective.Estimate);
        }
    }
}
