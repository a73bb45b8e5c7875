using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Which axes of an array count the views, the detector's rows and its bins. An absent one is −1.</summary>
internal sealed record ScanAxes(int Views, int Rows, int Bins)
{
    // An axis shorter than this is not taken for the views or the bins unless something says so.
    private const int Few = 8;

    public static readonly string[] Names = ["views", "rows", "bins"];

    public static ScanAxes OneSinogram { get; } = new(0, -1, 1);

    public static ScanAxes Projections { get; } = new(0, 1, 2);

    public static ScanAxes Sinograms { get; } = new(1, 0, 2);

    public int Rank => Math.Max(Views, Math.Max(Rows, Bins)) + 1;

    /// <summary>The axes of a single view.</summary>
    public ScanAxes OfOneView => new(-1, Rows > Views ? Rows - 1 : Rows, Bins > Views ? Bins - 1 : Bins);

    /// <summary>With the views and the bins in each other's place.</summary>
    public ScanAxes Transposed() => this with { Views = Bins, Bins = Views };

    /// <summary>Reads a list such as <c>rows,views,bins</c>; null if it is none.</summary>
    public static ScanAxes? Parse(string text)
    {
        string[] words = text.Split(',', StringSplitOptions.TrimEntries);
        int[] places = Array.ConvertAll(Names, name => Array.IndexOf(words, name));
        return places is [>= 0, _, >= 0] && words.Length == (places[1] < 0 ? 2 : 3)
            ? new(places[0], places[1], places[2])
            : null;
    }

    /// <summary>The one usual order that suits a shape.</summary>
    /// <param name="shape">Of two or three axes.</param>
    /// <param name="angles">The number of angles, if they are known.</param>
    /// <param name="stacksLast">Whether the format's users put slices on the last axis.</param>
    public static ScanAxes Find(Shape shape, int? angles, bool stacksLast)
    {
        if (shape.Rank == 2)
        {
            return OneSinogram;
        }

        ScanAxes[] usual = shape[2] < Few ? [new(0, 2, 1)]
            : stacksLast ? [new(0, 2, 1), new(1, 2, 0)]
            : [Projections, Sinograms];
        ScanAxes[] fitting = Array.FindAll(usual, axes => angles is null
            ? shape[axes.Views] >= Few || shape[axes.Rows] == 1
            : shape[axes.Views] == angles);
        if (angles is not null && fitting.Length == 0)
        {
            string views = string.Join(" or ", usual.Select(axes => shape[axes.Views]));
            throw new Advice("scan-order", "If it has another order, give its axes.")
                .ToInvalidInput($"There are {angles} angles for {views} views in the array of {shape}.");
        }

        string[] choices = Array.ConvertAll(usual, axes => $"{axes}");
        return fitting is [ScanAxes only]
            ? only
            : throw new Advice("view-axis", $"Give the axes as {string.Join(" or ", choices)}.", choices)
                .ToInvalidInput($"It is not plain which axis of {shape} counts the views.");
    }

    public override string ToString()
    {
        string[] words = new string[Rank];
        for (int axis = 0; axis < words.Length; axis++)
        {
            words[axis] = Names[axis == Views ? 0 : axis == Rows ? 1 : 2];
        }

        return string.Join(',', words);
    }
}
