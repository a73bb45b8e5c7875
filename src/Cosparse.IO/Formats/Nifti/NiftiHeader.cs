using System.Buffers.Binary;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>The bytes of a NIfTI-1, NIfTI-2 or Analyze header, whose numbers are read and set by field.</summary>
internal sealed class NiftiHeader
{
    private const int Length1 = 348;
    private const int Length2 = 540;

    private readonly byte[] _bytes;

    /// <summary>An empty, little-endian header for a single file, with the four bytes that deny extensions.</summary>
    public NiftiHeader(bool isVersion2)
    {
        IsVersion2 = isVersion2;
        _bytes = new byte[Length + 4];
        (isVersion2 ? "n+2\0\r\n\x1A\n"u8 : "n+1\0"u8).CopyTo(Magic);
        this[NiftiField.HeaderLength] = [Length];
        this[NiftiField.ValuesOffset] = [_bytes.Length];
    }

    public NiftiHeader(Stream stream)
    {
        _bytes = new byte[Length2];
        stream.ReadExactly(_bytes, 0, Length1);
        IsBigEndian = _bytes[0] == 0;
        IsVersion2 = LengthOf(_bytes) == Length2;
        stream.ReadExactly(_bytes, Length1, Length - Length1);
    }

    public bool IsVersion2 { get; }

    public bool IsBigEndian { get; }

    public int Length => IsVersion2 ? Length2 : Length1;

    /// <summary>Whether the values follow in the same file.</summary>
    public bool IsSingleFile => Magic.StartsWith("n+"u8);

    /// <summary>Whether this is NIfTI's forerunner, which has the same sizes and types but no orientation.</summary>
    public bool IsAnalyze => !IsSingleFile && !Magic.StartsWith("ni"u8);

    public ReadOnlySpan<byte> Bytes => _bytes;

    private Span<byte> Magic => _bytes.AsSpan(IsVersion2 ? 4 : 344);

    public double[] this[NiftiField field]
    {
        get => [.. LayoutOf(field).Read(At(field)).ConvertTo<double>().Values];
        set
        {
            StoredLayout layout = LayoutOf(field);
            layout.Write(At(field), layout.Type.Convert(new NdArray<double>(layout.Shape, value)));
        }
    }

    public static bool Starts(ReadOnlySpan<byte> start) => start.Length >= 4 && LengthOf(start) is Length1 or Length2;

    private static int LengthOf(ReadOnlySpan<byte> start) =>
        start[0] == 0 ? BinaryPrimitives.ReadInt32BigEndian(start) : BinaryPrimitives.ReadInt32LittleEndian(start);

    private StoredLayout LayoutOf(NiftiField field) =>
        new(StoredType.Of(IsVersion2 ? field.Type2 : field.Type1), new(field.Count)) { IsBigEndian = IsBigEndian };

    private MemoryStream At(NiftiField field) => new(_bytes) { Position = IsVersion2 ? field.Offset2 : field.Offset1 };
}
