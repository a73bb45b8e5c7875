using Cosparse.Numerics;

namespace Cosparse.Tests;

/// <summary>Series whose changes are known.</summary>
internal static class Series
{
    /// <summary>Noise of variance 1, in which each value has some correlation with the last.</summary>
    public static double[] Noise(int length, int seed, double correlation = 0)
    {
        double[] noise = new SeededRandom(seed).Gaussian<double>(length);
        for (int i = 1; i < length; i++)
        {
            noise[i] = (correlation * noise[i - 1]) + (Math.Sqrt(1 - (correlation * correlation)) * noise[i]);
        }

        return noise;
    }

    public static double[] Plus(this double[] series, Func<int, double> shape) =>
        [.. series.Select((value, i) => value + shape(i))];

    /// <summary>Levels that step up or down by 3 to 6, after runs of one to three times some length.</summary>
    public static (double[] Levels, int[] Changes) Steps(int count, int shortest, int seed)
    {
        var random = new SeededRandom(seed).Fork(1);
        List<double> levels = [];
        List<int> starts = [];
        double Jump() => (random.Next(2) == 0 ? 3 : -3) * (1 + random.NextDouble());
        for (double level = 0; starts.Count <= count; level += Jump())
        {
            starts.Add(levels.Count);
            levels.AddRange(Enumerable.Repeat(level, shortest + random.Next(2 * shortest)));
        }

        return ([.. levels], [.. starts.Skip(1)]);
    }

    /// <summary>The F1 score, where a change is found if one of its own is reported within five rows.</summary>
    public static double Score(IReadOnlyList<int> found, int[] truth)
    {
        HashSet<int> unused = [.. found];
        int hits = truth.Count(change => Enumerable.Range(change - 5, 11).Any(unused.Remove));
        return 2.0 * hits / (found.Count + truth.Length);
    }
}
