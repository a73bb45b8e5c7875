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
    [InlineData(".tif")]
    [InlineData(".h5")]
    [InlineData(".nii")]
    [InlineData(".nii.gz")]
    [InlineData(".mtx")]
    [InlineData(".cfl")]
    public void KeepsRandomShapesAndValuesInTheNearestType(string extension)
    {
        foreach (Type type in Types.SelectMany(type => Enumerable.Repeat(type, 6)))
        {
            int rank = extension == ".mtx" ? 2 : 2 + _random.Next(4);
            var shape =
                new Shape([.. Enumerable.Range(0, rank).Select(i => _random.Next(6) + (i == rank - 1 ? 2 : 1))]);
            bool isFloat = StoredType.Of(type).Kind == 'f';
            NdArray array = RandomArray(type, shape, isFloat && type != typeof(Half) && _random.Next(2) == 1);
            NdArray back = ThroughFile(array, extension);
            Type stored = extension switch
            {
                ".cfl" => typeof(float),
                ".mtx" when isFloat => typeof(double),
                ".mtx" => array is NdArray<ulong> wide && wide.Values.ToArray().Max() > long.MaxValue
                    ? type
                    : typeof(long),
                not ".h5" when type == typeof(bool) => typeof(byte),
                ".nii" or ".nii.gz" when type == typeof(Half) => typeof(float),
                _ => type,
            };
            Span<float> singles = array.ConvertTo<float>().Values;
            NdArray expected = extension == ".tif" ? Levels.OfTruths(array)
                : extension != ".cfl" ? array
                : new NdArray<float>(shape, [.. singles, .. new float[(2 * shape.Count) - singles.Length]], true);
            Assert.Equal(stored, back.ElementType);
            Samples.AssertSameValues(expected, back);
        }
    }

    [Theory]
    [InlineData(".bmp", typeof(byte), 1, 3, 4)]
    [InlineData(".pgm", typeof(byte), 1)]
    [InlineData(".ppm", typeof(byte), 3)]
    [InlineData(".ppm", typeof(ushort), 1, 3)]
    public void KeepsRandomPictures(string extension, Type type, params int[] channels)
    {
        foreach (int count in channels.SelectMany(count => Enumerable.Repeat(count, 8)))
        {
            int[] frame = [3 + _random.Next(9), 1 + _random.Next(9)];
            NdArray picture = RandomArray(type, new(count == 1 ? frame : [.. frame, count]));
            Samples.AssertSameValues(picture, ThroughFile(picture, extension));
        }
    }

    [Fact]
    public void JpegStaysClose() =>
        Assert.InRange(Samples.Distance(Samples.Slope, ThroughFile(Samples.Slope.ConvertTo<byte>(), ".jpg")), 0, 1);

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
    [InlineData(".mtx", true)]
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
