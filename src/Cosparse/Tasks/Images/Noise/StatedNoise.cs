using Cosparse.Noise;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>The noise that the options state, and whether the picture bears it out.</summary>
internal static class StatedNoise
{
    // Within this factor in the level, or this gap in the correlation, what is stated agrees with what is found.
    private const double MostRatio = 1.6, MostCorrelationGap = 0.25;

    // Noise below this share of the range is not worth a warning.
    private const double LeastLevel = 0.004;

    /// <summary>What is stated, with what was found in the place of a level that is not.</summary>
    public static NoiseProfile Over(NoiseProfile found, RestoreOptions options, ImageStatistics statistics)
    {
        double level = Math.Min((options.Noise ?? 0) / statistics.Unit, 1e3);
        NoiseCurve? curve = options.StatedGain is double gain
            ? NoiseCurve.OfPhotons(
                gain / statistics.Unit, ((options.Offset ?? 0) - statistics.Least) / statistics.Unit, level * level)
            : options.Noise is null ? null : NoiseCurve.Flat(level * level);
        NoiseSpectrum? spectrum = options.Correlation is (double down, double across)
            ? NoiseSpectrum.OfCorrelation(down, across)
            : curve is null ? null : NoiseSpectrum.White(1);
        return spectrum is null ? found : new(
            curve ?? found.Curve,
            [.. found.Planes.Select(_ => spectrum)],
            curve is { Gain: > 0 }
                ? Math.Max(found.Brightness, curve.Brightness[0] + (curve.Gain / 100))
                : found.Brightness);
    }

    /// <summary>A warning with both figures, if the two differ by much.</summary>
    public static Notice? Contradiction(NoiseProfile stated, FoundNoise search, double unit)
    {
        NoiseProfile found = search.Profile;
        (double told, double seen) = (Math.Sqrt(stated.Variance), Math.Sqrt(found.Curve.At(stated.Brightness)));
        if (search.IsAssumed || told > 1 || Math.Max(told, seen) < LeastLevel)
        {
            return null;
        }

        if (told > MostRatio * Math.Max(seen, search.Doubt)
            || (search.Doubt == 0 && search.Purity > 0.7 && seen > MostRatio * told))
        {
            return OfLevel("");
        }

        (double given, double shown) = (Neighbourly(stated), Neighbourly(found));
        (double bright, _) = search.Levels.LastOrDefault((stated.Brightness, 0));
        (told, seen) = (Math.Sqrt(stated.Curve.At(bright)), Math.Sqrt(found.Curve.At(bright)));
        return search.Doubt > 0 ? null
            : Math.Abs(given - shown) > MostCorrelationGap
                ? new(
                    "noise-correlation",
                    Invariant($"The stated noise has a correlation of {given:f2} between neighbours, ") +
                    Invariant($"but the picture shows {shown:f2}."))
            : Math.Max(told, seen) > MostRatio * Math.Min(told, seen) && (found.Curve.Gain > 0 || stated.Curve.Gain > 0)
                ? OfLevel(" in the bright parts")
            : null;

        static double Neighbourly(NoiseProfile noise) =>
            Math.Max(noise.Planes[0].Correlation(0, 1), noise.Planes[0].Correlation(1, 0));

        Notice OfLevel(string where) => new(
            told > seen ? "noise-too-high" : "noise-too-low",
            Invariant(
                $"The stated noise has a level of {unit * told:g3}{where}, but the picture shows {unit * seen:g3}."));
    }
}
