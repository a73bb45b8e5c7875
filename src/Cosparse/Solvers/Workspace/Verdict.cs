namespace Cosparse.Solvers;

/// <summary>What the verification found of an estimate.</summary>
/// <param name="Text">The finding, as a sentence.</param>
internal sealed record Verdict(string Text)
{
    public static Verdict Verified { get; } = new(
        "Verified: the estimate is exactly cosparse, fits the data to rounding, and passed every test for a rival.");

    public static Verdict NotCosparse { get; } =
        new("Not verified: no signal was found that fits the data exactly with far fewer dimensions than equations.");

    public static Verdict OutOfTime { get; } =
        new("Not verified: the time limit ran out before the search and its tests had ended.");

    public static Verdict Ambiguous { get; } =
        new("The answer is not unique: the measurement and analysis operators share a null space.");

    public bool IsVerified => ReferenceEquals(this, Verified);

    /// <summary>Whether the data hold more than the estimate explains, which a second solve may find.</summary>
    public bool LeavesData { get; private init; }

    /// <summary>The verdict on an estimate that is exactly cosparse, but may not be the signal.</summary>
    public static Verdict Doubt(FormattableString reason) =>
        new($"The estimate is exactly cosparse, but not verified: {FormattableString.Invariant(reason)}.");

    /// <summary>The verdict on an estimate whose cosupport does not explain all of the data.</summary>
    public static Verdict Residual(FormattableString finding) =>
        new($"Not verified: {FormattableString.Invariant(finding)}. Steps far smaller than the largest may be " +
            "missing, or the data or an operator may have been rounded.")
        {
            LeavesData = true,
        };
}
