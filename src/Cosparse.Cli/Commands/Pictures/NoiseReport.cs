using Cosparse.Experiments;
using Cosparse.Noise;

namespace Cosparse.Cli;

/// <summary>What the tool tells of a picture's noise: in JSON, in a sentence and in charts.</summary>
internal static class NoiseReport
{
    private const int Points = 48, Directions = 5;

    private static readonly string[] PlaneNames = ["brightness", "red − blue", "magenta − green"];

    public static Report Of(NoiseModel noise)
    {
        Report report = new Report()
            .Add("kind", NameOf(noise.Kind))
            .Add("level", noise.Level)
            .Add("correlation", [noise.Correlation(1, 0), noise.Correlation(0, 1)])
            .Add("hotPixels", noise.HotPixels);
        AddIfKnown("gain", noise.Gain);
        AddIfKnown("readNoise", noise.ReadNoise);
        AddIfKnown("offset", noise.Offset);
        AddIfKnown("saturation", noise.Saturation);
        AddIfKnown("jpegQuality", noise.JpegQuality);
        return report;

        void AddIfKnown(string name, double? value) => _ = value is double known ? report.Add(name, known) : report;
    }

    /// <summary>A sentence after a space, or nothing for white noise.</summary>
    public static string Sentence(NoiseModel noise)
    {
        double correlation = Math.Max(noise.Correlation(1, 0), noise.Correlation(0, 1));
        string shared = correlation >= 0.1 ? $", with a correlation of {correlation:f2} between neighbours" : "";
        return noise.Kind switch
        {
            NoiseKind.Photon => $" It is photon noise of gain {Phrases.Rounded(noise.Gain!.Value)}" +
                (noise.ReadNoise > 0 ? $" and read noise {Phrases.Rounded(noise.ReadNoise.Value)}" : "") +
                (noise.Offset > 0 ? $" above an offset of {Phrases.Rounded(noise.Offset.Value)}" : "") + $"{shared}.",
            NoiseKind.Varying => " Its level follows the brightness.",
            NoiseKind.Correlated => $" It is not white{shared}.",
            NoiseKind.Jpeg => $" It is that of a JPEG of quality {noise.JpegQuality}.",
            _ => "",
        };
    }

    /// <summary>The level over a range of values, and the spectrum of each plane.</summary>
    public static Chart[] Charts(NoiseModel noise, double black, double white)
    {
        double[] values =
            [.. Enumerable.Range(0, Points + 1).Select(i => double.Lerp(black, white, (double)i / Points))];
        double[] frequencies = [.. Enumerable.Range(1, Points).Select(i => 0.5 * i / Points)];
        List<Curve> levels = [new("used", values, Array.ConvertAll(values, noise.LevelAt))];
        if (noise.Measured.Length > 0)
        {
            levels.Add(
                new(
                    "measured",
                    [.. noise.Measured.Select(bin => bin.Brightness)],
                    [.. noise.Measured.Select(bin => bin.Level)])
                { IsScattered = true });
        }

        Curve[] spectra = noise.Planes == 1
            ? [Spectrum("down", f => noise.Amplitude(f, 0)), Spectrum("across", f => noise.Amplitude(0, f))]
            : [.. PlaneNames.Select((name, plane) => Spectrum(name, f => AllRound(f, plane)))];
        return
        [
            FromZero(new($"Noise: {NameOf(noise.Kind)}", "value", "standard deviation", levels)),
            FromZero(new("Its spectrum", "cycles per pixel", "amplitude", spectra)),
        ];

        Curve Spectrum(string name, Func<double, double> amplitude) =>
            new(name, frequencies, [.. frequencies.Select(amplitude)]);

        double AllRound(double frequency, int plane) => Enumerable.Range(0, Directions)
            .Select(i => Math.SinCos(Math.PI / 2 * (i + 0.5) / Directions))
            .Average(turn => noise.Amplitude(frequency * turn.Sin, frequency * turn.Cos, plane));

        static Chart FromZero(Chart chart) =>
            chart with { Range = (0, 1.15 * chart.Curves.Max(curve => curve.Y.Max())) };
    }

    // Enum.ToString would load its tables by reflection at every start.
    private static string NameOf(NoiseKind kind) => kind switch
    {
        NoiseKind.None => "none",
        NoiseKind.White => "white",
        NoiseKind.Photon => "photon",
        NoiseKind.Varying => "varying",
        NoiseKind.Correlated => "correlated",
        _ => "jpeg",
    };
}
