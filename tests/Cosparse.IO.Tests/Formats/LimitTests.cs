using System.Buffers.Binary;
using System.IO.Compression;
using Cosparse.Numerics;
using PureHDF;

namespace Cosparse.IO.Tests;

/// <summary>Small files whose headers claim gigabytes or terabytes.</summary>
public sealed class LimitTests
{
    public static TheoryData<string, int> Claims => new(
        from format in (string[])["png", "bmp", "pgm", "jpg", "tif", "nii", "nii.gz", "mat4", "mat73", "h5"]
        from side in (int[])[20_000, 1_000_000]
        select (format, side));

    [Theory]
    [MemberData(nameof(Claims))]
    public void AClaimIsRefusedBeforeAllocation(string format, int side)
    {
        byte[] file = Claiming(format, side);
        string name = format switch { "h5" => "group/big", "mat73" => "odd", _ => null };
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Assert.Throws<InvalidDataException>(() => Samples.Read(file, name)).Message;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4_000_000);
        Assert.Matches(format == "bmp" ? "truncated" : "claims|limit", message);
    }

    [Fact]
    public void TextThatInflatesToNothingIsRefused()
    {
        byte[] file = Gzip([.. "%%MatrixMarket matrix array real general\n"u8, .. new byte[17 << 20]]);
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => Samples.Read(file)).Message);
    }

    [Fact]
    public void GroupsNestUpToTheLimit()
    {
        static byte[] Nested(int depth)
        {
            object item = new[] { 7 };
            for (; depth > 0; depth--)
            {
                item = new H5Group { ["a"] = item };
            }

            using var file = new MemoryStream();
            new H5File { ["a"] = item }.Write(file);
            return file.ToArray();
        }

        Samples.AssertSameValues(new NdArray<int>(new(1), [7]), Samples.Read(Nested(64)));
        Assert.Contains("64 nested", Assert.Throws<InvalidDataException>(() => Samples.Read(Nested(65))).Message);
    }

    private static byte[] Claiming(string format, int side)
    {
        byte[] little = BitConverter.GetBytes(side), big = [.. little.Reverse()];
        byte[] narrow = BitConverter.GetBytes((short)Math.Min(side, short.MaxValue));
        return format switch
        {
            "png" => WithChecksum(Put("rgba8.png", 16, [.. big, .. big])),
            "bmp" => Put("colour.bmp", 18, [.. little, .. little]),
            "pgm" => System.Text.Encoding.ASCII.GetBytes($"P5 {side} {side} 255\n."),
            "jpg" => Swap("progressive.jpg", [8, 0, 19, 0, 21], [8, narrow[1], narrow[0], narrow[1], narrow[0]]),
            "tif" => Put("planes.tif", 18, [.. little, 1, 1, 4, 0, 1, 0, 0, 0, .. little]),
            "nii" => Put("plain.nii", 42, [.. narrow, .. narrow]),
            "nii.gz" => Gzip(Claiming("nii", side)),
            "mat4" => Put("version4.mat", 4, [.. little, .. little]),
            "mat73" => Swap("version73.mat", Wide(4, 3, 2), Wide(side, side, 2)),
            _ => Swap("old.h5", Wide(2, 3, 4), Wide(side, side, 4)),
        };
    }

    private static byte[] Wide(params long[] sizes) => [.. sizes.SelectMany(BitConverter.GetBytes)];

    private static byte[] Put(string fixture, int offset, byte[] bytes)
    {
        byte[] file = Samples.Bytes(fixture);
        bytes.CopyTo(file, offset);
        return file;
    }

    private static byte[] Swap(string fixture, byte[] old, byte[] bytes)
    {
        byte[] file = Samples.Bytes(fixture);
        for (int at; (at = file.AsSpan().IndexOf(old)) >= 0;)
        {
            bytes.CopyTo(file, at);
        }

        return file;
    }

    private static byte[] WithChecksum(byte[] png)
    {
        using var summed = new Crc32Stream(new MemoryStream(png[12..29]));
        summed.CopyTo(Stream.Null);
        BinaryPrimitives.WriteUInt32BigEndian(png.AsSpan(29), summed.Checksum);
        return png;
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Fastest))
        {
            packed.Write(bytes);
        }

        return file.ToArray();
    }
}
