using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>What the formats' specifications allow, and few programs write.</summary>
public sealed class SpecificationTests
{
    [Theory]
    [InlineData("edges")]
    [InlineData("padded")]
    [InlineData("padded-big")]
    [InlineData("all-bits")]
    public void Hdf5sRarerStorageChangesNoValue(string name) =>
        Samples.AssertSameValues(Samples.Ramp, Samples.Read($"corners.h5:{name}"));

    [Fact]
    public void AnIndexOfSeveralPagesIsFoundBehindAUserBlock() =>
        Assert.Equal([.. new int[1098], 1, 2], Samples.Read("corners.h5:paged").ConvertTo<int>().Values.ToArray());

    [Theory]
    [InlineData("old.h5", 512)]
    [InlineData("new.h5", 1 << 14)]
    public void AUserBlockMayBeLongAndPutBeforeAFinishedFile(string file, int length) => Samples.AssertSameValues(
        Samples.Complex(Samples.Ramp),
        Samples.Read([.. Enumerable.Repeat((byte)'1', length), .. Samples.Bytes(file)], "waves"));

    [Fact]
    public void AHeapsAddressCountsFromTheEndOfTheUserBlock()
    {
        using var folder = new TemporaryFolder();
        byte[] start = Samples.Bytes("new.h5")[..8], number = BitConverter.GetBytes(1.5f);
        byte[] heap = [.. "GCOL"u8, .. Shorts(1, 0, 40, 0, 0, 0), .. Shorts(1, 0, 0, 0, 4, 0, 0, 0), .. number];
        File.WriteAllBytes(folder["a.h5"], [.. new byte[512], .. start, .. heap]);
        using var values = new GlobalHeap(folder["a.h5"]);
        Assert.Equal([1.5f], values.ReadSingles(new(1, start.Length, 1)));
    }

    [Theory]
    [InlineData("corners.h5:bias", "layout of bits")]
    [InlineData("corners.h5:fields", "layout of bits")]
    [InlineData("corners.h5:unnormalised", "layout of bits")]
    [InlineData("inks.tif", "dot range")]
    [InlineData("inks-run.tif", "a directory for each page")]
    public void WhatWouldBeMisreadIsRefusedByName(string source, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Samples.Read(source)).Message);

    [Fact]
    public void AStackOfPlanesWithOneDirectoryHasAllItsPages() => Samples.AssertSameValues(
        Axes.Permute(Samples.Ramp.Reshape(new(2, 3, 2, 2)), [0, 2, 3, 1]), Samples.Read("planes-run.tif"));

    [Fact]
    public void PremultipliedAlphaMayBeAnyExtraSample() => AssertValues(
        [100, 7, 128], Tiff(1, [50, 7, 128], [258, 8], [262, 1], [277, 3], [338, 0, 1]));

    [Fact]
    public void SubsampledColourTakesFewerBytesThanItsPixels() => AssertValues(
        [.. Enumerable.Repeat(128, 32 * 32 * 3)],
        Tiff(32, [.. Enumerable.Repeat((byte)128, 16 * 16 * 6)], [258, 8], [262, 6], [277, 3]));

    [Fact]
    public void ChannelsOfDifferentTypesAreRefused() =>
        AssertRefused("differ in depth or type", Tiff(1, [1, 2], [258, 8], [262, 1], [277, 2], [339, 1, 2]));

    [Fact]
    public void SignedSamplesWithWhiteAtZeroStayAndSaySo() =>
        AssertValues([5], Tiff(1, [5], [258, 8], [262, 0], [339, 2]), "not inverted");

    [Fact]
    public void BigTiffsValuesStartAtMultiplesOfEight()
    {
        using var file = new MemoryStream();
        _ = new TiffWriter(file, Samples.Ramp.Shape, Samples.Ramp, ArrayMetadata.OfVolume, alwaysBig: true);
        Assert.Equal(0, file.ToArray().AsSpan().IndexOf("{\"shape\""u8) % 8);
    }

    [Fact]
    public void ABmpsFourthByteIsAlphaOnlyByItsMask()
    {
        AssertValues([1, 2, 3], Bmp(40, 32, 0), "fourth byte");
        AssertValues([1, 2, 3], Bmp(124, 32, 0), "fourth byte");
        AssertValues([1, 2, 3, 9], Bmp(124, 32, byte.MaxValue));
        AssertRefused("of 64 bits", Bmp(40, 64, 0));
    }

    [Fact]
    public void APngWithAnUnknownCriticalChunkIsRefused()
    {
        byte[] plain = Samples.Bytes("rgba8.png");
        AssertRefused("critical", [.. plain[..33], 0, 0, 0, 0, .. "ABCD"u8, 0xDB, 0x17, 0x20, 0xA5, .. plain[33..]]);
    }

    [Theory]
    [InlineData("P5 2 1 255#c\n\nAB", 65, 66)]
    [InlineData("P5 2 1 255#c\n#d\n AB", 65, 66)]
    [InlineData("P5 2 1 255#c\n\nB", 10, 66)]
    [InlineData("P4 2 1#c\n\n@", 255, 0)]
    [InlineData("P4\r\n2 1\r\n@", 255, 0)]
    [InlineData("P2\f2\v1 255 65 66", 65, 66)]
    public void NetpbmsCommentsAndSpacesShiftNoPixel(string file, params int[] values) =>
        AssertValues(values, Encoding.ASCII.GetBytes(file));

    [Fact]
    public void ASecondPictureInAPgmIsNoted() => AssertValues([65], [.. "P5 1 1 255\nAP5 1 1 255\nB"u8], "several");

    [Theory]
    [InlineData("P2 1 1 255 300", "highest level")]
    [InlineData("P5 1 1 15 A", "highest level")]
    [InlineData("P1 1 1 2", "highest level")]
    [InlineData("P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\n12", "PAM")]
    public void NetpbmIsNeitherClippedNorTakenForATable(string file, string cause) =>
        AssertRefused(cause, Encoding.ASCII.GetBytes(file));

    [Theory]
    [InlineData(long.MaxValue, "array integer")]
    [InlineData(ulong.MaxValue, "array unsigned-integer")]
    public void MatrixMarketsOwnFieldIsWrittenWhereItServes(ulong value, string banner)
    {
        using var folder = new TemporaryFolder();
        ArrayFile.Write(folder["a.mtx"], new NdArray<ulong>(new(1, 1), [value]));
        Assert.EndsWith($"{banner} general\n1 1\n{value}\n", File.ReadAllText(folder["a.mtx"]));
    }

    [Fact]
    public void SlicesThatAreAddedEndTheirTiming()
    {
        const int DimInfo = 39, SliceCode = 122;
        using var folder = new TemporaryFolder();
        byte[] file = Samples.Bytes("plain.nii");
        (file[DimInfo], file[SliceCode]) = (3 << 4, 1);
        File.WriteAllBytes(folder["in.nii"], file);
        NdArray volume = ArrayFile.Read(folder["in.nii"], out ArrayMetadata metadata);
        foreach ((int axis, int code) in ((int, int)[])[(1, 1), (2, 0)])
        {
            ArrayFile.Write(folder["out.nii"], volume, metadata.Enlarged(2, 0, axis));
            Assert.Equal(code, File.ReadAllBytes(folder["out.nii"])[SliceCode]);
        }
    }

    private static void AssertValues(int[] values, byte[] file, string note = "")
    {
        using var reader = new ArrayReader(new ArraySource("sample", null), new MemoryStream(file));
        Assert.Equal(values, reader.Read().ConvertTo<int>().Values.ToArray());
        Assert.Equal(note == "" ? 0 : 1, reader.Notes.Count);
        Assert.All(reader.Notes, each => Assert.Contains(note, each.Text));
    }

    private static void AssertRefused(string cause, byte[] file) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Samples.Read(file)).Message);

    private static byte[] Shorts(params int[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))];

    /// <summary>A square page in one strip. Each field is a tag and one or two values.</summary>
    private static byte[] Tiff(int side, byte[] strip, params int[][] fields)
    {
        int start = 8 + 2 + (12 * (fields.Length + 4)) + 4;
        int[][] all = [[256, side], [257, side], [273, start], [279, strip.Length], .. fields];
        return
        [
            .. "II"u8, .. Shorts(42, 8, 0, all.Length),
            .. all.OrderBy(field => field[0])
                .SelectMany(field => Shorts(field[0], 3, field.Length - 1, 0, field[1], field.ElementAtOrDefault(2))),
            .. Shorts(0, 0), .. strip,
        ];
    }

    /// <summary>One uncompressed pixel.</summary>
    private static byte[] Bmp(int headerLength, int depth, byte alphaMask)
    {
        byte[] header = [.. Shorts(headerLength, 0, 1, 0, 1, 0, 1, depth), .. new byte[39], alphaMask, .. new byte[68]];
        return
        [
            .. "BM"u8, .. Shorts(18 + headerLength, 0, 0, 0, 14 + headerLength, 0), .. header[..headerLength],
            3, 2, 1, 9,
        ];
    }
}
