using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

/// <summary>The files in Fixtures, and the arrays that its scripts put in them.</summary>
internal static class Samples
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    public static NdArray<double> Ramp { get; } = new(new(2, 3, 4), [.. Enumerable.Range(0, 24).Select(i => 1.0 * i)]);

    public static NdArray<double> Odd { get; } = Map(Ramp, value => value % 2);

    public static NdArray<double> Matrix { get; } =
        new(new(4, 6), [1, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 4, 0, 0, 0, 0, 5, 0, 0, 0, 6, 0]);

    public static NdArray<double> Slope { get; } = new(new(19, 21, 3),
    [
        .. from row in Enumerable.Range(0, 19)
           from column in Enumerable.Range(0, 21)
           from value in (double[])[5 * row, 6 * column, 3 * (row + column)]
           select value,
    ]);

    public static byte[] Bytes(string file) => File.ReadAllBytes(Path.Combine(Folder, file));

    public static NdArray Read(string source, out ArrayMetadata metadata) =>
        ArrayFile.Read(Path.Combine(Folder, source), out metadata);

    public static NdArray Read(string source) => ArrayFile.Read(Path.Combine(Folder, source));

    public static NdArray Read(byte[] file, string name = null)
    {
        using var reader = new ArrayReader(new ArraySource("sample", name), new MemoryStream(file));
        return reader.Read();
    }

    public static NdArray<double> Map(NdArray<double> array, Func<double, double> function) =>
        new(array.Shape, [.. array.Values.ToArray().Select(function)]);

    /// <summary>The array times 1 − 2i.</summary>
    public static NdArray<double> Complex(NdArray<double> array) =>
        new(array.Shape, [.. array.Values, .. Map(array, value => 0 - (2 * value)).Values], isComplex: true);

    /// <summary>The mean distance between the entries of two arrays of one shape.</summary>
    public static double Distance(NdArray expected, NdArray actual)
    {
        Assert.Equal(expected.Shape, actual.Shape);
        return expected.ConvertTo<double>().Values.ToArray()
            .Zip(actual.ConvertTo<double>().Values.ToArray(), (first, second) => Math.Abs(first - second)).Average();
    }

    public static void AssertSameValues(NdArray expected, NdArray actual)
    {
        Assert.Equal((expected.Shape, expected.IsComplex), (actual.Shape, actual.IsComplex));
        Assert.Equal(expected.ConvertTo<double>().Values.ToArray(), actual.ConvertTo<double>().Values.ToArray());
    }
}
