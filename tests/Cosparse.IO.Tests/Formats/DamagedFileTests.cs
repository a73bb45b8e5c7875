using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

public sealed class DamagedFileTests
{
    private const int Trials = 400;

    /// <summary>A longer file is cut at so many places, not at every one.</summary>
    private const int Cuts = 300;

    public static TheoryData<string, string> Sources => new()
    {
        { "version1.npy", null },
        { "version2.npy", null },
        { "mixed.npz", null },
        { "sparse-csr.npz", null },
        { "plain.mat", "waves" },
        { "plain.mat", "matrix" },
        { "plain.mat", "pattern" },
        { "compressed.mat", "pattern" },
        { "rgb16.png", null },
        { "palette-alpha.png", null },
        { "big-endian.tif", null },
        { "tiles.tif", null },
        { "planes.tif", null },
        { "imagej.tif", null },
        { "ome.tif", null },
        { "ome-order.tif", null },
        { "ome-part0.tif", null },
        { "imagej-order.tif", null },
        { "metamorph.stk", null },
        { "lzw.tif", null },
        { "packbits.tif", null },
        { "jpeg.tif", null },
        { "fax.tif", null },
        { "colour.bmp", null },
        { "grey.bmp", null },
        { "colour.ppm", null },
        { "profile.png", null },
        { "turned.jpg", null },
        { "progressive.jpg", null },
        { "plain.nii", null },
        { "scaled.nii.gz", null },
        { "colour.nii", null },
        { "dense.mtx", null },
        { "sparse.mtx", null },
        { "sparse.mtx.gz", null },
        { "old.h5", "waves" },
        { "new.h5", "waves" },
        { "lzf.h5", "ramp" },
        { "version4.mat", "sparse" },
        { "version73.mat", "sparse" },
        { "nested.mat", "c{4}.z" },
        { "nested73.mat", "c{4}.z" },
        { "growing.h5", "middle" },
    };

    [Theory]
    [MemberData(nameof(Sources))]
    public void ATruncatedFileIsRefusedOrGivesTheSameArray(string file, string name)
    {
        byte[] whole = File.ReadAllBytes(Path.Combine(Samples.Folder, file));
        NdArray expected = Samples.Read(whole, name);
        for (int length = 0; length < whole.Length; length += 1 + (whole.Length / Cuts))
        {
            // Text that ends inside its last number cannot be told from text with a shorter one.
            bool isInLastNumber = file.Contains(".mtx") && length >= whole.Length - 16;
            if (ReadOrRefuse(whole[..length], name) is NdArray array && !isInLastNumber)
            {
                Samples.AssertSameValues(expected, array);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public void AMutatedFileGivesAnArrayOrARefusal(string file, string name)
    {
        byte[] whole = File.ReadAllBytes(Path.Combine(Samples.Folder, file));
        var random = new SeededRandom(whole.Length);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            refused += ReadOrRefuse(Mutate(whole, random), name) is null ? 1 : 0;
        }

        Assert.InRange(refused, 1, Trials);
    }

    /// <summary>Checksums stop a mutated file early, so these are changed before they are packed.</summary>
    [Theory]
    [InlineData("csr")]
    [InlineData("bsr")]
    [InlineData("dia")]
    [InlineData("coo")]
    public void ASparseMatrixWhosePartsDisagreeGivesAnArrayOrARefusal(string scheme)
    {
        using FileStream stream = File.OpenRead(Path.Combine(Samples.Folder, $"sparse-{scheme}.npz"));
        var original = new NpzReader(stream);
        Dictionary<string, NdArray> parts =
            original.Names.Where(original.HoldsNumbers).ToDictionary(name => name, original.Read);
        var random = new SeededRandom(2);
        int refused = 0;
        for (int trial = 0; trial < Trials / 5; trial++)
        {
            using var file = new MemoryStream();
            using (var archive = new NpzWriter(file))
            {
                archive.Add("format", scheme);
                foreach ((string name, NdArray part) in parts)
                {
                    int[] values = [.. Enumerable.Range(0, random.Next(7)).Select(_ => random.Next(8) - 1)];
                    archive.Add(name, random.Next(3) == 0 ? new NdArray<int>(new(values.Length), values) : part);
                }
            }

            refused += ReadOrRefuse(file.ToArray(), null) is null ? 1 : 0;
        }

        Assert.InRange(refused, Trials / 50, Trials / 5);
    }

    private static byte[] Mutate(byte[] whole, SeededRandom random)
    {
        byte[] file = [.. whole];
        for (int changes = 1 + random.Next(3); changes > 0; changes--)
        {
            ref byte target = ref file[random.Next(file.Length)];
            byte[] choices = [0, 0x7F, 0xFF, (byte)random.Next(256), (byte)(target ^ (1 << random.Next(8)))];
            target = choices[random.Next(choices.Length)];
        }

        return file;
    }

    private static NdArray ReadOrRefuse(byte[] file, string name)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        NdArray array = null;
        string trace = "";
        try
        {
            array = Samples.Read(file, name);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidInputException)
        {
            Assert.StartsWith("sample: ", error.Message);
            trace = error.GetBaseException().StackTrace;
        }

        // PureHDF reserves what an object's header or a list of names claims, but fills no more than the file holds.
        if (!trace.Contains("ObjectHeader") && !trace.Contains("LocalHeap"))
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4_000_000);
        }

        return array;
    }
}
