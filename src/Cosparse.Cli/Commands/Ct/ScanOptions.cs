using System.CommandLine;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that say what a scan's file holds, and which part of it to use.</summary>
internal sealed class ScanOptions
{
    private readonly ValueOption _angles = new(
        "--angles",
        "FILE|START:STOP:COUNT",
        "In degrees; STOP is left out. Default: the file's own, or else half a turn, or a whole one for a fan.");

    private readonly ValueOption _axes = new(
        "--axes", "LIST", "The array's axes, such as bins,views or rows,views,bins. Default: found where plain.")
    {
        Words = ScanAxes.Names,
        IsOpen = true,
    };

    private readonly ValueOption _rows = new(
        "--rows", "LIST", "The detector rows to reconstruct, from 0, such as 7 or 10:20 or ::50. Default: all.");

    private readonly ValueOption _views = new(
        "--views", "LIST", "The views to use, from 0, such as 0:90 or ::6. Default: all.");

    private readonly ValueOption _white = new(
        "--white", "FILE|LEVEL", "The input is counts, and these are the counts with no sample; 1 for transmission.");

    private readonly ValueOption _dark = new("--dark", "FILE|LEVEL", "The counts with the beam off.");

    public Option[] All => [_angles, _axes, _rows, _views, _white, _dark];

    public ScanChoices Read(ParseResult parsed)
    {
        string? angles = _angles.Text(parsed), axes = _axes.Text(parsed);
        double[]? range = angles is null ? null : RangeOf(angles);
        var file = new ScanFileOptions
        {
            Angles = range ?? (angles is null ? null : Input.Read(angles).As(ListOf)),
            AnglesSource = range is null ? angles : null,
            Axes = axes is null || ScanAxes.Parse(axes) is not null
                ? axes
                : throw _axes.Invalid(axes, "views, bins and perhaps rows in the array's order, such as bins,views"),
            White = Input.Named(_white.Text(parsed)),
            Dark = Input.Named(_dark.Text(parsed)),
        };
        return new(file, Picks.Read(_rows, parsed), Picks.Read(_views, parsed));
    }

    private static double[] ListOf(NdArray array) => !array.IsComplex && array.Shape.Squeezed().Rank == 1
        ? array.ConvertTo<double>().Values.ToArray()
        : throw new InvalidInputException(
            $"The angles must be one row or column of real numbers, but this array is {array.Shape}.");

    /// <summary>The angles of START:STOP:COUNT; null if the text is meant as a file.</summary>
    private double[]? RangeOf(string text)
    {
        string[] words = text.Split(':');
        if (File.Exists(words[0]) || !ValueOption.TryParseNumber(words[0], out double start))
        {
            return null;
        }

        if (words is not [_, string second, string third]
            || !ValueOption.TryParseNumber(second, out double stop) || stop == start
            || !ValueOption.TryParseInteger(third, out int count) || count is < 2 or > Beam.MostViews)
        {
            throw _angles.Invalid(text, $"a file or START:STOP:COUNT with 2 to {Beam.MostViews} views, as in 0:180:60");
        }

        return Beam.EvenAngles(start, stop, count);
    }
}

/// <summary>What the user said of a scan: how to read it, and which rows and views to use, if not all.</summary>
internal sealed record ScanChoices(ScanFileOptions File, Picks? Rows, Picks? Views);
