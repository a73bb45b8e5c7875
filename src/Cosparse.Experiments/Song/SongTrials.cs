namespace Cosparse.Experiments;

/// <summary>The random problems of Section III of Song et al.</summary>
internal static class SongTrials
{
    public static IReadOnlyList<double> Redundancies { get; } = [1, 1.2];

    /// <summary>Those of Nam et al., but an error of up to 1% counts as a recovery.</summary>
    public static Ensemble Ensemble(int length, double redundancy, int seed) =>
        new(length, redundancy, seed) { Tolerance = 1e-2 };
}
