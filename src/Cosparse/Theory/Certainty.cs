namespace Cosparse.Theory;

/// <summary>What is known of the <see cref="Quantity.Value"/> of a quantity.</summary>
public enum Certainty
{
    /// <summary>It is the true value, up to rounding.</summary>
    Exact,

    /// <summary>It is the proved bound on the cautious side; the true value may be well below.</summary>
    Bound,

    /// <summary>It comes from a seeded search or sample, and proves nothing beyond the bounds.</summary>
    Estimate,
}
