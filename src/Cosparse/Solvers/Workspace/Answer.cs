using System.Numerics;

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
}
