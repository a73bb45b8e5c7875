using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Notices an answer that has blown up, and puts a sound one in its place.</summary>
internal sealed class Divergence<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // An answer that fits this many times worse than zero does has blown up.
    private const double WildMisfit = 10;

    // An estimate is suspect if it has this many times the penalty of a smooth one, or varies this many times as much.
    // Least squares spreads amplified noise, and ℓ1 gathers it in a few spikes.
    private const double SuspectPenalty = 2;
    private const double SuspectVariation = 1.3;

    // It holds amplified noise if it has this many times the penalty of the estimate that predicts best, or twice
    // that where cross-validation sees no noise.
    private const double Rougher = 1.5;

    // That noise as a share of how much the signal varies: enough to warn of, and enough to ruin the estimate.
    private const double Notable = 0.25;
    private const double Ruinous = 0.75;

    private const string Replaced = "In its place stands ℓ1's estimate with a weight chosen by cross-validation.";
    private const string BackProjected = "In its place stands the back-projection.";

    // Least squares that stops this early has not yet reached the noise.
    private static readonly Accuracy Early = new(Steps: 3, Reduction: 1e-3);

    /// <summary>The answer itself if it is sound.</summary>
    /// <exception cref="InvalidInputException">The operators allow no sound estimate.</exception>
    public Answer<T> Mend(Answer<T> answer)
    {
        if (!IsSound(answer.Estimate))
        {
            return Substitute(answer, consequence => BlowUp.Warning(consequence));
        }

        bool isSpared = answer.StopReason is StopReason.Exact or StopReason.TimeLimit;
        double share = work.Loss == Loss.Gaussian && !isSpared ? AmplifiedShareOf(answer.Estimate) : 0;
        if (share < Notable)
        {
            return answer;
        }

        double found = work.CrossValidation.Noise;
        string cause = work.Noise < 0.9 * found
            ? FormattableString.Invariant(
                $"The noise level is too low: the data show about {found * work.DataScale:G2}.")
            : "A larger noise level or weight, or the automatic solver, would prevent that.";
        string rough = $"So close a fit amplifies the noise, and makes the estimate rough. {cause}";
        return share < Ruinous
            ? Warned(answer, new("noise-amplified", rough))
            : Substitute(answer, consequence =>
                BlowUp.Warning(consequence, $"so close a fit amplifies the noise, and it blew up. {cause}"));
    }

    // The solver's own warning stays, unless it too tells of a blow-up, and so of an estimate that is now gone.
    private Answer<T> Warned(Answer<T> answer, Notice warning)
    {
        if (answer.Warning is { } own && own.Code != warning.Code)
        {
            work.Warnings.Add(own);
        }

        return answer with { Warning = warning };
    }

    private bool IsSound(T[] x)
    {
        if (!Vectors<T>.AreFinite(x) || work.Loss != Loss.Gaussian)
        {
            return Vectors<T>.AreFinite(x);
        }

        double misfit = work.Misfit(x, work.Data), dataNorm = Vectors<T>.Norm(work.Data);
        if (misfit <= WildMisfit * dataNorm)
        {
            return true;
        }

        var least = new T[x.Length];
        work.Clamp(least);
        return misfit <= BlowUp.MostMisfit(WildMisfit, work.Misfit(least, work.Data), dataNorm + 1e-3);
    }

    // Under an ill-conditioned M, a wild x fits as well as the true one. Cross-validation tells, but is slow.
    private double AmplifiedShareOf(T[] x)
    {
        // Data that are said to be exact may come from any signal, however rough, that M sees as it sees most.
        if (work.Noise == 0 && !work.IsNearNullSpace(x))
        {
            return 0;
        }

        // An estimate from the measured part alone has only that part's share of the signal's energy.
        double variation = VariationOf(x) * Math.Sqrt(work.Equations.Rank / (double)work.Signal.Length);
        double penalty = PenaltyOf(x);
        var smooth = new T[x.Length];
        Lsqr.Solve<T>(work.Measurement.Apply, work.Measurement.ApplyAdjoint, work.Data, smooth, Early, default);
        if (penalty <= SuspectPenalty * PenaltyOf(smooth) && variation <= SuspectVariation * VariationOf(smooth))
        {
            return 0;
        }

        ReadOnlySpan<T> regularised = work.CrossValidation.Solver.Estimate;
        var excess = new T[x.Length];
        Vectors<T>.Subtract(x, regularised, excess);
        bool isRough = penalty > (work.CrossValidation.SeesNoise ? Rougher : 2 * Rougher) * PenaltyOf(regularised);
        return isRough && work.IsNearNullSpace(excess) ? Vectors<T>.Norm(excess) / VariationOf(regularised) : 0;
    }

    private double PenaltyOf(ReadOnlySpan<T> x) => work.Rows.PenaltyOf(x, work.Rows.Isotropic);

    private Answer<T> Substitute(Answer<T> answer, Func<string, Notice> warning)
    {
        Answer<T> failed = answer with
        {
            StopReason = StopReason.Diverged,
            Cosupport = null,
            Misfit = null,
            Variance = null,
        };
        Answer<T>? regularised = work.Loss == Loss.Gaussian ? new L1Run<T>(new(), work).AtChosenWeight() : null;
        if (regularised is not null && IsSound(regularised.Estimate))
        {
            return Warned(failed, warning(Replaced)) with
            {
                Estimate = regularised.Estimate,
                ZeroShare = regularised.ZeroShare,
                Parameters = regularised.Parameters,
            };
        }

        return work.BackProjection() is var plain && IsSound(plain)
            ? Warned(failed, warning(BackProjected)) with { Estimate = plain }
            : throw new InvalidInputException(
                "The operators gave NaN or infinity. Check their values, or work in double precision.");
    }

    // The length of x less its mean.
    private double VariationOf(ReadOnlySpan<T> x)
    {
        double squared = Vectors<T>.Dot(x, x);
        for (int start = 0; start < x.Length; start += work.Signal.Count)
        {
            squared -= Math.Pow(Vectors<T>.Sum(x.Slice(start, work.Signal.Count)), 2) / work.Signal.Count;
        }

        // The floor is what rounding makes of that difference.
        return Math.Sqrt(Math.Max(squared, 100 * Vectors<T>.Epsilon * Vectors<T>.Dot(x, x)));
    }
}
