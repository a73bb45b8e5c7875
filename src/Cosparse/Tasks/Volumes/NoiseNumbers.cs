using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>
/// A <see cref="NoiseModel"/> as named numbers, for a page's stored result. A list has a name for each entry.
/// </summary>
internal static class NoiseNumbers
{
    public static IEnumerable<(string Name, double? Value)> Of(NoiseModel? noise) => noise is null ? [] :
    [
        ("kind", (int)noise.Kind),
        ("origin", noise.Origin),
        ("unit", noise.Unit),
        ("saturation", noise.Saturation),
        ("hotPixels", noise.HotPixels),
        ("jpegQuality", noise.JpegQuality),
        ("brightness", noise.Profile.Brightness),
        ("compression", noise.Profile.Compression),
        ("gain", noise.Profile.Curve.Gain),
        .. Listed("knot", noise.Profile.Curve.Brightness),
        .. Listed("variance", noise.Profile.Curve.Variance),
        .. Listed("power", noise.Profile.Planes.SelectMany(plane => plane.Powers.ToArray())),
        .. Listed("bin", noise.Measured.Select(bin => bin.Brightness)),
        .. Listed("level", noise.Measured.Select(bin => bin.Level)),
    ];

    /// <summary>Null if the numbers hold no model.</summary>
    public static NoiseModel? Read(IReadOnlyDictionary<string, double> numbers)
    {
        if (!numbers.TryGetValue("kind", out double kind))
        {
            return null;
        }

        var curve = new NoiseCurve(List("knot"), List("variance"), numbers["gain"]);
        NoiseSpectrum[] planes =
            [.. List("power").Chunk(NoiseSpectrum.Cells).Select(cells => new NoiseSpectrum(cells))];
        var profile = new NoiseProfile(curve, planes, numbers["brightness"]) { Compression = numbers["compression"] };
        return new((NoiseKind)kind, profile, numbers["origin"], numbers["unit"])
        {
            Saturation = Optional("saturation"),
            HotPixels = (int)numbers["hotPixels"],
            JpegQuality = (int?)Optional("jpegQuality"),
            Measured = [.. List("bin").Zip(List("level"))],
        };

        double? Optional(string name) => numbers.TryGetValue(name, out double value) ? value : null;

        double[] List(string name) =>
            [
                .. Enumerable.Range(0, numbers.Count)
                    .Select(i => Optional($"{name}{i}"))
                    .TakeWhile(value => value is not null)
                    .Cast<double>(),
            ];
    }

    private static IEnumerable<(string, double?)> Listed(string name, IEnumerable<double> values) =>
        values.Select((value, i) => ($"{name}{i}", (double?)value));
}
