using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// Writes uncompressed, little-endian pages, each after its directory; as BigTIFF if 4 GB will not do.
/// </summary>
internal sealed class TiffWriter
{
    private const int Alignment = 16;

    private readonly Stream _stream;
    private readonly Shape _stack;
    private readonly Shape _page;
    private readonly StoredLayout _layout;
    private readonly ArrayMetadata _metadata;
    private readonly bool _isBig;
    private int _written;

    public TiffWriter(Stream stream, Shape shape, NdArray sample, ArrayMetadata metadata, bool alwaysBig = false)
    {
        (_stream, _metadata) = (stream, metadata);
        shape = shape.Rank < 2 ? new Shape(1, shape.Count) : shape;
        SliceStack pages = (metadata with { StacksLast = false }).PagesOf(shape);
        (_stack, _page) = (pages.Shape, pages.SliceOf(shape));
        StoredType type = sample.ElementType == typeof(bool) && !sample.IsComplex
            ? StoredType.Of(typeof(byte))
            : StoredType.For(sample);
        _layout = new(type, _page) { IsInterleaved = sample.IsComplex };
        if (shape.Sizes.Contains(0) || _layout.ByteCount > FileLimits.MaxSpan)
        {
            throw new InvalidInputException($"TIFF holds pages of 1 byte to 2 GB, not an array of {shape}. Use .npy.");
        }

        // No directory is longer than the first.
        _isBig = alwaysBig
            || _stack.Count * (_layout.ByteCount + Directory(0).Length + Alignment) > uint.MaxValue - 1024;
        stream.Write(_isBig ? [.. "II"u8, 43, 0, 8, 0, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0] : [.. "II"u8, 42, 0, 8, 0, 0, 0]);
    }

    private int Channels => _page.Rank == 3 ? _page[2] : 1;

    /// <summary>Writes the next page, or several.</summary>
    public void Append(NdArray pages)
    {
        int count = pages.Shape.Count / _page.Count;
        pages = Axes.Reshape(_layout.Type.Convert(Levels.OfTruths(pages)), new Shape(count, _page.Count));
        for (int page = 0; page < count; page++, _written++)
        {
            _stream.Write(Directory(_stream.Position));
            _layout.Write(_stream, Box.Whole(pages.Shape).With(0, page).CutFrom(pages));
            _stream.Write(new byte[_layout.ByteCount % 2]);
        }
    }

    private static Field Shorts(TiffTag tag, params int[] values) =>
        new(tag, TiffType.Short, values.Length, [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))]);

    private static Field Long(TiffTag tag, long value) => value <= uint.MaxValue
        ? new(tag, TiffType.Long, 1, BitConverter.GetBytes((uint)value))
        : new(tag, TiffType.Long8, 1, BitConverter.GetBytes(value));

    private static Field Fraction(TiffTag tag, double value)
    {
        double scale =
            double.IsInteger(value) ? 1 : Math.Clamp(Math.Pow(10, 8 - Math.Floor(Math.Log10(value))), 1, 1e9);
        uint numerator = uint.CreateSaturating(Math.Round(value * scale));
        return new(
            tag, TiffType.Fraction, 1, [.. BitConverter.GetBytes(numerator), .. BitConverter.GetBytes((uint)scale)]);
    }

    /// <summary>The directory that starts at an offset, its long values, and padding up to the samples.</summary>
    private byte[] Directory(long start)
    {
        int word = _isBig ? 8 : 4, countSize = _isBig ? 8 : 2;
        List<Field> fields = Fields(0);
        long values = start + countSize + (fields.Count * (4 + (2 * word))) + word;
        long end = values + fields.Sum(field => field.Bytes.Length > word ? (field.Bytes.Length + 1) & ~1 : 0);
        long samples = (end + Alignment - 1) / Alignment * Alignment;

        byte[] bytes = new byte[samples - start];
        var table = new MemoryStream(bytes);
        void Write(long number, int size) => table.Write(BitConverter.GetBytes(number), 0, size);
        Write(fields.Count, countSize);
        foreach (Field field in Fields(samples).OrderBy(field => field.Tag))
        {
            Write((long)field.Tag, 2);
            Write((long)field.Type, 2);
            Write(field.Count, word);
            if (field.Bytes.Length <= word)
            {
                table.Write([.. field.Bytes, .. new byte[word - field.Bytes.Length]]);
                continue;
            }

            Write(values, word);
            field.Bytes.CopyTo(bytes, values - start);
            values += (field.Bytes.Length + 1) & ~1;
        }

        Write(_written + 1 < _stack.Count ? samples + ((_layout.ByteCount + 1) & ~1L) : 0, word);
        return bytes;
    }

    private List<Field> Fields(long samples)
    {
        bool isRgb = Channels is 3 or 4;
        int format = _layout.IsInterleaved ? 6 : _layout.Type.Kind switch { 'u' => 1, 'i' => 2, _ => 3 };
        (double x, double y) = _metadata.PixelsPerInch ?? (1, 1);
        List<Field> fields =
        [
            Long(TiffTag.Width, _page[1]),
            Long(TiffTag.Height, _page[0]),
            Shorts(TiffTag.BitsPerSample, [.. Enumerable.Repeat(8 * _layout.EntrySize, Channels)]),
            Shorts(TiffTag.Compression, 1),
            Shorts(TiffTag.Photometric, (int)(isRgb ? TiffColours.Rgb : TiffColours.Grey)),
            Long(TiffTag.StripOffsets, samples),
            Shorts(TiffTag.SamplesPerPixel, Channels),
            Long(TiffTag.RowsPerStrip, _page[0]),
            Long(TiffTag.StripByteCounts, _layout.ByteCount),
            Fraction(TiffTag.XResolution, x),
            Fraction(TiffTag.YResolution, y),
            Shorts(TiffTag.PlanarConfiguration, 1),
            Shorts(TiffTag.ResolutionUnit, _metadata.PixelsPerInch is null ? 1 : 2),
            Shorts(TiffTag.SampleFormat, [.. Enumerable.Repeat(format, Channels)]),
        ];
        if (Channels is not (1 or 3))
        {
            // One extra sample is straight alpha; more have no meaning to a viewer.
            fields.Add(Shorts(TiffTag.ExtraSamples, Channels <= 4 ? [2] : new int[Channels - 1]));
        }

        if (_written == 0 && _stack.Rank > 0)
        {
            byte[] text = Encoding.ASCII.GetBytes(
                $"{{\"shape\": [{string.Join(", ", (int[])[.. _stack.Sizes, .. _page.Sizes])}]}}\0");
            fields.Add(new(TiffTag.Description, TiffType.Text, text.Length, text));
        }

        if (_metadata.ProfileFor(Channels) is { IsEmpty: false } profile)
        {
            fields.Add(new(TiffTag.ColourProfile, TiffType.Undefined, profile.Length, profile.ToArray()));
        }

        return fields;
    }

    private sealed record Field(TiffTag Tag, TiffType Type, int Count, byte[] Bytes);
}
