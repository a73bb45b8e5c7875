namespace Cosparse.Cli;

/// <summary>The turns of phrase that the commands' messages share.</summary>
internal static class Phrases
{
    public static string Counted(double count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Three digits, but with no exponent for the levels of a 16-bit picture and their like.</summary>
    public static string Rounded(double level) => level is >= 999 and < 1e7 ? $"{level:F0}" : $"{level:g3}";
}
