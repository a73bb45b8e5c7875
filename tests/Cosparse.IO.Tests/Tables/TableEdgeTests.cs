using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>No row or column at a table's edge is left out, or taken for data, in silence.</summary>
public sealed class TableEdgeTests
{
    private const string Wide = "0,1,2,3,4,5,6,7\n";

    [Theory]
    [InlineData("0,1,2\n0.5,7,9\n4,5,6\n", "2×3", 0.5, "Line 1, '0,1,2', was taken for a header")]
    [InlineData("0;1;2\n0,5;7;9\n4;5;6\n", "2×3", 0.5, "taken for a header")]
    [InlineData("0,1,2\n0.5,7,\n4,5,\n", "2×3", 0.5, "taken for a header")]
    [InlineData(Wide + "9,0,0,1,0,1,1,0\n", "1×8", 9, "taken for a header")]
    [InlineData("land,2019,2020,2021\nPeru,7,5,9\nChad,4,5,8\n", "2×3", 7, "taken for a header")]
    [InlineData("nm,400,410\n7,5,9\n4,5,8\n", "2×3", 7, "taken for a header")]
    [InlineData("3O\n4\n5\n", "2", 4, "Line 1, '3O', was taken for a header")]
    [InlineData("1.2\n3,4.5\n5,6.5\n7,9.5\n", "3×2", 3, "Line 1, '1.2', was taken for a header")]
    [InlineData("0,1,2\n1,0,1\n2,1,0\n", "3×3", 0, "was read as data")]
    [InlineData("1,2,3\n0.5,7,9\n", "2×3", 1, "was read as data")]
    [InlineData("0\n.1\n.2\n.3\n.4\n.5\n.6\n.7\n.8\n", "9", 0, "was read as data")]
    [InlineData("7,2,\n3,4,\n", "2×2", 7, "empty column")]
    [InlineData("7,2\n,\n3,4\n", "2×2", 7, "Line 2 has only empty cells")]
    public void AGuessComesWithAWarning(string text, string shape, double first, string warning)
    {
        (NdArray<double> array, IReadOnlyList<Notice> notes) = Read(text);
        Assert.Equal((shape, first), ($"{array.Shape}", array.Values[0]));
        Assert.Contains(warning, Assert.Single(notes).Text);
    }

    [Theory]
    [InlineData("1,2,3\n4,5,7\n", null, "2×3", 1)]
    [InlineData("0,1,2\n3,4,5\n", null, "2×3", 0)]
    [InlineData("0,1\n1,0.5\n2,0.25\n", null, "3×2", 0)]
    [InlineData("a,b,c\n0,1,2\n0.5,7,9\n", null, "2×3", 0)]
    [InlineData("x1,x2\n7,2\n3,4\n", null, "2×2", 7)]
    [InlineData("a,b,c\n7,2,\n3,4,\n", null, "2×3", 7)]
    [InlineData("a,b,\n7,2,\n3,4,\n,,\n", null, "2×2", 7)]
    [InlineData("a,b\nNaN,NaN\n3,4\n", null, "2×2", double.NaN)]
    [InlineData("0,1,2\n0.5,7,9\n", false, "2×3", 0)]
    [InlineData(",0,1\n0,7,9\n", false, "2×3", double.NaN)]
    [InlineData("400,410\n7,9\n3,4\n", true, "2×2", 7)]
    [InlineData("1,2,3a\n7,9,1\n3,4,1\n", true, "2×3", 7)]
    [InlineData("a,b\n7,9\n3,4\n", true, "2×2", 7)]
    public void WhatIsPlainOrStatedNeedsNoWarning(string text, bool? hasHeader, string shape, double first)
    {
        (NdArray<double> array, IReadOnlyList<Notice> notes) = Read(text, hasHeader);
        Assert.Equal((shape, first), ($"{array.Shape}", array.Values[0]));
        Assert.Empty(notes);
    }

    [Theory]
    [InlineData("1,2,3O\n4,5,6\n7,8,9\n", null, "Line 1 has '3O' in column 3")]
    [InlineData("l.5,2\n4,5\n7,8\n", null, "Line 1 has 'l.5' in column 1")]
    [InlineData("# notes\n1,2..5\n4,5x\n7,8\n9,1\n2,2\n", null, "Line 2 has '2..5'")]
    [InlineData("1,two\n4,5\n7,8\n", false, "Line 1 has 'two'")]
    public void ASlipInTheFirstRowIsRefusedAsInAnyOther(string text, bool? hasHeader, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(text, hasHeader)).Message);

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0, 1)]
    [InlineData(1, 9)]
    [InlineData(2000, 4)]
    public void AWrittenRowThatCountsUpReadsBackAsData(int start, int columns)
    {
        using var folder = new TemporaryFolder();
        double[] values = [.. Enumerable.Range(0, 12 * columns).Select(i => i < columns ? start + i : i + 0.5)];
        var array = new NdArray<double>(columns == 1 ? new(12) : new(12, columns), values);
        ArrayFile.Write(folder["x.csv"], array);
        Samples.AssertSameValues(array, ArrayFile.Read(folder["x.csv"], out ArrayMetadata metadata));
        Assert.Empty(metadata.Notices);
    }

    [Fact]
    public void TheLibraryGivesTheWarningsToo()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["x.csv"], Wide + "9,0,0,1,0,1,1,0\n");
        ArrayFile.Read(folder["x.csv"], out ArrayMetadata metadata);
        Assert.Equal("header-assumed", Assert.Single(metadata.Notices).Code);
    }

    private static (NdArray<double>, IReadOnlyList<Notice>) Read(string text, bool? hasHeader = null)
    {
        using var reader = new ArrayReader(
            new("sample"), new MemoryStream(Encoding.UTF8.GetBytes(text)), table: new() { HasHeader = hasHeader });
        return ((NdArray<double>)reader.Read(), reader.Notes);
    }
}
