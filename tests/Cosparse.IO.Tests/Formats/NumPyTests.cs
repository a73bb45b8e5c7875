using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

public sealed class NumPyTests
{
    [Theory]
    [InlineData("i1", typeof(sbyte))]
    [InlineData("u1", typeof(byte))]
    [InlineData("i2", typeof(short))]
    [InlineData("u2", typeof(ushort))]
    [InlineData("i4", typeof(int))]
    [InlineData("u4", typeof(uint))]
    [InlineData("i8", typeof(long))]
    [InlineData("u8", typeof(ulong))]
    [InlineData("f2", typeof(Half))]
    [InlineData("f4", typeof(float))]
    [InlineData("f8", typeof(double))]
    public void ReadsEachTypeInEitherOrderAndByteOrder(string name, Type type)
    {
        foreach (string source in (string[])[$"types.npz:{name}", $"types.npz:{name}_big_fortran"])
        {
            NdArray array = Samples.Read(source);
            Assert.Equal(type, array.ElementType);
            Samples.AssertSameValues(Samples.Ramp, array);
        }
    }

    [Fact]
    public void ReadsComplexAndBooleanArrays()
    {
        NdArray<double> waves = Samples.Complex(Samples.Ramp);
        Samples.AssertSameValues(waves, Assert.IsType<NdArray<float>>(Samples.Read("types.npz:c8")));
        Samples.AssertSameValues(waves, Assert.IsType<NdArray<double>>(Samples.Read("types.npz:c16_big_fortran")));
        Samples.AssertSameValues(Samples.Odd, Assert.IsType<NdArray<bool>>(Samples.Read("types.npz:odd")));
    }

    [Theory]
    [InlineData("version1.npy")]
    [InlineData("version2.npy")]
    [InlineData("version3.npy")]
    public void ReadsEveryHeaderVersion(string file) => Samples.AssertSameValues(Samples.Ramp, Samples.Read(file));

    [Fact]
    public void PassesOverMembersThatAreNotNumbers() =>
        Samples.AssertSameValues(Samples.Ramp, Samples.Read("mixed.npz"));

    [Theory]
    [InlineData("coo")]
    [InlineData("csr")]
    [InlineData("csc")]
    [InlineData("bsr")]
    [InlineData("dia")]
    public void ReadsEachOfScipysSparseSchemes(string scheme) => Samples.AssertSameValues(
        Samples.Complex(Samples.Matrix), Assert.IsType<SparseArray>(Samples.Read($"sparse-{scheme}.npz")));

    [Fact]
    public void ReadsHeadersInOtherWritersSpelling()
    {
        byte[] file = Npy("""{"shape":(1L,2L),"fortran_order":False,"descr":"u1"}""", 7, 9);
        Samples.AssertSameValues(new NdArray<byte>(new(1, 2), [7, 9]), Samples.Read(file));
    }

    [Theory]
    [InlineData("<f8", "1000000, 1000000", "claims 8000000000000 bytes")]
    [InlineData("<f8", "30000, 30000", "claims 7200000000 bytes")]
    [InlineData("<f8", "-1,", "negative")]
    [InlineData("<f16", "1,", "float64")]
    [InlineData("|O", "1,", "not numbers")]
    public void RefusesAHeaderBeforeAllocating(string descriptor, string sizes, string cause)
    {
        byte[] file = Npy($"{{'descr': '{descriptor}', 'fortran_order': False, 'shape': ({sizes})}}");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Samples.Read(file)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    [Fact]
    public void NoticesAChangedValueInAnArchive()
    {
        byte[] file = File.ReadAllBytes(Path.Combine(Samples.Folder, "mixed.npz"));
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(23.0))] ^= 1;
        Assert.Contains("checksum", Assert.Throws<InvalidDataException>(() => Samples.Read(file)).Message);
    }

    private static byte[] Npy(string header, params byte[] data) =>
        [.. NpyHeader.Signature, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
}
