using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>HDF5 as h5py writes it.</summary>
public sealed class Hdf5Tests
{
    [Theory]
    [InlineData("old.h5")]
    [InlineData("new.h5")]
    public void ReadsHdf5ByPathAndListsACircularGroupOnce(string file)
    {
        Samples.AssertSameValues(Samples.Ramp, Assert.IsType<NdArray<float>>(Samples.Read($"{file}:/group/big")));
        Samples.AssertSameValues(Samples.Odd, Assert.IsType<NdArray<bool>>(Samples.Read($"{file}:odd")));
        Samples.AssertSameValues(Samples.Complex(Samples.Ramp), Samples.Read($"{file}:waves"));
        string message = Assert.Throws<InvalidInputException>(() => Samples.Read(file)).Message;
        Assert.Equal(["/group/big", "/odd", "/waves"], message.Split("from ")[1].TrimEnd('.').Split(", ").Order());
    }

    [Fact]
    public void ReadsLzfWhetherOrNotItShortenedTheChunk()
    {
        Samples.AssertSameValues(Samples.Ramp, Samples.Read("lzf.h5:ramp"));
        Samples.AssertSameValues(Samples.Read("lzf.h5:noise"), Samples.Read("lzf.h5:packed"));
        Samples.AssertSameValues(Samples.Read("lzf.h5:noise"), Samples.Read("lzf.h5:shuffled"));
    }

    [Theory]
    [InlineData("bounded")]
    [InlineData("first")]
    [InlineData("middle")]
    [InlineData("last")]
    [InlineData("two")]
    [InlineData("offset")]
    public void RoomToGrowAlongAnyAxisMovesNoChunk(string name) =>
        Samples.AssertSameValues(Samples.Ramp, Samples.Read($"growing.h5:{name}"));

    [Theory]
    [InlineData("gaps", new short[] { 7, 7, 1, 2 })]
    [InlineData("blank", new short[] { 7, 7, 7, 7 })]
    public void ChunksThatWereNeverWrittenHaveTheFillValue(string name, short[] values) =>
        Assert.Equal(values, Assert.IsType<NdArray<short>>(Samples.Read($"growing.h5:{name}")).Values.ToArray());

    [Fact]
    public void AChunkThatClaimsAGigabyteIsRefusedBeforeThatIsReserved()
    {
        // The first key of a chunk index follows its signature, its kind, and 19 more bytes. It starts with a size.
        byte[] file = Samples.Bytes("old.h5");
        file[file.AsSpan().IndexOf("TREE\x01"u8) + 24 + 3] = 0x40;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("it claims", Assert.Throws<InvalidDataException>(() => Samples.Read(file, "waves")).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4_000_000);
    }

    [Fact]
    public void ALinkToAFileThatExistsIsNotFollowed()
    {
        // The link has room for a long path, and doubled separators mean nothing.
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder["old.h5"], Samples.Bytes("old.h5"));
        byte[] file = Samples.Bytes("refused.h5"), target = Encoding.UTF8.GetBytes(folder[""] + "/");
        Span<byte> room = file.AsSpan(file.AsSpan().IndexOf("--------"u8), 200);
        room.Fill((byte)'/');
        target.CopyTo(room);
        Assert.Contains("a link to", Assert.Throws<InvalidDataException>(() => Samples.Read(file, "link")).Message);
    }

    [Theory]
    [InlineData("szip", "(Szip) is not supported")]
    [InlineData("blosc", "(Blosc) is not supported")]
    [InlineData("virtual", "a virtual dataset")]
    [InlineData("link", "a link to another file")]
    [InlineData("raw", "in a raw file")]
    [InlineData("growing", "too many chunks")]
    [InlineData("bfloat", "layout of bits")]
    [InlineData("twelve", "layout of bits")]
    public void WhatIsNotReadIsRefusedByName(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Samples.Read($"refused.h5:{name}")).Message);
}
