using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// An array in an open file. In npy, cfl, NIfTI, TIFF, HDF5 and MAT 7.3 its shape and its parts are read without
/// the rest; other formats are read whole, once. Threads may share a reader.
/// </summary>
internal sealed class ArrayReader : IDisposable
{
    private readonly Lock _reading = new();
    private readonly List<Stream> _streams = [];
    private readonly string _path;
    private readonly StoredArray _stored;
    private NdArray? _whole;

    /// <summary>Takes over a seekable stream, and with it the values' own if the first is only their header.</summary>
    public ArrayReader(ArraySource source, Stream stream, Stream? values = null, TableOptions? table = null)
    {
        _path = source.Path;
        try
        {
            (stream, values) = (Unpacked(stream), values is null ? null : Unpacked(values));
            Format = Decoding.Run(_path, () => ArrayFormats.ByContent(stream));
            if (stream is GzipStream packed && !Format.Traits.HasFlag(FormatTraits.ReadsInOrder))
            {
                stream = Decoding.Run(_path, packed.ToMemory);
                _streams.Remove(packed);
                packed.Dispose();
            }

            bool isTable = Format is TableFormat && values is null;
            Table = isTable ? Decoding.Run(_path, () => new TextTable(stream, table ?? new())) : null;
            _stored = Table is null
                ? source.Choose(Decoding.Run(_path, () => List(stream, values, source.Name)))
                : TableFormat.ArrayIn(Table, source.Name);
        }
        catch
        {
            values?.Dispose();
            Dispose();
            throw;
        }
    }

    public IArrayFormat Format { get; }

    /// <summary>The cells, if the file is a table of text.</summary>
    public TextTable? Table { get; }

    public ArrayMetadata Metadata => _stored.Metadata;

    /// <inheritdoc cref="StoredArray.Notes"/>
    public IReadOnlyList<Notice> Notes => _stored.Notes;

    public Shape Shape => _stored.Shape ?? Read().Shape;

    /// <summary>Opens a path or <c>FILE:NAME</c>.</summary>
    public static ArrayReader Open(string source, TableOptions? table = null)
    {
        var location = ArraySource.Locate(source);
        if (location.Pair() is not (ArraySource header, ArraySource values))
        {
            return new(location, location.Open(), table: table);
        }

        Stream stream = header.Open();
        try
        {
            return new(location, stream, values.Open());
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public NdArray Read()
    {
        lock (_reading)
        {
            return _whole ??= Decoding.Run(_path, () => Verified(_stored.Read()));
        }
    }

    /// <summary>A part of the array, with all its axes.</summary>
    public NdArray Read(Box box)
    {
        for (int axis = 0; axis < Shape.Rank; axis++)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(box.Start[axis]);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(box.Shape[axis], Shape[axis] - box.Start[axis]);
        }

        lock (_reading)
        {
            // Gzip can only be read from its start, and its checksum covers the whole.
            return _whole is null && _stored.ReadPart is { } read && !_streams.OfType<GzipStream>().Any()
                ? Decoding.Run(_path, () => read(box))
                : box.CutFrom(_whole = Axes.Dense(Read()));
        }
    }

    /// <summary>The entries with one index along an axis, without that axis.</summary>
    public NdArray ReadSlice(int axis, int index) => ReadSlice(new SliceStack(new Shape(Shape[axis]), axis), index);

    public NdArray ReadSlice(SliceStack stack, int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, stack.Count);
        return Axes.Reshape(Read(stack.BoxOf(index, Shape)), stack.SliceOf(Shape));
    }

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    private IReadOnlyList<StoredArray> List(Stream stream, Stream? values, string? name)
    {
        if (name is not null && Format is ISearchedFormat searched && searched.Find(stream, name) is StoredArray found)
        {
            return [found];
        }

        stream.Position = 0;
        return values is null ? Format is IMultiFileFormat spread ? spread.List(stream, Beside) : Format.List(stream)
            : Format is IPairedFormat paired ? [paired.Open(stream, values)]
            : throw new InvalidDataException("Its .hdr file is not a cfl or NIfTI header.");
    }

    /// <summary>A file's content chooses the name, so it leads to no other folder, and to no pipe or device.</summary>
    private Stream? Beside(string name)
    {
        string path = Path.Join(Path.GetDirectoryName(_path), name[(name.AsSpan().LastIndexOfAny('/', '\\') + 1)..]);
        if (Path.GetFileName(path) == Path.GetFileName(_path))
        {
            return _streams[0];
        }

        if (!File.Exists(path) || (File.ResolveLinkTarget(path, true) ?? new FileInfo(path))
            is not FileInfo { Exists: true, Length: > 0 })
        {
            return null;
        }

        _streams.Add(new ArraySource(path).Open());
        return _streams[^1];
    }

    private Stream Unpacked(Stream stream)
    {
        _streams.Add(stream);
        if (Decoding.Run(_path, () => GzipStream.Starts(stream)))
        {
            _streams.Add(new GzipStream(stream));
        }

        return _streams[^1];
    }

    private NdArray Verified(NdArray array)
    {
        foreach (Stream stream in _streams)
        {
            (stream as GzipStream)?.Finish();
        }

        return array;
    }
}
