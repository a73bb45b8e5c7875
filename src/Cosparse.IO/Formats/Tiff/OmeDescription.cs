using System.Globalization;

namespace Cosparse.IO;

/// <summary>The attributes of the first image in an OME-TIFF's XML, which give its axes and its pixel size.</summary>
internal sealed class OmeDescription(string pixels)
{
    /// <summary>The axes that count the pages, slowest first, where there are several.</summary>
    public int[] Stack(int samplesPerPixel) => ValueOf("DimensionOrder") is ['X', 'Y', _, _, _] order
        ? [.. order[2..].Reverse()
            .Select(axis => int.CreateSaturating(Number($"Size{axis}") ?? 0) / (axis == 'C' ? samplesPerPixel : 1))
            .Select(size => Math.Max(0, size))
            .Where(size => size != 1)]
        : [];

    public double? PixelsPerInch(char axis) =>
        LengthUnits.PerInch(ValueOf($"PhysicalSize{axis}Unit") ?? "µm") / Number($"PhysicalSize{axis}");

    public static OmeDescription? Of(string text) =>
        text.Contains("<OME", StringComparison.Ordinal) && text.Split("<Pixels", 2) is [_, string rest]
            ? new(rest.Split('>', 2)[0].ReplaceLineEndings(" "))
            : null;

    private string? ValueOf(string name) =>
        pixels.Split($" {name}=\"", 2) is [_, string rest] ? rest.Split('"', 2)[0] : null;

    private double? Number(string name) =>
        double.TryParse(ValueOf(name), NumberStyles.Float, CultureInfo.InvariantCulture, out double n) ? n : null;
}
