using System.Text;

namespace Cosparse.Numerics;

/// <summary>Reads and writes one array in NumPy's npy format.</summary>
internal static class NpyCodec
{
    private const int MaxTextLength = 1 << 20;

    public static bool HoldsNumbers(NpyHeader header) => header.Kind is 'b' or 'i' or 'u' or 'f' or 'c';

    /// <summary>Reads an array of numbers from a stream that holds at most <paramref name="length"/> bytes.</summary>
    public static NdArray Read(Stream stream, long length)
    {
        NpyHeader header = NpyHeader.Read(stream);
        StoredLayout layout = LayoutOf(header);
        FileLimits.RequireBytes(layout.ByteCount, length - header.Length);
        return layout.Read(stream);
    }

    public static StoredLayout LayoutOf(NpyHeader header)
    {
        bool isComplex = header.Kind == 'c';
        StoredType type = (header.Kind, header.ItemSize) switch
        {
            ('c', 8 or 16) => StoredType.Find('f', header.ItemSize / 2),
            ('f', 12 or 16) or ('c', 24 or 32) => throw new InvalidDataException(
                "The array holds long doubles, whose layout depends on the machine. Save it as float64 or complex128."),
            var (kind, size) => StoredType.Find(kind, size),
        } ?? throw new InvalidDataException("The array holds text, dates, records or Python objects, not numbers.");

        return new StoredLayout(type, header.Shape)
        {
            IsInterleaved = isComplex,
            IsColumnMajor = header.IsColumnMajor,
            IsBigEndian = header.IsBigEndian,
        };
    }

    /// <summary>Reads an array that is one string; null for any other array.</summary>
    public static string? ReadText(Stream stream)
    {
        NpyHeader header = NpyHeader.Read(stream);
        if (header is not { Kind: 'S' or 'U', Shape.Rank: 0, ItemSize: <= MaxTextLength })
        {
            return null;
        }

        bool isWide = header.Kind == 'U';
        byte[] bytes = new byte[header.ItemSize * (isWide ? 4 : 1)];
        stream.ReadExactly(bytes);
        Encoding encoding = isWide ? new UTF32Encoding(header.IsBigEndian, byteOrderMark: false) : Encoding.UTF8;
        return encoding.GetString(bytes).TrimEnd('\0');
    }

    /// <summary>Writes an array densely. Complex types that NumPy lacks are widened to complex128.</summary>
    public static void Write(Stream stream, NdArray array)
    {
        WriteHeader(stream, array.Shape, array);
        WriteValues(stream, array);
    }

    /// <summary>Starts an array of this shape, whose values are like those of the sample.</summary>
    public static void WriteHeader(Stream stream, Shape shape, NdArray sample)
    {
        StoredType type = StoredType.For(sample);
        string descriptor = sample.IsComplex
            ? $"<c{2 * type.Size}"
            : $"{(type.Size == 1 ? '|' : '<')}{type.Kind}{type.Size}";
        new NpyHeader(descriptor, IsColumnMajor: false, shape).Write(stream);
    }

    public static void WriteValues(Stream stream, NdArray array)
    {
        StoredType type = StoredType.For(array);
        new StoredLayout(type, array.Shape) { IsInterleaved = array.IsComplex }.Write(stream, type.Convert(array));
    }

    public static void WriteText(Stream stream, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        new NpyHeader($"|S{bytes.Length}", IsColumnMajor: false, new Shape()).Write(stream);
        stream.Write(bytes);
    }
}
