using System.Numerics;
using Cosparse.IO;

namespace Cosparse.Numerics;

/// <summary>
/// What a model of any kind, or a checkpoint of its training, is stored as: an npz file with a version, a kind, a
/// record and named arrays. The same contents give the same bytes.
/// </summary>
/// <param name="kind">What the arrays mean.</param>
/// <param name="record">How they were made, as a JSON object.</param>
internal sealed class ModelFile(string kind, string record)
{
    public const int Version = 1;

    /// <summary>The most that a file may hold, before and after inflating.</summary>
    public const int MostBytes = 64 << 20;

    private const int MostArrays = 1024;

    private static readonly string[] Heading = ["version", "kind", "record"];

    private readonly OrderedDictionary<string, NdArray> _arrays = [];

    public string Kind => kind;

    public string Record => record;

    /// <summary>Reads a file, makes something of it, and names the file in whatever is wrong.</summary>
    public static T Read<T>(string path, Func<ModelFile, T> interpret)
    {
        if (!File.Exists(path))
        {
            throw new IOException(
                $"{path}: {(Directory.Exists(path) ? "This is a folder, not a file" : "There is no such file")}.");
        }

        try
        {
            using FileStream stream = File.OpenRead(path);
            return interpret(Read(stream));
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileFailure.Describe(path, "read", error);
        }
    }

    public static ModelFile Read(Stream stream)
    {
        using MemoryStream bytes = Buffer(stream);
        if (!bytes.GetBuffer().AsSpan().StartsWith("PK"u8))
        {
            throw new InvalidDataException("This is not a model, which would be an npz file.");
        }

        try
        {
            return Read(new NpzReader(bytes));
        }
        catch (Exception error) when (error is IOException or InvalidInputException or ArgumentOutOfRangeException
            || error.Source == "System.IO.Compression")
        {
            // The bytes are in memory, so only their content can be at fault.
            throw new InvalidDataException("The file is truncated or damaged.", error);
        }
    }

    /// <summary>A file that comes with the library.</summary>
    public static ModelFile Bundled(string name)
    {
        using Stream stream = typeof(ModelFile).Assembly.GetManifestResourceStream($"{name}.npz")!;
        return Read(stream);
    }

    public ModelFile Add(string name, NdArray array)
    {
        _arrays.Add(name, array);
        return this;
    }

    /// <summary>A copy of an array, which must be there, have so many axes, and be real and finite.</summary>
    public NdArray<T> Get<T>(string name, int rank)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        NdArray<T> values = Find(name, rank).ConvertTo<T>();
        return Vectors<T>.AreFinite(values.Values) ? values : throw NotFinite(name);
    }

    /// <summary>Such an array in single precision, not copied, with no value beyond a limit.</summary>
    /// <remarks>The default model is read through this, which needs no kernel to be compiled.</remarks>
    public NdArray<float> GetBounded(string name, int rank, double limit)
    {
        NdArray array = Find(name, rank);
        NdArray<float> values = array as NdArray<float> ?? array.ConvertTo<float>();
        foreach (float value in values.Values)
        {
            if (!(Math.Abs(value) <= limit))
            {
                throw float.IsFinite(value) ? Damaged($"a weight exceeds {limit} in '{name}'") : NotFinite(name);
            }
        }

        return values;
    }

    /// <summary>The refusal of contents that break a rule of their kind.</summary>
    public static InvalidDataException Damaged(string cause) => new($"The file is damaged: {cause}.");

    public void Write(Stream stream)
    {
        // A zip archive is laid out differently in a stream that cannot seek.
        using var bytes = new MemoryStream();
        using (var archive = new NpzWriter(bytes))
        {
            archive.Add("version", new NdArray<int>(new Shape(), [Version]));
            archive.Add("kind", kind);
            archive.Add("record", record);
            foreach ((string name, NdArray array) in _arrays)
            {
                archive.Add(name, array);
            }
        }

        bytes.WriteTo(stream);
    }

    private static ModelFile Read(NpzReader archive)
    {
        if (!archive.Names.Contains("version") || !archive.Names.Contains("kind"))
        {
            throw new InvalidDataException("This npz file is not a model: it lacks a 'version' or a 'kind'.");
        }

        long size = 0;
        foreach (string name in archive.Names)
        {
            size += Math.Max(0, archive.SizeOf(name));
        }

        if (size > MostBytes || archive.Names.Count > MostArrays)
        {
            throw TooLarge();
        }

        RequireKnown(archive.Read("version"));
        var file = new ModelFile(Text("kind"), Text("record"));
        foreach (string name in archive.Names)
        {
            if (Array.IndexOf(Heading, name) < 0)
            {
                file.Add(name, archive.Read(name));
            }
        }

        return file;

        string Text(string name) => archive.ReadText(name) ?? throw Damaged($"'{name}' must be a string");
    }

    private static void RequireKnown(NdArray version)
    {
        double number = version.ConvertTo<double>().Values is [double only] ? only : 0;
        if (number != Version)
        {
            throw number > Version && double.IsInteger(number)
                ? new InvalidDataException(
                    $"The file has version {number} of the format, and this release reads {Version}. Update Cosparse.")
                : Damaged("'version' must be a whole number from 1");
        }
    }

    private static MemoryStream Buffer(Stream stream)
    {
        if (stream.CanSeek && stream.Length - stream.Position > MostBytes)
        {
            throw TooLarge();
        }

        var bytes = new MemoryStream(stream.CanSeek ? (int)Math.Max(stream.Length - stream.Position, 0) : 0);
        byte[] piece = new byte[1 << 16];
        for (int count; (count = stream.Read(piece)) > 0;)
        {
            bytes.Write(piece, 0, bytes.Length + count <= MostBytes ? count : throw TooLarge());
        }

        return bytes;
    }

    private NdArray Find(string name, int rank)
    {
        NdArray array = _arrays.GetValueOrDefault(name) ?? throw Damaged($"it lacks the array '{name}'");
        return array.IsComplex || array.Shape.Rank != rank
            ? throw Damaged($"'{name}' must be a real array with {rank} axes")
            : array;
    }

    private static InvalidDataException NotFinite(string name) => Damaged($"'{name}' holds NaN or infinity");

    private static InvalidDataException TooLarge() =>
        new($"The file is too large for a model, which has at most {MostBytes >> 20} MB in {MostArrays} arrays.");
}
