using System.IO.Compression;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

public sealed class RoundTripTests : IDisposable
{
    private static readonly Type[] Types =
    [
        typeof(bool), typeof(sbyte), typeof(byte), typeof(short), typeof(ushort), typeof(int), typeof(uint),
        typeof(long), typeof(ulong), typeof(Half), typeof(float), typeof(double),
    ];

    private readonly TemporaryFolder _folder = new();
    private readonly SeededRandom _random = new(1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".npy")]
    [InlineData(".npz")]
    [InlineData(".mat")]
    public void KeepsShapeTypeAndValues(string extension)
    {
        Shape[] shapes = [new(1, 1), new(0, 3), new(5, 1, 3), new(2, 3, 4, 5), new(131, 97), new(9001, 2)];
        foreach ((Type type, Shape shape) in Types.SelectMany(type => shapes.Select(shape => (type, shape))))
        {
            bool isComplex = (type == typeof(float) || type == typeof(double)) && _random.Next(2) == 1;
            NdArray array = RandomArray(type, shape, isComplex), back = ThroughFile(array, extension);
            Assert.Equal(type == typeof(Half) && extension == ".mat" ? typeof(float) : type, back.ElementType);
            Samples.AssertSameValues(array, back);
        }
    }

    [Theory]
    [InlineData(typeof(byte))]
    [InlineData(typeof(ushort))]
    public void KeepsPictures(Type type)
    {
        foreach (Shape shape in (Shape[])[new(1, 1), new(7, 5), new(7, 5, 2), new(7, 5, 3), new(33, 65, 4)])
        {
            NdArray picture = RandomArray(type, shape), back = ThroughFile(picture, ".PNG");
            Assert.Equal(type, back.ElementType);
            Samples.AssertSameValues(picture, back);
        }
    }

    [Theory]
    [InlineData(".npz", true)]
    [InlineData(".mat", true)]
    [InlineData(".npy", false)]
    public void KeepsSparseMatricesWithRepeatedEntriesOrNone(string extension, bool staysSparse)
    {
        SparseArray[] matrices =
            [new(new(3, 4), [2, 0, 2, 1], [1, 3, 1, 0], [1, 2, 3, 0], [0, 1, -5, 0]), new(new(2, 2), [], [], [])];
        foreach (SparseArray matrix in matrices)
        {
            NdArray back = ThroughFile(matrix, extension);
            Assert.Equal(staysSparse, back is SparseArray);
            Samples.AssertSameValues(matrix, back);
        }
    }

    [Theory]
    [InlineData(".npy", 3)]
    [InlineData(".mat", 3, 1)]
    public void KeepsTheValuesOfAVectorOfComplexIntegers(string extension, params int[] sizes)
    {
        var vector = new NdArray<short>(new(3), [1, 2, 3, -4, -5, -6], isComplex: true);
        Samples.AssertSameValues(vector.Reshape(new(sizes)), ThroughFile(vector, extension));
    }

    [Fact]
    public void WritesNoTimestamp()
    {
        ArrayFile.Write(_folder["ramp.npz"], Samples.Ramp);
        using ZipArchive archive = ZipFile.OpenRead(_folder["ramp.npz"]);
        Assert.Equal(1980, Assert.Single(archive.Entries).LastWriteTime.Year);

        ArrayFile.Write(_folder["ramp.mat"], Samples.Ramp);
        string description = File.ReadAllText(_folder["ramp.mat"])[..116];
        Assert.Equal("MATLAB 5.0 MAT-file, written by Cosparse", description.TrimEnd());
    }

    private NdArray RandomArray(Type type, Shape shape, bool isComplex = false)
    {
        double[] values = _random.Gaussian<double>(shape.Count * (isComplex ? 2 : 1));
        Vectors<double>.Scale(300, values, values);
        return StoredType.Of(type).Convert(new NdArray<double>(shape, values, isComplex));
    }

    private NdArray ThroughFile(NdArray array, string extension)
    {
        ArrayFile.Write(_folder["array" + extension], array);
        return ArrayFile.Read(_folder["array" + extension]);
    }
}
