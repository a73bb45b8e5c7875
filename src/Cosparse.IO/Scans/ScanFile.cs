using System.Globalization;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// A CT scan in its open files, read a row at a time: Data Exchange, or an array in any format, with any white and
/// dark fields. Without a white field it holds line integrals. Threads may share an instance.
/// </summary>
public sealed class ScanFile : SinogramSource, IDisposable
{
    private readonly List<IDisposable> _open = [];
    private readonly OrderedDictionary<ArrayReader, string> _readers = [];
    private readonly FrameStack? _white;
    private readonly FrameStack? _dark;

    private ScanFile(string source, ScanFileOptions options)
    {
        Origin = new(source);
        ScanAxes? axes = options.Axes is not string text ? null : ScanAxes.Parse(text)
            ?? throw new InvalidInputException(
                $"The axes must be views, bins and perhaps rows in the array's order, not '{text}'.");
        try
        {
            DataExchange? exchange = Keep(DataExchange.TryOpen(source));
            Angles = options.Angles ?? exchange?.ReadAngles();
            ExpectsAngles = exchange is not null;
            Data = exchange is null ? OpenArray(source, axes) : Stack(exchange, axes);
            _white = options.White is string white ? OpenField(white) : Field(exchange?.White);
            _dark = options.Dark is string dark ? OpenField(dark) : Field(exchange?.Dark);
            if (options.Dark is not null && _white is null)
            {
                throw new Advice("no-white-field").ToInvalidInput("The scan has a dark field, but no white one.");
            }

            CheckAngles(options.AnglesSource is string list ? $"{source}, {list}" : source);

            FrameStack? Field(Hdf5Dataset? field) => field is null ? null : Fitted(
                $"{source}:{field.Path}", field.Shape, field.Read, FieldAxes(field));

            // A field that does not say how it is stored is often left as frames when the data are made sinograms.
            ScanAxes FieldAxes(Hdf5Dataset field) => field.Shape.Rank != 3 ? Data.Axes
                : axes ?? (exchange!.HasRowsFirst(field) ? ScanAxes.Sinograms : ScanAxes.Projections);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public override int Rows => Data.Rows;

    /// <inheritdoc/>
    public override int Views => Data.Frames;

    /// <inheritdoc/>
    public override int Bins => Data.Bins;

    /// <summary>What was guessed or left out in reading. A notice of a field names that field's file.</summary>
    public IReadOnlyList<Notice> Notices =>
    [
        .. _readers.Keys.SelectMany(reader => reader.Notes.Select(
            note => _readers[reader] == Origin.File ? note : note.Concerning(_readers[reader]))),
    ];

    internal FrameStack Data { get; }

    /// <summary>Opens a scan.</summary>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="options">Its angles, axes and fields, where the file lacks them.</param>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">A file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The axes are not plain, or the options do not suit them.</exception>
    public static ScanFile Open(string source, ScanFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new(source, options ?? new());
    }

    /// <inheritdoc/>
    public void Dispose() => _open.ForEach(file => file.Dispose());

    internal override (NdArray Values, NdArray? White, NdArray? Dark) Read(int row)
    {
        return (Data.Row(row), RowOf(_white), _white is null ? null : RowOf(_dark));

        NdArray? RowOf(FrameStack? field) => field?.Row(field.Rows == 1 ? 0 : row);
    }

    private FrameStack Stack(DataExchange exchange, ScanAxes? axes) => Checked(
        exchange.Data.Shape,
        exchange.Data.Read,
        () => axes ?? (exchange.Data.Shape.Rank == 2 ? ScanAxes.OneSinogram
            : exchange.HasRowsFirst(exchange.Data) ? ScanAxes.Sinograms
            : ScanAxes.Projections));

    private FrameStack OpenArray(string source, ScanAxes? axes)
    {
        ArrayReader reader = OpenReader(source);
        return Checked(
            reader.Shape,
            reader.Read,
            () => axes ?? ScanAxes.Find(reader.Shape, Angles?.Count, reader.Metadata.StacksLast));
    }

    private FrameStack Checked(Shape shape, Func<Box, NdArray> read, Func<ScanAxes> choose) => Origin.Naming(() =>
    {
        if (shape.Rank is not (2 or 3) || shape.Sizes.Contains(0))
        {
            throw new InvalidInputException(
                $"A scan is views × bins, with a third axis for several rows, but this array is {shape}.");
        }

        ScanAxes axes = choose();
        return axes.Rank == shape.Rank
            ? new FrameStack(shape, axes, read)
            : throw new InvalidInputException($"The order {axes} does not suit an array of {shape}.");
    });

    private void CheckAngles(string sources)
    {
        if (Angles is { Count: int count } && count != Views)
        {
            string cause = $"{sources}: There are {count} angles for {Views} views ({Data.Shape} as {Data.Axes}).";
            string other = $"{Data.Axes.Transposed()}";
            throw count == Bins
                ? new Advice("other-order", $"For the other order, give the axes as {other}.", other)
                    .ToInvalidInput(cause)
                : new InvalidInputException(cause);
        }
    }

    private FrameStack OpenField(string text)
    {
        if (!File.Exists(text)
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double level)
            && double.IsFinite(level))
        {
            var shape = new Shape(Bins);
            return new(shape, new(-1, -1, 0), _ => new NdArray<double>(shape, [.. Enumerable.Repeat(level, shape[0])]));
        }

        ArrayReader reader = OpenReader(text);
        return Fitted(text, reader.Shape, reader.Read, Data.Axes);
    }

    /// <summary>A field is frames in the data's order, or one frame.</summary>
    private FrameStack Fitted(string source, Shape shape, Func<Box, NdArray> read, ScanAxes axes)
    {
        ScanAxes[] orders = [axes, axes.OfOneView, .. Rows > 1 ? [] : (ScanAxes[])[ScanAxes.OneSinogram]];
        return orders.Where(order => order.Rank == shape.Rank).Select(order => new FrameStack(shape, order, read))
            .FirstOrDefault(field => (field.Rows, field.Bins) == (Rows, Bins) && field.Frames > 0)
            ?? throw new InvalidInputException(
                $"{source}: A field of {shape} does not suit the scan's {Data.Shape} ({Data.Axes}). " +
                "It must be one frame, or several in the place of the views.");
    }

    private ArrayReader OpenReader(string source)
    {
        ArrayReader reader = Keep(ArrayReader.Open(source));
        _readers.Add(reader, source);
        return reader;
    }

    private T Keep<T>(T file)
        where T : IDisposable?
    {
        if (file is not null)
        {
            _open.Add(file);
        }

        return file;
    }
}
