using System.Globalization;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// The lines in which ImageJ notes a stack's axes, its unit of length, and its steps in depth and time.
/// </summary>
internal sealed record ImageJDescription(string Text)
{
    /// <summary>The axes that count the pages: frames, slices and channels, where there are several.</summary>
    public Shape Stack
    {
        get
        {
            int[] axes = [Count("frames"), Count("slices"), Count("channels")];
            bool agree = FileLimits.EntriesOf(new Shape(axes)) == Count("images");
            return new([.. (agree ? axes : [Count("images")]).Where(size => size != 1)]);
        }
    }

    public string? Unit => ValueOf("unit");

    /// <summary>Null if the unit is none, or is unknown.</summary>
    public double? UnitsPerInch => Unit switch
    {
        "inch" => 1,
        "m" or "meter" => 0.0254,
        "cm" => 2.54,
        "mm" => 25.4,
        "um" or "micron" or "microns" or "µm" or @"\u00B5m" or @"\u03BCm" => 25.4e3,
        "nm" => 25.4e6,
        "Å" or @"\u00C5" or @"\u212B" => 25.4e7,
        _ => null,
    };

    public static ImageJDescription? Of(string text) =>
        text.StartsWith("ImageJ=", StringComparison.Ordinal) ? new(text) : null;

    private string? ValueOf(string key) =>
        Text.Split($"\n{key}=", 2) is [_, string rest] ? rest.Split('\n', 2)[0].Trim() : null;

    private int Count(string key) => int.TryParse(ValueOf(key) ?? "1", NumberStyles.None, null, out int n) ? n : 0;
}
