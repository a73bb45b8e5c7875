using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>The last word on every solver's answer: whether it counts as verified, and what to warn of.</summary>
internal static class Verification
{
    private const string NotUnique =
        "The answer is not unique: the measurement and analysis operators share a null space.";

    private const string Unseen =
        "The estimate is exactly cosparse, but not verified: the measurements could miss a simple change to it.";

    private const string NoFit =
        "Not converged: no cosparse signal was found that fits the data. There may be too few measurements, " +
        "or more noise than was allowed for.";

    private const string OutOfTime = "Not converged: the time limit ran out, and this is the best estimate so far.";

    /// <summary>Clips the answer to the bounds, and judges it as it then stands.</summary>
    public static (StopReason Reason, bool IsAmbiguous, List<string> Warnings) Judge<T>(
        Workspace<T> work, Answer<T> answer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, StopReason reason) = (answer.Estimate, answer.StopReason);
        if (reason == StopReason.TimeLimit)
        {
            work.Clamp(x);
            return (reason, false, [.. work.Warnings, OutOfTime]);
        }

        bool isAmbiguous = work.Geometry.SharesNullSpace();
        bool isOutside = reason == StopReason.Exact && !work.BoundsCheck.Admits(x);
        bool isExact = reason == StopReason.Exact && !isOutside;
        bool hasRival = isExact && !isAmbiguous && new BlindSpots<T>(work).LeaveRivalsTo(x);
        double clipped = work.Clamp(x);
        string?[] warnings =
        [
            answer.Warning,
            isExact || work.Bounds is null ? null : work.BoundsCheck.Warning(x, clipped),
            isAmbiguous ? NotUnique : hasRival ? Unseen : null,
            reason == StopReason.IterationLimit ? $"Not converged after {answer.Iterations} iterations." : null,
            reason is StopReason.CosupportExhausted or StopReason.Stalled ? NoFit : null,
        ];
        reason = isOutside ? StopReason.Stalled : isExact && (isAmbiguous || hasRival) ? StopReason.Converged : reason;
        return (reason, isAmbiguous, [.. work.Warnings, .. warnings.OfType<string>()]);
    }
}
