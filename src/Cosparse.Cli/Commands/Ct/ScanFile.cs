using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A scan in its open files: a plain array or Data Exchange, with any white and dark fields.</summary>
internal sealed class ScanFile : IDisposable
{
    private readonly List<IDisposable> _open = [];
    private readonly FrameStack? _white;
    private readonly FrameStack? _dark;

    public ScanFile(string source, ScanChoices choices)
    {
        try
        {
            DataExchange? exchange = Keep(DataExchange.TryOpen(source));
            Angles = choices.Angles ?? exchange?.ReadAngles();
            Data = exchange is null ? OpenArray(source, choices) : Stack(source, exchange, exchange.Data, choices.Axes);
            _white = choices.White is string white ? OpenField(white) : Field(exchange?.White);
            _dark = choices.Dark is string dark ? OpenField(dark) : Field(exchange?.Dark);
            LacksAngles = exchange is not null && Angles is null;
            if (choices.Dark is not null && _white is null)
            {
                throw new InvalidInputException("--dark needs --white too.");
            }

            CheckAngles(choices.AnglesSource is string list ? $"{source}, {list}" : source);

            FrameStack? Field(Hdf5Dataset? field) => field is null ? null : Fitted(
                $"{source}:{field.Path}", field.Shape, field.Read, FieldAxes(field));

            // A field that does not say how it is stored is often left as frames when the data are made sinograms.
            ScanAxes FieldAxes(Hdf5Dataset field) => field.Shape.Rank != 3 ? Data.Axes
                : choices.Axes ?? (exchange!.HasRowsFirst(field) ? ScanAxes.Sinograms : ScanAxes.Projections);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public FrameStack Data { get; }

    /// <summary>As the user or the file gives them.</summary>
    public double[]? Angles { get; }

    /// <summary>Whether the file should have its angles, but has none.</summary>
    public bool LacksAngles { get; }

    /// <summary>The line integrals of one row, as views × bins.</summary>
    /// <param name="row">The detector's row.</param>
    /// <param name="views">The views to keep; null for all.</param>
    /// <param name="alone">Whether the row's neighbours will not be asked for.</param>
    public NdArray Sinogram(int row, int[]? views, bool alone)
    {
        NdArray values = Data.Row(row, alone);
        if (views is not null && !values.IsComplex)
        {
            NdArray<double> all = values.ConvertTo<double>(), kept = new(new Shape(views.Length, Data.Bins));
            for (int i = 0; i < views.Length; i++)
            {
                all.Values.Slice(views[i] * Data.Bins, Data.Bins).CopyTo(kept.Values[(i * Data.Bins)..]);
            }

            values = kept;
        }

        return _white is null ? values : Ct.Attenuation(values, RowOf(_white), RowOf(_dark));

        NdArray? RowOf(FrameStack? field) => field?.Row(field.Rows == 1 ? 0 : row, alone);
    }

    public void Dispose() => _open.ForEach(file => file.Dispose());

    private static FrameStack Stack(string source, DataExchange exchange, Hdf5Dataset data, ScanAxes? axes) => Checked(
        source,
        data.Shape,
        data.Read,
        () => axes ?? (data.Shape.Rank == 2 ? ScanAxes.OneSinogram
            : exchange.HasRowsFirst(data) ? ScanAxes.Sinograms
            : ScanAxes.Projections));

    private static FrameStack Checked(string source, Shape shape, Func<Box, NdArray> read, Func<ScanAxes> choose) =>
        Input.Concerning([source], () =>
        {
            if (shape.Rank is not (2 or 3) || shape.Sizes.Contains(0))
            {
                throw new InvalidInputException(
                    $"A scan is views × bins, with a third axis for several rows, but this array is {shape}.");
            }

            ScanAxes axes = choose();
            if (axes.Rank != shape.Rank)
            {
                throw new InvalidInputException($"--axes {axes} does not suit an array of {shape}.");
            }

            Tasks.Sinogram.Check(new(shape[axes.Views], shape[axes.Bins]));
            return new FrameStack(shape, axes, read);
        });

    private void CheckAngles(string sources)
    {
        if (Angles is { Length: int count } && count != Data.Frames)
        {
            throw new InvalidInputException(
                $"{sources}: There are {count} angles for {Data.Frames} views ({Data.Shape} as {Data.Axes})." +
                (count == Data.Bins ? $" For the other order, give --axes {Data.Axes.Transposed()}." : ""));
        }
    }

    private FrameStack OpenArray(string source, ScanChoices choices)
    {
        ArrayReader reader = Keep(Input.Open(source));
        return Checked(
            source,
            reader.Shape,
            reader.Read,
            () => choices.Axes ?? ScanAxes.Find(reader.Shape, Angles?.Length, reader.Metadata.StacksLast));
    }

    private FrameStack OpenField(string text)
    {
        if (!File.Exists(text) && ValueOption.TryParseNumber(text, out double level))
        {
            var shape = new Shape(Data.Bins);
            return new(shape, new(-1, -1, 0), _ => new NdArray<double>(shape, [.. Enumerable.Repeat(level, shape[0])]));
        }

        ArrayReader reader = Keep(Input.Open(text));
        return Fitted(text, reader.Shape, reader.Read, Data.Axes);
    }

    /// <summary>A field is frames in the data's order, or one frame.</summary>
    private FrameStack Fitted(string source, Shape shape, Func<Box, NdArray> read, ScanAxes axes)
    {
        ScanAxes[] orders = [axes, axes.OfOneView, .. Data.Rows > 1 ? [] : (ScanAxes[])[ScanAxes.OneSinogram]];
        return orders.Where(order => order.Rank == shape.Rank).Select(order => new FrameStack(shape, order, read))
            .FirstOrDefault(field => (field.Rows, field.Bins) == (Data.Rows, Data.Bins) && field.Frames > 0)
            ?? throw new InvalidInputException(
                $"{source}: A field of {shape} does not suit the scan's {Data.Shape} ({Data.Axes}). " +
                "It must be one frame, or several in the place of the views.");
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
