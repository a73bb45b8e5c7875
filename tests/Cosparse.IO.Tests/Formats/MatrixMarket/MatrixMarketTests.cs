using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

public sealed class MatrixMarketTests
{
    [Fact]
    public void ReadsWhatScipyWrote()
    {
        Samples.AssertSameValues(Samples.Complex(Samples.Matrix), Samples.Read("dense.mtx"));
        Samples.AssertSameValues(Samples.Matrix, Assert.IsType<SparseArray>(Samples.Read("sparse.mtx")));
        Samples.AssertSameValues(Samples.Matrix, Samples.Read("sparse.mtx.gz"));
    }

    [Theory]
    [InlineData("array real general|2 2|1|2|3|4", 1, 3, 2, 4)]
    [InlineData("array integer symmetric|2 2|1|2|3", 1, 2, 2, 3)]
    [InlineData("array real skew-symmetric|2 2|5", 0, -5, 5, 0)]
    [InlineData("array complex hermitian|2 2|1 0|2 3|4 0", 1, 2, 2, 4, 0, -3, 3, 0)]
    [InlineData("coordinate pattern symmetric|2 2 2|2 1|2 2", 0, 1, 1, 1)]
    [InlineData("coordinate complex skew-symmetric|2 2 1|2 1 2 3", 0, -2, 2, 0, 0, -3, 3, 0)]
    [InlineData("Coordinate REAL General|% é 7||  2\t2 2 |1 2 1.5D+01|%|1 2 +1e0||", 0, 16, 0, 0)]
    public void FillsInEachSymmetryHoweverItWasSaved(string text, params int[] values)
    {
        var expected = new NdArray<int>(new(2, 2), values, isComplex: values.Length > 4);
        Samples.AssertSameValues(expected, Read(text));
        Samples.AssertSameValues(expected, Read(text, "\r\n", "\uFEFF"));
    }

    [Theory]
    [InlineData("utf-16", "\uFEFF%%")]
    [InlineData("utf-16BE", "%%")]
    [InlineData("utf-8", "\n%")]
    public void AnotherEncodingOrBannerDoesNotPassForATable(string encoding, string start)
    {
        string text = start + Encoding.ASCII.GetString(Samples.Bytes("sparse.mtx"))[2..];
        Samples.AssertSameValues(Samples.Matrix, Samples.Read(Encoding.GetEncoding(encoding).GetBytes(text)));
    }

    [Theory]
    [InlineData("array real upper|1 1|1", "'upper' in place of general")]
    [InlineData("array real symmetric|1 2|1|2", "cannot be")]
    [InlineData("array real general|1 1|1,5", "Line 3 has '1,5' in place of a number")]
    [InlineData("array real general|1 1|1|2", "Line 4 has '2' in place of the end")]
    [InlineData("array real general|30000 30000|1", "truncated")]
    [InlineData("array real general|1000000 1000000|1", "limit of a billion")]
    [InlineData("coordinate real general|2 2 1|0 1 1", "a row from 1 to 2")]
    [InlineData("coordinate real general|2 2 1000000000000|1 1 1", "the limit is")]
    public void ARefusalNamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(text)).Message);

    private static NdArray Read(string text, string lineEnd = "\n", string mark = "") =>
        Samples.Read(Encoding.UTF8.GetBytes($"{mark}%%MatrixMarket matrix {text.Replace("|", lineEnd)}"));
}
