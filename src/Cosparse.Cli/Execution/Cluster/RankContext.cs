namespace Cosparse.Cli;

/// <summary>How a process stands to others that were started with it.</summary>
/// <param name="Ranks">Those that share its command.</param>
/// <param name="Processors">Its share of the processors, if it does not have them all.</param>
/// <param name="Note">Why the work is not shared, for a user who may have meant it to be.</param>
internal sealed record RankContext(Ranks? Ranks = null, int? Processors = null, string? Note = null);
