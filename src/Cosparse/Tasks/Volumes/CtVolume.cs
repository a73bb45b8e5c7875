using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Solvers;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>
/// The reconstruction of a CT scan's rows. Their slices share one weight, so that they look alike, and one straight
/// axis of rotation, which may be tilted. A lone row is reconstructed as by <see cref="Ct.Reconstruct"/>.
/// </summary>
public sealed class CtVolume : Volume<CtSlice>
{
    private readonly SinogramSource _scan;
    private readonly int[] _rows;
    private readonly int[]? _views;
    private readonly CtOptions _options;
    private readonly CtCalibration? _calibration;
    private readonly List<Notice> _notices = [];

    private CtVolume(
        SinogramSource scan,
        CtOptions options,
        int[] rows,
        int[]? views,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
        : base(rows.Length, "slices")
    {
        (_scan, _rows, _views) = (scan, rows, views);
        Sinogram.Check(new(scan.Views, scan.Bins));
        double[] all = AnglesOfScan(options with { Angles = options.Angles ?? scan.Angles }, cancellation);
        Angles = views is null ? all : Array.ConvertAll(views, view => all[view]);
        _options = options with { Angles = Angles };
        _calibration = Count == 1 ? null : new(rows, row => Read(row, views), _options, progress, cancellation);
        _notices.AddRange(_calibration?.Warnings ?? []);
    }

    /// <summary>The angle of each view that is used, in degrees, whether given, read or assumed.</summary>
    public IReadOnlyList<double> Angles { get; }

    /// <summary>
    /// The bin that the axis falls on, halfway between the first and the last row. It is null if it was not given and
    /// there is only one row, whose result then has it, or if no row shows anything.
    /// </summary>
    public double? Center => _calibration?.Center ?? _options.Center;

    /// <summary>The bins that the centre moves from one row to the next.</summary>
    public double Tilt => _calibration?.Tilt ?? 0;

    /// <summary>The weight of the prior. It is null as <see cref="Center"/> is, and where none is needed.</summary>
    public double? Weight => _calibration?.Weight ?? _options.Weight;

    /// <summary>Chooses what the slices share, from a few of the rows.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="options">The settings. Angles among them are those of all views, and replace the scan's.</param>
    /// <param name="rows">The detector's rows to reconstruct, counted from zero, in this order. By default all.</param>
    /// <param name="views">The views to use, counted from zero. By default all.</param>
    /// <param name="progress">Is told of the searches for the centre and the weight.</param>
    /// <param name="cancellation">Is checked in them.</param>
    /// <exception cref="InvalidInputException">The options or the choices do not suit the scan.</exception>
    public static CtVolume Calibrate(
        SinogramSource scan,
        CtOptions? options = null,
        IReadOnlyList<int>? rows = null,
        IReadOnlyList<int>? views = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scan);
        return scan.Origin.Naming(() => new CtVolume(
            scan,
            options ?? new(),
            Chosen(rows, scan.Rows, "row"),
            views is null ? null : Chosen(views, scan.Views, "view"),
            progress,
            cancellation));
    }

    /// <summary>The line integrals of a detector's row, as the views that are used × bins.</summary>
    public NdArray ReadSinogram(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, _scan.Rows);
        return Read(row, _views);
    }

    private protected override CtSlice Solve(
        int index, IProgress<SolverProgress>? progress, CancellationToken cancellation) => _scan.Origin.Naming(() =>
    {
        NdArray sinogram = Read(_rows[index], _views);
        return _calibration?.Reconstruct(_rows[index], sinogram, cancellation)
            ?? Ct.Reconstruct(sinogram, _options, progress, cancellation);
    });

    private protected override Notice[] Conclude(SliceTally<CtSlice> tally) =>
        [.. _notices.Union(tally.Notices.Select(each => each.Notice))];

    /// <summary>The angles of all views. Unless they are known, the views show how far they turn.</summary>
    private double[] AnglesOfScan(CtOptions options, CancellationToken cancellation)
    {
        if (options is { Angles: null, FanDistance: null }
            && CtCalibration.IsFullTurn(_rows, row => Read(row, views: null), cancellation))
        {
            _notices.Add(CtRun.FullTurn);
            return CtRun.FullTurnOf(_scan.Views);
        }

        double[] angles = options.AnglesOf(_scan.Views);
        if (options.Angles is null && _scan.ExpectsAngles)
        {
            _notices.Add(new(
                "angles-assumed",
                Invariant($"The file has no angles. They were taken as even steps from 0° to {angles[^1]:g5}°.")));
        }

        return angles.Length == _scan.Views
            ? angles
            : throw new InvalidInputException($"There are {angles.Length} angles for {_scan.Views} views.");
    }

    private NdArray Read(int row, int[]? views)
    {
        (NdArray values, NdArray? white, NdArray? dark) = _scan.Read(row);
        if (views is not null && !values.IsComplex)
        {
            int bins = _scan.Bins;
            NdArray<double> all = values.ConvertTo<double>(), kept = new(new Shape(views.Length, bins));
            for (int i = 0; i < views.Length; i++)
            {
                all.Values.Slice(views[i] * bins, bins).CopyTo(kept.Values[(i * bins)..]);
            }

            values = kept;
        }

        return white is null ? values : Ct.Attenuation(values, white, dark);
    }
}
