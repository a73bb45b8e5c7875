namespace Cosparse.Learning;

/// <summary>Backtracking to Armijo's condition: Algorithm 1 of Hawe, Kleinsteuber and Diepold.</summary>
/// <param name="shrinkage">
/// c₁, by which a step that fails is multiplied. Without it, each trial is at the least point of a parabola through
/// the one before, which comes close to the best step in two evaluations.
/// </param>
internal sealed class LineSearch(double? shrinkage)
{
    /// <summary>c₂: the share of the slope's promise that a step must keep.</summary>
    private const double SufficientDecrease = 1e-2;

    private const double MostGrowth = 4;
    private const double MostShrinkage = 0.1;

    /// <summary>The cost after a step. A probe is never the answer, so nothing of it need be kept.</summary>
    public delegate double Curve(double step, bool isProbe);

    /// <summary>A step that lowers the cost enough, and was the last one tried; zero if there is none.</summary>
    /// <param name="curve">The cost along the line.</param>
    /// <param name="value">The cost at the start.</param>
    /// <param name="slope">Its derivative there, which is negative.</param>
    /// <param name="guess">The step to try first.</param>
    /// <param name="least">The shortest step worth trying.</param>
    public double Find(Curve curve, double value, double slope, double guess, double least)
    {
        double step = Math.Max(guess, least);
        if (shrinkage is null)
        {
            step = Math.Max(Vertex(step, curve(step, isProbe: true)), least);
        }

        while (step >= least)
        {
            double reached = curve(step, isProbe: false);
            if (reached <= value + (SufficientDecrease * step * slope))
            {
                return step;
            }

            step = shrinkage * step ?? Vertex(step, reached);
        }

        return 0;

        double Vertex(double tried, double cost)
        {
            double excess = cost - value - (tried * slope);
            return tried * (excess <= 0 ? MostGrowth
                : double.IsFinite(excess) ? Math.Clamp(-slope * tried / (2 * excess), MostShrinkage, MostGrowth)
                : MostShrinkage);
        }
    }

    /// <summary>The first guess of the search that follows one which took this step.</summary>
    public double GuessAfter(double step) => step / (shrinkage ?? 1);
}
