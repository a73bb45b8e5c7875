using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>The data of one panel of a figure.</summary>
internal abstract record Exhibit(string Title);

/// <summary>A grey picture, with the values to show as black and as white.</summary>
internal sealed record Picture(string Title, string Caption, NdArray Values, double Black = 0, double White = 1)
    : Exhibit(Title);

/// <summary>Curves on one pair of axes.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves) : Exhibit(Title)
{
    /// <summary>The values that the vertical axis shows, to which others are clipped; all of them by default.</summary>
    public (double Least, double Greatest)? Range { get; init; }
}

/// <summary>A phase diagram.</summary>
/// <param name="Title">The solver.</param>
/// <param name="Rates">For each δ and then each ρ of the grid, the share of trials that were recovered.</param>
/// <param name="Transition">Its 50% curve.</param>
internal sealed record RateMap(string Title, double[][] Rates, Curve Transition) : Exhibit(Title)
{
    public const string DeltaLabel = "δ = m/d";
    public const string RhoLabel = "ρ = (d − ℓ)/m";

    /// <summary>The share of all its trials that were recovered.</summary>
    public double MeanRate => Rates.Average(column => column.Average());
}

/// <summary>Named points, in increasing order of x.</summary>
internal sealed record Curve(string Name, double[] X, double[] Y)
{
    /// <summary>Whether the points stand alone, with no line through them.</summary>
    public bool IsScattered { get; init; }

    /// <summary>Its mean height, by which curves over the same x are ranked.</summary>
    public (string Name, double Mean) Score => (Name, Y.Average());

    public static Curve Of(string name, IEnumerable<int> x, IEnumerable<double> y) =>
        new(name, [.. x.Select(value => (double)value)], [.. y]);
}
