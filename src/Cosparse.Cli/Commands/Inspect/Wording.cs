using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>Phrases that the parts of <c>inspect</c> share.</summary>
internal static class Wording
{
    public const string SharpCount = "Measurements for uniqueness";

    /// <summary>What follows a count of equations or measurements.</summary>
    public static string Kind(bool isComplex) => isComplex ? " complex" : " real";

    /// <summary>How many measurements would do, given the sharp count.</summary>
    public static string Measurements(Quantity count, bool isComplex)
    {
        string enough = $"{count.Upper}{Kind(isComplex)} measurements would do: for almost every M with so many " +
            "rows, no two signals with this many zeros give the same data.";
        string fewer = count.Certainty switch
        {
            Certainty.Exact => " Fewer would not.",
            Certainty.Bound => $" Fewer than {count.Lower} would not.",
            _ => $" That is the proved count; a search suggests that {count.Value} are enough.",
        };
        return $"{enough}{fewer} A solver may need more to find the signal; give it with M to test that.";
    }
}
