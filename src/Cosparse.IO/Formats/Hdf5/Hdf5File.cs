using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Cosparse.IO;

/// <summary>
/// An open HDF5 file, for readers of layouts such as ISMRMRD and Data Exchange. Threads may share it.
/// </summary>
internal sealed class Hdf5File : IDisposable
{
    private const int MaxDepth = 64;
    private const int MaxObjects = 1_000_000;
    private const int MaxCauseLength = 120;

    private readonly Lock _reading = new();
    private readonly WatchedStream _stream;
    private readonly Stream? _owned;
    private readonly NativeFile _file;
    private readonly string? _path;

    static Hdf5File()
    {
        H5Filter.Register(new LzfFilter());
        H5Filter.Register(new BoundedDeflateFilter());
    }

    /// <summary>
    /// Opens the file in a seekable stream. With a path, it owns the stream and its errors name the file.
    /// </summary>
    public Hdf5File(Stream stream, string? path = null)
    {
        (_stream, _path, _owned) = (new WatchedStream(stream), path, path is null ? null : stream);
        _file = Guard(() => H5File.Open(_stream, leaveOpen: true));
    }

    /// <summary>The bytes in the file.</summary>
    public long Length => _stream.Length;

    /// <summary>Every dataset of numbers, at any depth.</summary>
    public IReadOnlyList<Hdf5Dataset> Datasets => field ??= Use(root =>
    {
        List<Hdf5Dataset> found = [];
        int objects = 0;
        void Walk(IH5Group group, string path, int depth, HashSet<object> visited)
        {
            foreach (IH5Object child in group.Children())
            {
                if (++objects > MaxObjects || depth > MaxDepth)
                {
                    throw new InvalidDataException(
                        $"The file is past the limit of a million objects, or of {MaxDepth} nested groups.");
                }

                if (child is NativeGroup inner && visited.Add(Hdf5Internals.AddressOf(inner)))
                {
                    Walk(inner, $"{path}/{child.Name}", depth + 1, visited);
                }
                else if (Hdf5Dataset.Of(this, $"{path}/{child.Name}", child) is Hdf5Dataset dataset)
                {
                    found.Add(dataset);
                }
            }
        }

        Walk(root, "", 0, [Hdf5Internals.AddressOf(root)]);
        return found;
    });

    /// <summary>Opens a file by its path; null if it is in another format.</summary>
    public static Hdf5File? TryOpen(string path)
    {
        Stream stream = ArraySource.Locate(path).Open();
        Hdf5File? file = null;
        try
        {
            return file = Decoding.Run(path, () => Hdf5Format.Starts(stream)) ? new Hdf5File(stream, path) : null;
        }
        finally
        {
            if (file is null)
            {
                stream.Dispose();
            }
        }
    }

    /// <summary>
    /// The dataset at a path such as <c>/exchange/data</c>; null if there is none, or it holds no numbers.
    /// </summary>
    public Hdf5Dataset? Find(string path) =>
        Use(root => root.LinkExists(path) ? Hdf5Dataset.Of(this, path, root.Get(path)) : null);

    /// <summary>
    /// Reads with PureHDF itself, for text, attributes and records. Its failures become format errors.
    /// </summary>
    public T Use<T>(Func<NativeFile, T> read) => Guard(() => read(_file));

    public void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
        _owned?.Dispose();
    }

    /// <summary>As <see cref="Use"/>, for a step that may read a file's worth of bytes and so many more.</summary>
    public T Guard<T>(Func<T> step, double bytes = 0)
    {
        lock (_reading)
        {
            _stream.Allow(bytes);
            return _path is null ? Translating(step) : Decoding.Run(_path, () => Translating(step));
        }
    }

    /// <summary>PureHDF reports a damaged file with exceptions of any type, some wrapped by reflection.</summary>
    private static T Translating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (InvalidDataException or InvalidInputException
            or EndOfStreamException or OperationCanceledException))
        {
            throw new InvalidDataException(Explain(error.GetBaseException()), error);
        }
    }

    private static string Explain(Exception cause)
    {
        const string NoFilter = "Could not find filter ";
        string words = cause.Message[..Math.Min(cause.Message.Length, MaxCauseLength)].TrimEnd('.');
        return cause switch
        {
            EndOfStreamException => "The file is truncated.",
            _ when words.StartsWith(NoFilter, StringComparison.Ordinal) =>
                $"The filter {words[NoFilter.Length..].Split('.')[0]} is not supported. Use gzip, LZF or none.",
            IndexOutOfRangeException when $"{cause}".Contains("ExtensibleArray.Initialize", StringComparison.Ordinal) =>
                "A dataset that grows along a later axis is not read in HDF5's newest layout. Copy it with h5repack.",
            SystemException and not (NotSupportedException or InvalidDataException) => "The HDF5 file is damaged.",
            _ => $"The HDF5 file is damaged or uses a feature that is not supported ({words}).",
        };
    }
}
