using System.Numerics;
using Cosparse.Numerics;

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

    /// <summary>Applies the bounds, undoes the scaling, and gathers the warnings.</summary>
    public static Recovery<T> ToRecovery<T>(this Answer<T> answer, Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Answer<T> judged, bool isAmbiguous, List<Notice> warnings) = Judge(work, answer);
        T[] x = judged.Estimate;
        NdArray<T> estimate = work.InUsersUnits(x);
        if (!Vectors<T>.AreFinite(estimate.Values))
        {
            throw new InvalidInputException(
                "The estimate is too large for the working precision. Check the units of the data and the operator.");
        }

        Cosupport<T> cosupport = judged.Cosupport ?? work.Rows.ZerosOf(x, judged.ZeroShare);
        return new(estimate, answer.Solver, new(cosupport.ToRows))
        {
            StopReason = judged.StopReason,
            Verdict = (judged.Verdict ?? Verdict.NotCosparse).Text,
            Tried = answer.Tried ?? [answer.Solver],
            Iterations = answer.Iterations,
            Residual = work.DataScale * (judged.Misfit ?? work.Misfit(x, work.Data)),
            Variance = judged.Variance is null ? null : new(work.Signal.Shape, judged.Variance),
            IsAmbiguous = isAmbiguous,
            Parameters = judged.Parameters,
            Trace = answer.Trace,
            Notices = warnings,
        };
    }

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
    private static (Answer<T> Answer, bool IsAmbiguous, List<Notice> Warnings) Judge<T>(
        Workspace<T> work, Answer<T> answer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        answer = Verify(work, new Divergence<T>(work).Mend(answer));
        (T[] x, StopReason reason) = (answer.Estimate, answer.StopReason);
        if (reason == StopReason.TimeLimit)
        {
            work.Clamp(x);
            return (answer with { Verdict = Verdict.OutOfTime }, false, [.. work.Warnings, OutOfTime]);
        }

        // A null space that M and Ω share lies in every cosupport's subspace, where the verification would have met it.
        bool isAmbiguous = answer.Verdict is not { IsVerified: true } && work.SharesNullSpace();
        bool isOutside = reason == StopReason.Exact && !work.BoundsCheck.Admits(x);
        bool isExact = reason == StopReason.Exact && !isOutside;
        Verdict? verdict = isAmbiguous ? Verdict.Ambiguous : isExact ? answer.Verdict : null;
        double clipped = work.Clamp(x);
        Notice?[] warnings =
        [
            answer.Warning,
            isExact || work.Bounds is null ? null : work.BoundsCheck.Warning(x, clipped, () => MostNoise(work)),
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

    // The greatest noise level that the data may have, found without the bounds that are in question.
    private static double MostNoise<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        WeightSearch<T> search = work.WithoutBounds().CrossValidation;
        return (search.SeesNoise || !work.BestFit.IsExact ? 1.25 : 0.25) * search.Noise;
    }
}
