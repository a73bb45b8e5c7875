using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>What a solver's loop ends with, in the workspace's scale.</summary>
internal sealed record Answer<T>(string Solver, T[] Estimate, StopReason StopReason, int Iterations)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The cosupport; when null, it is read off the estimate.</summary>
    public Cosupport<T>? Cosupport { get; init; }

    /// <summary>When the cosupport is read off, coefficients below this share of the largest count as zero.</summary>
    public double ZeroShare { get; init; }

    /// <summary>The settings, in the units of the data.</summary>
    public Dictionary<string, double> Parameters { get; init; } = [];

    /// <summary>The posterior variance of each entry, in the units of the data.</summary>
    public T[]? Variance { get; init; }

    /// <summary>The distance from y to what x predicts, where that is not Mx itself.</summary>
    public double? Misfit { get; init; }

    /// <summary>What the user should know of this answer, beyond why it stopped.</summary>
    public Notice? Warning { get; init; }

    /// <summary>What the verification found, once it has run.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>The solvers that ran, if that is more than the one that gave the estimate.</summary>
    public IReadOnlyList<string>? Tried { get; init; }

    public IReadOnlyList<TraceStep> Trace { get; init; } = [];

    /// <summary>The answer with one more setting on record, if that has a value.</summary>
    public Answer<T> With(string name, double? value) =>
        value is null ? this : this with { Parameters = new(Parameters) { [name] = value.Value } };

    /// <summary>Applies the bounds, undoes the scaling, and gathers the warnings.</summary>
    public Recovery<T> ToRecovery(Workspace<T> work)
    {
        (Answer<T> judged, bool isAmbiguous, List<Notice> warnings) = Verification.Judge(work, this);
        T[] x = judged.Estimate;
        var estimate = new NdArray<T>(work.Signal.Shape, work.Signal.IsComplex);
        Vectors<T>.Scale(work.Scale, x, estimate.Values);
        Origin.Restore(work.Offset, estimate.Real);
        if (!Vectors<T>.AreFinite(estimate.Values))
        {
            throw new InvalidInputException(
                "The estimate is too large for the working precision. Check the units of the data and the operator.");
        }

        Cosupport<T> cosupport = judged.Cosupport ?? work.Rows.ZerosOf(x, judged.ZeroShare);
        return new(estimate, Solver, new(cosupport.ToRows))
        {
            StopReason = judged.StopReason,
            Verdict = (judged.Verdict ?? Verdict.NotCosparse).Text,
            Tried = Tried ?? [Solver],
            Iterations = Iterations,
            Residual = work.DataScale * (judged.Misfit ?? work.Misfit(x, work.Data)),
            Variance = judged.Variance is null ? null : new(work.Signal.Shape, judged.Variance),
            IsAmbiguous = isAmbiguous,
            Parameters = judged.Parameters,
            Trace = Trace,
            Notices = warnings,
        };
    }
}
