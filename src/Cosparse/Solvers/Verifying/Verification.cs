using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>The last word on every solver's answer: whether it counts as verified, and what to warn of.</summary>
internal static class Verification
{
    private static readonly Notice NoFit = new(
        "no-cosparse-fit",
        "Not converged: no cosparse signal was found that fits the data. There may be too few measurements, " +
        "or more noise than was allowed for.");

    private static readonly Notice OutOfTime = new(
        "time-limit", "Not converged: the time limit ran out, and this is the best estimate so far.");

    /// <summary>An answer that its solver takes for exact, with the verdict on it and its last digits mended.</summary>
    public static Answer<T> Verify<T>(Workspace<T> work, Answer<T> answer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (answer.Verdict is not null || answer.StopReason != StopReason.Exact)
        {
            return answer;
        }

        T[] x = [.. answer.Estimate];
        Cosupport<T> cosupport = answer.Cosupport ?? work.Rows.ZerosOf(x);
        Verdict verdict = new Verifier<T>(work, cosupport).Judge(x);
        x = verdict.IsVerified ? x : answer.Estimate;
        return answer with { Estimate = x, Verdict = verdict, Cosupport = cosupport };
    }

    /// <summary>The answer within the bounds, with its final stop reason and verdict, and all warnings.</summary>
    public static (Answer<T> Answer, bool IsAmbiguous, List<Notice> Warnings) Judge<T>(
        Workspace<T> work, Answer<T> answer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        answer = Verify(work, new Divergence<T>(work).Mend(answer));
        (T[] x, StopReason reason) = (answer.Estimate, answer.StopReason);
        if (reason == StopReason.TimeLimit)
        {
            work.Clamp(x);
            return (answer, false, [.. work.Warnings, OutOfTime]);
        }

        // A null space that M and Ω share lies in every cosupport's subspace, where the verification would have met it.
        bool isAmbiguous = answer.Verdict is not { IsVerified: true } && work.Equations.SharesNullSpace();
        bool isOutside = reason == StopReason.Exact && !work.BoundsCheck.Admits(x);
        bool isExact = reason == StopReason.Exact && !isOutside;
        Verdict? verdict = isAmbiguous ? Verdict.Ambiguous : isExact ? answer.Verdict : null;
        double clipped = work.Clamp(x);
        Notice?[] warnings =
        [
            answer.Warning,
            isExact || work.Bounds is null ? null : work.BoundsCheck.Warning(x, clipped),
            verdict is { IsVerified: false }
                ? new(isAmbiguous ? "not-unique" : "not-verified", verdict.Text)
                : null,
            reason == StopReason.IterationLimit
                ? new("not-converged", $"Not converged after {answer.Iterations} iterations.")
                : null,
            reason is StopReason.CosupportExhausted or StopReason.Stalled ? NoFit : null,
        ];
        reason = isOutside ? StopReason.Stalled : isExact && !verdict!.IsVerified ? StopReason.Converged : reason;
        return (
            answer with { StopReason = reason, Verdict = verdict },
            isAmbiguous,
            [.. work.Warnings, .. warnings.OfType<Notice>()]);
    }
}
