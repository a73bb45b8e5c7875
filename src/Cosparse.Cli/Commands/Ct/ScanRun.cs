using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Takes the chosen rows of one scan to their output, a slice at a time.</summary>
internal sealed class ScanRun
{
    private readonly string _source;
    private readonly ScanFile _scan;
    private readonly CtOptions _options;
    private readonly int[] _rows;
    private readonly int[]? _views;
    private readonly double[] _angles;
    private readonly string? _assumedTurn;
    private readonly List<Notice> _warnings = [];

    private CtVolume? _volume;
    private CtSlice? _middle;
    private RunSummary? _whole;

    public ScanRun(string source, ScanFile scan, ScanChoices choices, CtOptions options, CancellationToken cancellation)
    {
        (_source, _scan) = (source, scan);
        FrameStack data = scan.Data;
        _rows = Input.Concerning([source], () => choices.Rows?.Among(data.Rows, "rows"))
            ?? [.. Enumerable.Range(0, data.Rows)];
        _views = Input.Concerning([source], () => choices.Views?.Among(data.Frames, "views"));
        bool isFullTurn = scan.Angles is null && options.FanDistance is null && Input.Concerning(
            [source], () => CtVolume.IsFullTurn(_rows, row => scan.Sinogram(row, null, alone: true), cancellation));
        double[] all = scan.Angles ?? (isFullTurn ? CtRun.FullTurnOf(data.Frames) : options.AnglesOf(data.Frames));
        _assumedTurn = scan.Angles is not null ? null : isFullTurn || options.FanDistance is not null ? "full" : "half";
        _angles = _views is null ? all : Array.ConvertAll(_views, view => all[view]);
        _options = options with { Angles = _angles };
        if (isFullTurn)
        {
            _warnings.Add(CtRun.FullTurn);
        }
        else if (scan.LacksAngles)
        {
            _warnings.Add(new(
                "angles-assumed", $"The file has no angles. They were taken as even steps from 0° to {all[^1]:g5}°."));
        }
    }

    private string Solver => _options.SolverName;

    private double Center => _volume?.Center ?? _middle!.Center;

    private double? Weight => _volume is null ? _middle!.Weight : _volume.Weight;

    public Outcome WriteTo(string output, Invocation invocation)
    {
        if (ArrayFormats.ByExtension(output).Traits.HasFlag(FormatTraits.HoldsOnePage) && _rows.Length > 1)
        {
            throw new InvalidInputException(
                $"{output}: This format holds one slice, not {_rows.Length}. Choose one with --rows, or write .tif.");
        }

        // Every rank chooses for itself what the slices share, and comes to the same.
        _volume = _rows.Length == 1 ? null : Input.Concerning([_source], () => new CtVolume(
            _rows, SinogramOf, _options, invocation.Progress, invocation.Cancellation));
        _warnings.AddRange(_volume?.Warnings ?? []);
        invocation.Outputs.Add(Volume.Write(
            invocation, _rows.Length, SliceParcel.Serializer, Reconstruct,
            () => new(output, _rows.Length), Take, "slices"));

        // The figure is drawn after the scan's files are closed.
        int middleRow = _rows[_rows.Length / 2];
        NdArray? shown = invocation.Outputs.Plot is null ? null : SinogramOf(middleRow);
        string label = Path.GetFileName(_source) + (_scan.Data.Rows > 1 ? $", row {middleRow}" : "");
        return new(ToReport(), _warnings.ConvertAll(WithRemedy), () => SliceFigure.Of(shown!, label, _middle!, Solver))
        {
            Summary = () => [.. Summary(output)],
        };

        NdArray Take(int number, SliceParcel parcel)
        {
            Count(number, parcel.Slice);
            return OutputDepth.Fit(output, parcel.Slice.Picture, null, _warnings.Add);
        }
    }

    private Notice WithRemedy(Notice warning) => warning.Code == "sinogram-transposed"
        ? warning with { Text = $"{warning.Text} If so, give --axes {_scan.Data.Axes.Transposed()}." }
        : warning;

    private NdArray SinogramOf(int row) => _scan.Sinogram(row, _views, alone: true);

    private SliceParcel Reconstruct(int number, Invocation job) => new(Input.Concerning([_source], () =>
    {
        int row = _rows[number];
        bool isAlone = !IsNear(number - 1) && !IsNear(number + 1);
        bool IsNear(int other) => (uint)other < _rows.Length && Math.Abs(_rows[other] - row) < FrameStack.NearRows;
        NdArray sinogram = _scan.Sinogram(row, _views, isAlone);
        return _volume?.Reconstruct(row, sinogram, job.Cancellation)
            ?? Ct.Reconstruct(sinogram, _options, job.Progress, job.Cancellation);
    }));

    private void Count(int number, CtSlice slice)
    {
        _middle = number == _rows.Length / 2 ? slice : _middle;
        _whole = RunSummary.Join(_whole, slice.Summary);
        _warnings.AddRange([.. slice.Notices.Except(_warnings)]);
    }

    private Report ToReport()
    {
        Report parameters = new Report().Add("center", Center).Add("tilt", _volume?.Tilt ?? 0);
        return _whole!.ToReport()
            .Add("parameters", Weight is double weight ? parameters.Add("weight", weight) : parameters)
            .Add("axes", _scan.Data.Axes.ToString())
            .Add("views", _angles.Length)
            .Add("slices", _rows.Length);
    }

    private IEnumerable<string> Summary(string output)
    {
        yield return $"Read {_scan.Data.Shape} as {_scan.Data.Axes}, and used {_angles.Length} views from " +
            $"{_angles.Min():g5}° to {_angles.Max():g5}°" +
            (_assumedTurn is null ? "." : $" (a {_assumedTurn} turn, as no --angles were given).");
        yield return $"The centre is bin {Center:0.##}{(_options.Center is null ? " (found)" : "")}" +
            (_volume is { Tilt: not 0 } ? $" at the middle row, and moves by {_volume.Tilt:g3} a row." : ".");
        yield return $"Made {(_rows.Length == 1 ? "a slice" : $"{_rows.Length} slices")} of {_middle!.Picture.Shape} " +
            $"by {Solver}{(Weight is null ? "" : $" with the weight {Weight:g3}")}. Wrote {output}.";
    }
}
