namespace Cosparse.Solvers;

/// <summary>Detects a cosupport for <see cref="IterativeCosupportDetection"/>.</summary>
/// <param name="magnitudes">The size of each row's coefficient at the estimate, in some unit.</param>
/// <param name="cosupport">One flag for each row: the last cosupport on entry, and the new one on return.</param>
public delegate void DetectionRule(ReadOnlySpan<double> magnitudes, Span<bool> cosupport);
