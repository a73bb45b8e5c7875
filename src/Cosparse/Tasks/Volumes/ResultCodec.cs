using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The results of a volume's jobs as bytes. Checkpoints store these, so a change needs a version.</summary>
/// <remarks>
/// Version 2 is one layout for every task: the version as a byte, the task's name, the picture as npy, an empty npy
/// array of the input's type, the summary with each warning's code and text, and two lists of named numbers, for the
/// result's own properties and for its parameters. Version 1 began with the picture, and each task had its own layout.
/// </remarks>
internal static class ResultCodec
{
    private const byte Version = 2;

    // The first byte of an npy array.
    private const byte StartOfVersion1 = 0x93;

    public static byte[] Write(TaskResult result)
    {
        Parts parts = PartsOf(result);
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Version);
        writer.Write(NameOf(result.GetType()));
        NpyCodec.Write(stream, parts.Picture);
        NpyCodec.Write(stream, StoredType.Of(parts.Depth).Allocate(new Shape(0), isComplex: false));
        WriteSummary(writer, parts.Summary);
        WriteNumbers(writer, parts.Properties);
        WriteNumbers(writer, parts.Parameters);
        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are no result of this kind.</exception>
    public static TaskResult Read(byte[] bytes, Type kind)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            Parts? parts = bytes is [StartOfVersion1, ..] ? ReadVersion1(reader, kind)
                : reader.ReadByte() == Version && reader.ReadString() == NameOf(kind) ? ReadVersion2(reader)
                : null;
            return parts is not null && reader.BaseStream.Position == bytes.Length
                ? ResultOf(parts, kind)
                : throw Unreadable(null);
        }
        catch (Exception error) when (
            error is IOException or FormatException or ArgumentException or KeyNotFoundException)
        {
            throw Unreadable(error);
        }

        static InvalidDataException Unreadable(Exception? cause) =>
            new("This is not a stored result of this task, or is from a newer release.", cause);
    }

    private static string NameOf(Type kind) =>
        kind == typeof(Restoration) ? "page" : kind == typeof(MriSlice) ? "mri" : "ct";

    private static Parts PartsOf(TaskResult result) => result switch
    {
        Restoration page => new(
            page.Picture,
            page.Depth,
            page.Summary,
            Named([("noise", page.Noise), .. NoiseNumbers.Of(page.NoiseModel)]),
            page.Parameters),
        MriSlice slice => new(slice.Picture, typeof(float), slice.Summary, Named(), slice.Parameters),
        CtSlice slice => new(
            slice.Picture,
            typeof(float),
            slice.Summary,
            Named(("center", slice.Center), ("weight", slice.Weight), ("outliers", slice.Outliers)),
            Named()),
        _ => throw new ArgumentException("No volume is made of such results.", nameof(result)),
    };

    private static TaskResult ResultOf(Parts parts, Type kind) => NameOf(kind) switch
    {
        "page" => new Restoration(parts.Picture, parts.Depth, parts.Summary)
        {
            Noise = parts.Properties["noise"],
            NoiseModel = NoiseNumbers.Read(parts.Properties),
            Parameters = parts.Parameters,
        },
        "mri" => new MriSlice(parts.Picture.ConvertTo<float>(), parts.Summary) { Parameters = parts.Parameters },
        _ => new CtSlice(parts.Picture.ConvertTo<float>(), parts.Summary)
        {
            Center = parts.Properties["center"],
            Weight = parts.Properties.TryGetValue("weight", out double weight) ? weight : null,
            Outliers = parts.Properties.TryGetValue("outliers", out double wild) ? (int)wild : null,
        },
    };

    private static Parts ReadVersion2(BinaryReader reader) => new(
        ReadArray(reader),
        ReadArray(reader).ElementType,
        ReadSummary(reader, hasCodes: true),
        ReadNumbers(reader),
        ReadNumbers(reader));

    private static Parts ReadVersion1(BinaryReader reader, Type kind)
    {
        NdArray picture = ReadArray(reader);
        Type depth = kind == typeof(Restoration) ? ReadArray(reader).ElementType : typeof(float);
        var parts = new Parts(picture, depth, ReadSummary(reader, hasCodes: false), Named(), Named());
        if (kind == typeof(CtSlice))
        {
            (double center, double weight) = (reader.ReadDouble(), reader.ReadDouble());
            return parts with { Properties = Named(("center", center), ("weight", weight > 0 ? weight : null)) };
        }

        return kind == typeof(MriSlice) ? parts with { Parameters = ReadNumbers(reader) } : parts with
        {
            Properties = Named(("noise", reader.ReadDouble())),
            Parameters = ReadNumbers(reader),
            Summary = reader.ReadBoolean() ? new(PictureVolume.NoSolver) : parts.Summary,
        };
    }

    private static NdArray ReadArray(BinaryReader reader) =>
        NpyCodec.Read(reader.BaseStream, reader.BaseStream.Length - reader.BaseStream.Position);

    private static void WriteSummary(BinaryWriter writer, RunSummary summary)
    {
        writer.Write(summary.Solver);
        writer.Write(summary.Converged);
        writer.Write(summary.Iterations);
        writer.Write(summary.Residual);
        writer.Write(summary.Notices.Count);
        foreach (Notice notice in summary.Notices)
        {
            writer.Write(notice.Code);
            writer.Write(notice.Text);
        }
    }

    private static RunSummary ReadSummary(BinaryReader reader, bool hasCodes)
    {
        var summary =
            new RunSummary(reader.ReadString(), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadDouble());
        List<Notice> notices = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            notices.Add(hasCodes ? new(reader.ReadString(), reader.ReadString()) : new("uncoded", reader.ReadString()));
        }

        return summary with { Notices = notices };
    }

    private static void WriteNumbers(BinaryWriter writer, IReadOnlyDictionary<string, double> numbers)
    {
        writer.Write(numbers.Count);
        foreach ((string name, double number) in numbers)
        {
            writer.Write(name);
            writer.Write(number);
        }
    }

    private static OrderedDictionary<string, double> ReadNumbers(BinaryReader reader)
    {
        OrderedDictionary<string, double> numbers = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            numbers.Add(reader.ReadString(), reader.ReadDouble());
        }

        return numbers;
    }

    /// <summary>Those of some named numbers that have a value.</summary>
    private static OrderedDictionary<string, double> Named(params (string Name, double? Value)[] numbers) => new(
        numbers.Where(each => each.Value is not null).Select(each => KeyValuePair.Create(each.Name, each.Value ?? 0)));

    private sealed record Parts(
        NdArray Picture,
        Type Depth,
        RunSummary Summary,
        OrderedDictionary<string, double> Properties,
        IReadOnlyDictionary<string, double> Parameters);
}
