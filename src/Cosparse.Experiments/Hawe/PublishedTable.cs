using System.Globalization;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Experiments;

/// <summary>A table of scores by level of damage, method and picture.</summary>
/// <param name="pictures">The pictures of its columns.</param>
/// <param name="text">A line for each level and method: those two, then each picture's PSNR and MSSIM.</param>
internal sealed class PublishedTable(string[] pictures, string text)
{
    private readonly string[][] _rows =
        [.. text.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>A table for an experiment whose figures are not published.</summary>
    public static PublishedTable Empty { get; } = new([], "");

    public IReadOnlyList<string> Pictures => pictures;

    public IEnumerable<string> Methods => _rows.Where(row => row.Length > 0).Select(row => row[1]).Distinct();

    /// <summary>The score in a cell; null if there is no such cell.</summary>
    public Score? Find(int level, string method, string picture)
    {
        int column = 2 + (2 * Array.IndexOf(pictures, picture));
        return column >= 2 && Array.Find(_rows, row => row[0] == $"{level}" && row[1] == method) is { } found
            ? new(Number(found[column]), Number(found[column + 1]))
            : null;

        static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
    }
}

/// <summary>How close a restored picture is to the original.</summary>
internal sealed record Score(double Psnr, double Mssim)
{
    /// <summary>Judges a picture, clipped to 0..255 as it would be for display.</summary>
    public static Score Of(NdArray estimate, NdArray truth)
    {
        NdArray<double> shown = estimate.ConvertTo<double>();
        Vectors<double>.Clamp(shown.Values, 0, byte.MaxValue);
        var quality = new Quality(shown, truth, peak: byte.MaxValue);
        return new(quality.Psnr, quality.Mssim());
    }

    /// <summary>The mean of scores; null if one is.</summary>
    public static Score? Mean(Score?[] scores) => scores.Contains(null)
        ? null
        : new(scores.Average(score => score!.Psnr), scores.Average(score => score!.Mssim));

    public override string ToString() => FormattableString.Invariant($"{Psnr:F2} dB, {Mssim:F3}");
}
