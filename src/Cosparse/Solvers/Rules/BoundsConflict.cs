using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Shows that the bounds, and not the priors or the noise, keep an estimate from the data: gradient steps on the data
/// alone gain little within the bounds, and much without them.
/// </summary>
internal static class BoundsConflict
{
    private const int Steps = 10;

    // The shares of the misfit that the steps leave: at least the first within the bounds, at most the second without.
    private const double Stuck = 0.8, Freed = 0.5;

    // The misfit that noise cannot explain, as a multiple of the expected one. If the noise is not known, it is a share
    // of the best constant's misfit: a bound through the middle of pure noise leaves √½.
    private const double PastNoise = 1.5, PastAnyNoise = 0.75;

    /// <returns>A warning, or null.</returns>
    public static Notice? Find<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        DataFidelity<T> fidelity = objective.Fidelity;
        if (objective.Box is not { } box || fidelity.Noise == 0)
        {
            return null;
        }

        double misfit = fidelity.Misfit(objective.Estimate);
        double explained = (PastNoise * fidelity.Noise * Math.Sqrt(fidelity.Count))
            ?? (PastAnyNoise * fidelity.Misfit(objective.Scales.BestConstant()));
        return misfit > explained && MisfitAfterSteps(box) > Math.Max(explained, Stuck * misfit)
            && MisfitAfterSteps(null) < Freed * misfit
                ? new("bounds-contradict-data", "The bounds contradict the data, which fit far better without them.")
                : null;

        double MisfitAfterSteps(Box<T>? within)
        {
            T[] x = [.. objective.Estimate], gradient = new T[x.Length];
            for (int step = 0; step < Steps; step++)
            {
                fidelity.Gradient(x, gradient);
                Vectors<T>.AddScaled(-1 / fidelity.Lipschitz, gradient, x);
                within?.Clamp(x);
            }

            return fidelity.Misfit(x);
        }
    }
}
