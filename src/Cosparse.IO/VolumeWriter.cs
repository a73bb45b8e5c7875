using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// Writes an array slice by slice, in order. In npy, TIFF, NIfTI and cfl each slice goes to the disk at once; other
/// formats gather them in memory. The target is replaced by <see cref="Commit"/>, or not at all.
/// </summary>
public sealed class VolumeWriter : IDisposable
{
    private readonly string _path;
    private readonly IArrayFormat _format;
    private readonly ArrayMetadata _metadata;
    private readonly Func<Shape, SliceStack> _stackOf;
    private AtomicFile _file;
    private AtomicFile? _header;
    private (Shape Shape, Type Type, bool IsComplex)? _first;
    private SliceSink? _sink;
    private int _added;
    private bool _isComplete;

    /// <summary>
    /// Stacks slices as the format's users do: after their own axes in NIfTI and cfl, and before them elsewhere. A
    /// single slice gets no axis.
    /// </summary>
    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="count">The number of slices.</param>
    /// <param name="metadata">What to keep with the values, as far as the format can.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidInputException">The format is unknown, or holds fewer slices.</exception>
    public VolumeWriter(string path, int count, ArrayMetadata? metadata = null)
        : this(Holding(path, count), new SliceStack(new Shape()), metadata) => _stackOf = slice => new(
            count == 1 ? new Shape() : new Shape(count),
            _format is ISliceFormat { IsColumnMajor: true } ? slice.Rank : 0);

    /// <summary>Stacks slices along the given axes. They stream if those are the slowest in the file.</summary>
    internal VolumeWriter(string path, SliceStack stack, ArrayMetadata? metadata = null)
    {
        (_path, _metadata, _stackOf) = (path, metadata ?? ArrayMetadata.None, _ => stack);
        _format = ArrayFormats.ByExtension(path);
        if (_format is CflFormat && File.Exists(Path.ChangeExtension(path, ".img")) && File.Exists(HeaderPath))
        {
            throw new InvalidInputException($"{path}: Its header would replace {HeaderPath}, that of an .img file.");
        }

        _file = new AtomicFile(path);
    }

    internal string Target => _path;

    /// <summary>What the format has a place for, but must leave out all the same.</summary>
    internal Notice? Warning => _format.DropsResolution(_metadata)
        ? new(
            "pixel-size-dropped",
            $"The pixel size is out of the range that {_format.Extension} can hold, and was left out.")
        : null;

    private string HeaderPath => Path.ChangeExtension(_path, ".hdr");

    /// <summary>Adds the next slice. All have one shape and type.</summary>
    /// <exception cref="InvalidInputException">It differs from the first, or the format cannot hold it.</exception>
    public void Add(NdArray slice)
    {
        ArgumentNullException.ThrowIfNull(slice);
        SliceStack stack = _stackOf(slice.Shape);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(_added, stack.Count);
        _first ??= (slice.Shape, slice.ElementType, slice.IsComplex);
        if (_first != (slice.Shape, slice.ElementType, slice.IsComplex))
        {
            throw new InvalidInputException($"{_path}: The slices of a volume must have one shape and type.");
        }

        try
        {
            _file.Append(stream => Write(stream, slice, stack));
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{_path}: {error.Message}");
        }

        if (_isComplete && _format is CflFormat)
        {
            _header = new AtomicFile(HeaderPath);
            _header.Append(stream => stream.Write(CflFormat.HeaderOf(stack.VolumeOf(slice.Shape))));
        }
    }

    /// <summary>Adds to the finished array all else that the target holds, if its format can merge.</summary>
    internal void KeepOthers()
    {
        using AtomicFile alone = _file;
        using Stream old = new ArraySource(_path).Open();
        _file = new AtomicFile(_path);
        try
        {
            _file.Append(merged => ((IMergingFormat)_format).Merge(old, alone.Written, merged));
        }
        catch (Exception error) when (error is InvalidInputException or InvalidDataException)
        {
            throw new InvalidInputException($"{_path}: {error.Message}");
        }
    }

    /// <summary>Puts the finished file in place. Both files of a pair are whole before either is.</summary>
    /// <exception cref="InvalidOperationException">Some slices are missing.</exception>
    public void Commit()
    {
        if (!_isComplete)
        {
            throw new InvalidOperationException($"{_path} lacks some of its slices.");
        }

        // The header goes first, since a batch that resumes takes the other file as the sign of a finished pair.
        _header?.Commit();
        _file.Commit();
    }

    /// <summary>Removes what was written, unless it was committed.</summary>
    public void Dispose()
    {
        _file.Dispose();
        _header?.Dispose();
    }

    private static string Holding(string path, int count)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return count == 1 || !ArrayFormats.ByExtension(path).Traits.HasFlag(FormatTraits.HoldsOnePage)
            ? path
            : throw new InvalidInputException($"{path}: This format holds one slice, not {count}. Use .tif or .npy.");
    }

    private void Write(Stream stream, NdArray slice, SliceStack stack)
    {
        if (stack.Shape.Rank == 0)
        {
            _format.Write(stream, slice, _metadata);
        }
        else
        {
            _sink ??= Begin(stream, slice, stack);
            _sink.Append(slice);
        }

        if (++_added == stack.Count)
        {
            _sink?.End?.Invoke();
            _isComplete = true;
        }
    }

    private SliceSink Begin(Stream stream, NdArray first, SliceStack stack)
    {
        Shape volume = stack.VolumeOf(first.Shape);
        ArrayMetadata metadata = first.Shape.Rank == 2 ? _metadata with { HasChannels = false } : _metadata;
        if (_format is ISliceFormat format && first.Shape.Rank >= 2
            && stack.FirstAxis == (format.IsColumnMajor ? first.Shape.Rank : 0))
        {
            return format.Begin(stream, volume, first, metadata);
        }

        NdArray gathered = StoredType.Of(first.ElementType).Allocate(volume, first.IsComplex);
        return new(
            slice => stack.BoxOf(_added, volume).PasteInto(gathered, Axes.Dense(slice)),
            () => _format.Write(stream, gathered, metadata));
    }
}
