using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>How a pursuit proceeds when it is not told the noise level.</summary>
internal static class UnknownNoise
{
    /// <summary>
    /// Runs without noise, and if that finds no exact answer, again at the level that cross-validation finds.
    /// </summary>
    public static Answer<T> Pursue<T>(Workspace<T> work, Func<double, Answer<T>> pursuit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (work.Noise is { } given)
        {
            return pursuit(given);
        }

        Answer<T>? noiseless = work.BestFit.IsExact ? pursuit(0) : null;
        if (noiseless is not null
            && (noiseless.StopReason is StopReason.Exact or StopReason.CosparsityReached || work.BestFit.IsConfirmed))
        {
            return noiseless;
        }

        WeightSearch<T> search = work.CrossValidation;
        if (noiseless is not null && search.Accepts(noiseless.Estimate))
        {
            return noiseless;
        }

        double noise = Math.Max(search.Noise, 1.001 * work.BestFit.Residual / Math.Sqrt(work.Data.Length));
        return Note(pursuit(noise), noise * work.DataScale);
    }

    /// <summary>The answer with a warning that it rests on a noise level which the solver chose.</summary>
    public static Answer<T> Note<T>(Answer<T> answer, double noise)
        where T : unmanaged, IFloatingPointIeee754<T> => answer with
        {
            Warning = new(
                "noise-assumed",
                "No exactly cosparse signal was found: the data are noisy or too few. " +
                FormattableString.Invariant($"Assumed noise: {noise:G3}.")),
        };
}
