namespace Cosparse.Experiments;

/// <summary>Rows under named columns. Each entry is a text or a number.</summary>
internal sealed record Table(IReadOnlyList<string> Columns, IReadOnlyList<object[]> Rows)
{
    /// <summary>Every point of some charts.</summary>
    public static Table Of(IEnumerable<Chart> charts) => new(
        ["panel", "curve", "x", "y"],
        [
            .. from chart in charts
               from curve in chart.Curves
               from point in curve.X.Zip(curve.Y)
               select new object[] { chart.Title, curve.Name, point.First, point.Second },
        ]);
}
