namespace Cosparse.Experiments;

/// <summary>What one run of an experiment found.</summary>
/// <param name="Setting">The sizes and options that it ran with, in words.</param>
/// <param name="Comparisons">Our figures beside the published ones.</param>
/// <param name="Exhibits">The panels of its figure.</param>
internal sealed record Reproduction(
    string Setting, IReadOnlyList<Comparison> Comparisons, IReadOnlyList<Exhibit> Exhibits)
{
    public const int UsualColumns = 3;

    /// <summary>How many panels make a row of the figure.</summary>
    public int Columns { get; init; } = UsualColumns;

    /// <summary>The numbers behind the figure: by default its charts' points, and null if it has none.</summary>
    public Table? Data { get; init; } = Exhibits.OfType<Chart>().Any() ? Table.Of(Exhibits.OfType<Chart>()) : null;
}
