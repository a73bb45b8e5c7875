using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Reads and writes arrays as npy, npz, PNG and MAT 5 files.</summary>
public static class ArrayFile
{
    /// <summary>Reads an array with the values and the element type that its file holds.</summary>
    /// <param name="source">
    /// A path, or <c>FILE:NAME</c> for one of several arrays in a file. The format is known by the file's content.
    /// </param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The name is unknown, or is needed and missing.</exception>
    public static NdArray Read(string source)
    {
        ArgumentNullException.ThrowIfNull(source);
        var location = ArraySource.Locate(source);
        using Stream stream = location.Open();
        return Read(stream, location);
    }

    /// <summary>Writes an array. An existing file is replaced at once when all is written, or not at all.</summary>
    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="array">The array. In formats that name their arrays, it is called <c>x</c>.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidInputException">The format is unknown or cannot hold this array.</exception>
    public static void Write(string path, NdArray array)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(array);
        IArrayFormat format = ArrayFormats.ByExtension(path);
        try
        {
            AtomicFile.Write(path, stream => format.Write(stream, array));
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}");
        }
    }

    internal static NdArray Read(Stream stream, ArraySource source)
    {
        IReadOnlyList<StoredArray> arrays = Decoding(source.Path, () => ArrayFormats.ByContent(stream).List(stream));
        return Decoding(source.Path, source.Choose(arrays).Read);
    }

    /// <summary>Runs a step of a format's reader, and names the file in whatever it finds wrong.</summary>
    private static T Decoding<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidDataException($"{path}: The file is truncated.", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException && IsFromInflating(error))
        {
            throw new InvalidDataException($"{path}: The compressed data are damaged or of an unknown kind.", error);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidInputException)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
        catch (IOException error)
        {
            throw FileFailure.Describe(path, "read", error);
        }
    }

    /// <summary>Zlib's errors have no type of their own, and their messages mislead.</summary>
    private static bool IsFromInflating(Exception error) => error.Source == "System.IO.Compression";
}
