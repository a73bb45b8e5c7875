using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// What the slices of a volume share, chosen once from a few of its rows: one weight, so that they look alike, and one
/// straight axis of rotation, which may be tilted. Rows that see little but air have no say.
/// </summary>
internal sealed class CtCalibration
{
    private const int Probes = 5;

    // A row whose shadow is lower than this share of the highest is faint.
    private const double FaintShare = 0.2;

    // In bins: how far the centre must move over the rows to count as a tilt, and how straight its course must be.
    private const double LeastDrift = 0.5;
    private const double Straightness = 0.25;

    private readonly CtOptions _options;
    private readonly double _faint;
    private readonly double _middleRow;

    /// <param name="rows">The detector's rows that will be reconstructed.</param>
    /// <param name="sinogramOf">Reads one of them.</param>
    /// <param name="options">The user's.</param>
    /// <param name="progress">Is told of the search.</param>
    /// <param name="cancellation">Is checked in it.</param>
    public CtCalibration(
        int[] rows,
        Func<int, NdArray> sinogramOf,
        CtOptions options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        var run = new CtRun(options, progress, cancellation);
        List<Probe> probes = Sample(run, rows, sinogramOf, cancellation);
        (_options, _middleRow) = (options, (rows.Min() + rows.Max()) / 2.0);
        if (probes.MaxBy(probe => probe.Height) is not Probe highest)
        {
            return;
        }

        run.CheckTurn(highest.Scan);
        _faint = FaintShare * highest.Height;
        probes.RemoveAll(probe => probe.Height < _faint);
        double center = options.Center ?? double.NaN;
        if (options.Center is null)
        {
            double[] centers = [.. probes.Select(probe => run.FindCenter(probe.Scan, warns: probe == highest))];
            (center, Tilt) = FitAxis([.. probes.Select(probe => probe.Row - _middleRow)], centers);
        }

        _options = options with { Center = center };
        CtScan clearest = run.Prepare(highest.Scan, CenterAt(highest.Row, highest.Scan));
        _options = _options with { Weight = run.WeightFor(clearest) };
        Warnings = run.Warnings;
    }

    /// <summary>The centre at the middle row; null if it was not given and no row shows anything.</summary>
    public double? Center => _options.Center;

    public double? Weight => _options.Weight;

    /// <summary>The bins that the centre moves from one row to the next.</summary>
    public double Tilt { get; }

    public IReadOnlyList<Notice> Warnings { get; } = [];

    /// <summary>Whether the clearest row of a parallel scan without angles shows a full turn.</summary>
    public static bool IsFullTurn(int[] rows, Func<int, NdArray> sinogramOf, CancellationToken cancellation) =>
        Sample(new(new(), null, cancellation), rows, sinogramOf, cancellation) is [Probe highest, ..]
        && Turning.IsTwiceAsFar(highest.Scan);

    /// <summary>One row's slice. That of a row with no known ray, as outside the beam, is zero.</summary>
    public CtSlice Reconstruct(int row, NdArray sinogram, CancellationToken cancellation)
    {
        var run = new CtRun(_options, null, cancellation) { Faint = _faint };
        if (run.Check(sinogram) is CtScan scan)
        {
            return run.Reconstruct(run.Prepare(scan, CenterAt(row, scan)));
        }

        int size = _options.Size ?? sinogram.Shape[1];
        Notice empty = new("empty-slice", "Some rows have fewer than 2 views with a known ray. Their slices are zero.");
        return new(new(new Shape(size, size)), new(_options.SolverName) { Notices = [empty] });
    }

    /// <summary>Evenly spread rows that show an object. Where the first few show none, it looks more closely.</summary>
    private static List<Probe> Sample(
        CtRun run, int[] rows, Func<int, NdArray> sinogramOf, CancellationToken cancellation)
    {
        rows = [.. rows.Distinct().Order()];
        List<Probe> probes = [];
        for (int count = 0; count < rows.Length && !probes.Exists(probe => probe.Scan.Statistics.StandsOut);)
        {
            count = Math.Min(Math.Max(Probes, 4 * count), rows.Length);
            probes.Clear();
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                int row = rows[(int)((i + 0.5) * rows.Length / count)];
                if (run.Check(sinogramOf(row)) is { Statistics.Height: > 0 } scan)
                {
                    probes = [.. probes.Append(new(row, scan)).OrderByDescending(probe => probe.Height).Take(Probes)];
                }
            }
        }

        return probes;
    }

    /// <summary>A line through the centres if they follow one, and otherwise their median.</summary>
    private static (double Center, double Tilt) FitAxis(double[] rows, double[] centers)
    {
        (double meanRow, double mean) = (rows.Average(), centers.Average());
        double tilt = rows.Zip(centers, (row, center) => (row - meanRow) * center).Sum()
            / rows.Sum(row => (row - meanRow) * (row - meanRow));
        double drift = Math.Abs(tilt) * (rows.Max() - rows.Min());
        double miss = rows.Zip(centers, (row, center) => Math.Abs(center - mean - (tilt * (row - meanRow)))).Max();
        return rows.Length > 2 && drift > LeastDrift && miss < Math.Max(Straightness, drift / 10)
            ? (Math.Round(mean - (tilt * meanRow), 2), tilt)
            : (Quantiles.HighMedian([.. centers]), 0);
    }

    private double CenterAt(int row, CtScan scan) =>
        Math.Clamp((Center ?? scan.Beam.Center) + (Tilt * (row - _middleRow)), 0, scan.Beam.Bins - 1);

    private sealed record Probe(int Row, CtScan Scan)
    {
        public double Height => Scan.Statistics.Height * Scan.Sinogram.Unit;
    }
}
