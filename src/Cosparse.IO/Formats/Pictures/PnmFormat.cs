using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Netpbm's PBM, PGM and PPM, as text or bytes. Levels past 8 bits stay as they are stored.</summary>
internal sealed class PnmFormat(string extension) : PictureFormat(extension[1..].ToUpperInvariant(), extension)
{
    public override string[] OtherExtensions => [".pbm", ".pnm"];

    public override bool HoldsAlpha => false;

    public override bool Holds16Bits => true;

    /// <summary>A table may start with a column named P1, but no size or comment follows that.</summary>
    public override bool Recognizes(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', >= (byte)'1' and <= (byte)'6', <= (byte)' ' or (byte)'#', ..]
        && start[2..].TrimStart(" \t\r\n\v\f"u8) is [(>= (byte)'0' and <= (byte)'9') or (byte)'#', ..];

    protected override StoredArray Open(Stream stream)
    {
        stream.Position = 1;
        int kind = stream.ReadByte() - '0';
        int width = ReadNumber(stream, out _), height = ReadNumber(stream, out bool endsInComment);
        int white = kind is 1 or 4 ? 1 : ReadNumber(stream, out endsInComment);
        if (width == 0 || height == 0 || white is 0 or > ushort.MaxValue)
        {
            throw Damaged();
        }

        Shape shape = kind is 3 or 6 ? new(height, width, 3) : new(height, width);
        double length = kind == 4
            ? height * ((width + 7L) / 8)
            : shape.Entries * (white > byte.MaxValue ? 2 : 1);
        long start = kind <= 3 ? stream.Position : StartOfBytes(stream, length, endsInComment);
        return new(null, () => Read(stream, start, kind, shape, white))
        {
            Metadata = new() { White = white > byte.MaxValue ? white : null },
            Notes = kind > 3 && StartsAnother(stream, start + length)
                ? [new("first-only", "The file holds several pictures, and only the first was read.")]
                : [],
        };
    }

    protected override void Encode(Stream stream, NdArray picture, ArrayMetadata metadata)
    {
        Shape shape = picture.Shape;
        if (shape[2] == 3 && Extension == ".pgm")
        {
            throw new InvalidInputException("PGM holds grey pictures. Use .ppm or .png.");
        }

        StoredType type = StoredType.Of(picture.ElementType);
        int white = picture is NdArray<ushort> deep
            ? Math.Max(metadata.White ?? ushort.MaxValue, deep.Values.ToArray().Max())
            : byte.MaxValue;
        stream.Write(Encoding.ASCII.GetBytes($"P{(shape[2] == 1 ? 5 : 6)}\n{shape[1]} {shape[0]}\n{white}\n"));
        new StoredLayout(type, shape) { IsBigEndian = true }.Write(stream, picture);
    }

    /// <summary>
    /// One space should end the header, and the end of a comment is not one. But some programs take it for one, and
    /// those on Windows write two. The length tells.
    /// </summary>
    private static long StartOfBytes(Stream stream, double length, bool endsInComment)
    {
        long start = stream.Position;
        if (!endsInComment)
        {
            stream.Position--;
            return stream.Length - start == length + 1 && stream.ReadByte() == '\r' && stream.ReadByte() == '\n'
                ? start + 1
                : start;
        }

        int next = stream.ReadByte();
        for (; next == '#'; next = stream.ReadByte())
        {
            SkipComment(stream);
        }

        return next is ' ' or (>= '\t' and <= '\r') && stream.Length - stream.Position >= length
            ? stream.Position
            : start;
    }

    private static bool StartsAnother(Stream stream, double offset)
    {
        stream.Position = (long)Math.Min(offset, stream.Length);
        return stream.ReadByte() == 'P' && stream.ReadByte() is >= '1' and <= '7';
    }

    private static NdArray Read(Stream stream, long start, int kind, Shape shape, int white)
    {
        stream.Position = start;
        bool isBitmap = kind is 1 or 4, isText = kind <= 3;
        var layout =
            new StoredLayout(StoredType.Find('u', white > byte.MaxValue ? 2 : 1)!, shape) { IsBigEndian = true };
        NdArray picture = isText ? layout.Type.Convert(ReadText(stream, shape, isBitmap, white))
            : isBitmap ? ReadBits(stream, shape)
            : new RawValues(stream, start, layout).Read(Box.Whole(shape));
        if (white < byte.MaxValue)
        {
            Span<byte> samples = ((NdArray<byte>)picture).Values;
            Levels.Stretch(samples.ContainsAnyExceptInRange((byte)0, (byte)white) ? throw TooBright() : samples, white);
        }

        return picture;
    }

    /// <summary>In a bitmap, 1 is black, and digits need no space between them.</summary>
    private static NdArray<ushort> ReadText(Stream stream, Shape shape, bool isBitmap, int white)
    {
        FileLimits.RequireBytes(shape.Entries, stream.Length - stream.Position);
        var picture = new NdArray<ushort>(shape);
        int most = white > byte.MaxValue ? ushort.MaxValue : white;
        foreach (ref ushort sample in picture.Values)
        {
            int level = isBitmap ? '1' - FirstDigit(stream) : ReadNumber(stream, out _);
            sample = (uint)level <= most ? (ushort)level : throw TooBright();
        }

        return picture;
    }

    private static NdArray<byte> ReadBits(Stream stream, Shape shape)
    {
        int width = shape[1];
        FileLimits.RequireBytes(shape[0] * ((width + 7L) / 8), stream.Length - stream.Position);
        var picture = new NdArray<byte>(shape);
        Span<byte> samples = picture.Values;
        for (int i = 0, bits = 0; i < samples.Length; i++)
        {
            bits = i % width % 8 == 0 ? stream.ReadByte() : bits << 1;
            samples[i] = (byte)((~bits >> 7) & 1);
        }

        return picture;
    }

    /// <summary>Reads a number and the one character or comment that ends it.</summary>
    private static int ReadNumber(Stream stream, out bool endsInComment)
    {
        long number = 0;
        int next = FirstDigit(stream);
        for (; next is >= '0' and <= '9' && number <= int.MaxValue; next = stream.ReadByte())
        {
            number = (10 * number) + next - '0';
        }

        endsInComment = next == '#';
        next = endsInComment ? SkipComment(stream) : next;
        return next <= ' ' && number <= int.MaxValue ? (int)number : throw Damaged();
    }

    private static int FirstDigit(Stream stream)
    {
        int next;
        do
        {
            next = stream.ReadByte();
            next = next == '#' ? SkipComment(stream) : next;
        }
        while (next is >= 0 and <= ' ');

        return next is >= '0' and <= '9' ? next : throw (next < 0 ? new EndOfStreamException() : Damaged());
    }

    /// <summary>Reads to the end of the line, and returns the character that ends it.</summary>
    private static int SkipComment(Stream stream)
    {
        int next;
        do
        {
            next = stream.ReadByte();
        }
        while (next is not ('\n' or '\r' or -1));

        return next;
    }

    private static InvalidDataException TooBright() => new("A pixel is past the highest level that the header allows.");

    private static InvalidDataException Damaged() => new("The PBM, PGM or PPM file is damaged.");
}
