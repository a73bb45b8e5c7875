namespace Cosparse.IO;

/// <summary>Units of length as microscopes' files spell them.</summary>
internal static class LengthUnits
{
    /// <summary>Null if the unit is none, or is unknown.</summary>
    public static double? PerInch(string? unit) => unit switch
    {
        "inch" or "in" => 1,
        "m" or "meter" => 0.0254,
        "cm" => 2.54,
        "mm" => 25.4,
        "um" or "micron" or "microns" or "µm" or @"\u00B5m" or @"\u03BCm" or "&#181;m" => 25.4e3,
        "nm" => 25.4e6,
        "Å" or @"\u00C5" or @"\u212B" => 25.4e7,
        _ => null,
    };
}
