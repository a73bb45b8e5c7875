using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Holds the fit that cross-validation chose to the noise level that the user gave.</summary>
/// <remarks>
/// Cross-validation takes whatever it cannot predict for noise. So it misses noise that is correlated, and it removes
/// fine texture. Only the given level tells these apart.
/// </remarks>
internal static class GivenNoise
{
    /// <summary>Two noise levels disagree beyond this factor.</summary>
    public const double Disagreement = 1.5;

    // With fewer measurements than unknowns, the best fit may rightly take up most of the noise.
    private const double ScarceDisagreement = 4;

    /// <summary>The answer, or one that agrees better with the given level.</summary>
    public static Answer<T> Reconcile<T>(Workspace<T> work, Answer<T> answer, List<string> tried)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (work.Noise is not { } given)
        {
            return answer;
        }

        double seen = answer.Parameters.GetValueOrDefault("noise") / work.DataScale;
        double scatter = 1 + (2 / Math.Sqrt(work.Data.Length));
        if (work.Misfit(answer.Estimate, work.Data) > scatter * given * Math.Sqrt(work.Data.Length))
        {
            return Tighten(work, answer, given, seen);
        }

        // A fit on a cosupport has few dimensions, and its residual shows the noise beyond doubt.
        answer = answer.With("noise", given * work.DataScale);
        if (answer.Cosupport is not null)
        {
            return given > Disagreement * scatter * seen
                ? answer with
                {
                    Warning = new("noise-too-high", $"The given noise level seems too high: {Finding(work, seen)}."),
                }
                : answer;
        }

        bool isScarce = work.Data.Length < work.Signal.Length && !work.Equations.SeesEntries;
        seen = Math.Max(seen, work.CrossValidation.Noise);
        return given > (isScarce ? ScarceDisagreement : Disagreement) * scatter * seen
            ? Follow(work, seen, tried)
            : answer;
    }

    /// <summary>ℓ1 at the given level, which is far above the level that the data show.</summary>
    public static Answer<T> Follow<T>(Workspace<T> work, double seen, List<string> tried)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        tried.Add("l1");
        return new L1Run<T>(new(), work).Solve() with
        {
            Warning = new(
                "noise-too-high",
                $"The given noise level was followed, though {Finding(work, seen)}. It may be too high, or the " +
                "noise may be correlated or rounded."),
        };
    }

    // What the fit leaves beyond the noise is signal, and goes back in unless that would amplify the noise.
    private static Answer<T> Tighten<T>(Workspace<T> work, Answer<T> answer, double given, double seen)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] x = [.. answer.Estimate], move = new T[x.Length];
        bool isReachable = given * Math.Sqrt(work.Data.Length) > work.BestFit.Residual;
        if (isReachable)
        {
            work.BestFit.Approach(x, work.BestFit.RadiusFor(given));
            Vectors<T>.Subtract(x, answer.Estimate, move);
            work.Clamp(x);
        }

        bool isSafe = isReachable && !work.IsNearNullSpace(move);
        Notice? warning = seen < Disagreement * given ? answer.Warning : new(
            "noise-too-low",
            isSafe
                ? $"The given noise level was followed, though {Finding(work, seen)}. It may be too low, or the " +
                    "signal may have detail that is not cosparse."
                : $"The given noise level seems too low, and was not followed: {Finding(work, seen)}.");
        return isSafe
            ? (answer with { Estimate = x, Cosupport = null, Warning = warning }).With("noise", given * work.DataScale)
            : answer with { Warning = warning };
    }

    private static string Finding<T>(Workspace<T> work, double seen)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        FormattableString.Invariant($"the data show {seen * work.DataScale:G2}");
}
