using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class ConvertTests : ToolTest
{
    private static readonly NdArray<short> Block = Signals.Of(new(2, 3, 5), i => i - 7).ConvertTo<short>();

    [Fact]
    public void AChainOfFormatsKeepsValuesAndType()
    {
        Save("a.npy", Block);
        string[] names = ["a.npy", "b.tif", "c.nii.gz", "d.mat", "e.h5", "f.npz", "g.npy"];
        foreach ((string from, string to) in names.Zip(names.Skip(1)))
        {
            JsonElement report = Report($"convert ./{from} -o ./{to}");
            Assert.Equal("int16", report.GetProperty("type").GetString());
            Assert.Equal(0, report.GetProperty("warnings").GetArrayLength());
        }

        Assert.Equal(File.ReadAllBytes(Folder["a.npy"]), File.ReadAllBytes(Folder["g.npy"]));
    }

    [Fact]
    public void ALargeVolumeGoesPageByPageToTheSameBytes()
    {
        byte[] values = new byte[5 * 2048 * 2048];
        new Random(1).NextBytes(values);
        Save("a.npy", new NdArray<byte>(new(5, 2048, 2048), values));
        Report("convert ./a.npy -o ./b.tif");
        Report("convert ./b.tif -o ./c.npy");
        Assert.True(File.ReadAllBytes(Folder["a.npy"]).AsSpan().SequenceEqual(File.ReadAllBytes(Folder["c.npy"])));
    }

    [Theory]
    [InlineData("yes", 2)]
    [InlineData("no", 3)]
    public void AHeaderOfNumbersCanBeStated(string hasHeader, int rows)
    {
        File.WriteAllText(Folder["a.csv"], "0,1,2\n0.5,7,9\n3,4,1\n");
        Assert.Contains("--header no", Run("convert ./a.csv -o ./a.npy").Error);
        Assert.Equal("", Run($"convert ./a.csv --header {hasHeader} -o ./a.npy --quiet").Error);
        Assert.Equal(new Shape(rows, 3), ArrayFile.Read(Folder["a.npy"]).Shape);
    }

    [Fact]
    public void MriTellsWhatItsReaderAssumedToo()
    {
        string rows = string.Concat(Enumerable.Range(0, 16).Select(row =>
            string.Join(',', Enumerable.Range(0, 16).Select(column => $"{row}.5+{column}j")) + "\n"));
        File.WriteAllText(Folder["k.csv"], $"{string.Join(',', Enumerable.Range(0, 16))}\n{rows}");
        Assert.Contains("taken for a header", Run("mri ./k.csv --iterations 1 -o ./x.npy").Error);
    }

    [Fact]
    public void ReordersAxesWithTheirVoxelSizes()
    {
        ArrayFile.Write(Folder["a.nii"], Block, new() { VoxelSize = [1, 2, 3] });
        Assert.Contains("place in the scanner", Run("convert ./a.nii --transpose 2,0,1 -o ./b.nii").Error);
        var turned = (NdArray<short>)ArrayFile.Read(Folder["b.nii"], out ArrayMetadata metadata);
        Assert.Equal(new Shape(5, 2, 3), turned.Shape);
        Assert.Equal([-7, -2, 3, 8, 13, 18, -6], turned.Values[..7].ToArray());
        Assert.Equal([3, 1, 2], metadata.VoxelSize);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("--keep-sparse", true)]
    public void SparseBecomesDenseUnlessItIsKept(string flag, bool isSparse)
    {
        var matrix = new SparseArray(new(2, 3), [1], [2], [5]);
        Save("a.mtx", matrix);
        Report($"convert ./a.mtx {flag} -o ./b.npz");
        Assert.Equal(isSparse, ArrayFile.Read(Folder["b.npz"]) is SparseArray);
        AssertClose(matrix, ArrayFile.Read(Folder["b.npz"]), 0);
    }

    [Theory]
    [InlineData("mat", 20_000)]
    [InlineData("npz", 1_000_000)]
    [InlineData("mtx", 30_000)]
    public void AMatrixTooLargeToBeDenseStaysSparse(string format, int side)
    {
        Save("a.mtx", new SparseArray(new(side, side), [1], [2], [5]));
        Assert.Contains("kept sparse", Run($"convert ./a.mtx -o ./b.{format}").Error);
        SparseArray kept = Assert.IsType<SparseArray>(ArrayFile.Read(Folder[$"b.{format}"]));
        Assert.Equal((new Shape(side, side), 1, 2, 5), (kept.Shape, kept.Rows[0], kept.Columns[0], kept.Real[0]));
    }

    [Theory]
    [InlineData("png", 1e-9, true)]
    [InlineData("png", 1e-10, false)]
    [InlineData("png", 0.3, false)]
    [InlineData("bmp", 1e-10, false)]
    [InlineData("jpg", 1e-3, true)]
    [InlineData("jpg", 2e-7, true)]
    [InlineData("jpg", 1e-7, false)]
    [InlineData("tif", 1e-10, true)]
    [InlineData("tif", 30, true)]
    public void APixelSizeIsKeptOrLeftOutWithAWarning(string format, double metres, bool isKept)
    {
        double perInch = 0.0254 / metres;
        ArrayFile.Write(Folder["a.tif"], new NdArray<byte>(new(2, 2)), new() { PixelsPerInch = (perInch, perInch) });
        Assert.Equal(!isKept, Run($"convert ./a.tif -o ./b.{format}").Error.Contains("pixel size"));
        ArrayFile.Read(Folder[$"b.{format}"], out ArrayMetadata kept);
        Assert.Equal(isKept ? 1 : 0, (kept.PixelsPerInch?.X ?? 0) / perInch, 1e-5);
    }

    [Theory]
    [InlineData(7, "png", 7, "")]
    [InlineData(4000, "png", 4000, "")]
    [InlineData(99.6, "png", 100, "rounded")]
    [InlineData(0.5, "png", 255, "shows the values 0 to 0.5")]
    [InlineData(4000, "bmp", 255, "BMP shows")]
    [InlineData(double.NaN, "png", 0, "no NaN")]
    [InlineData(0.5, "cfl", 0.5, "")]
    [InlineData(1e-3, "cfl", 1e-3f, "complex64")]
    public void AChangedValueComesWithAWarning(double value, string format, double stored, string warning)
    {
        Save("a.npy", new NdArray<double>(new(1, 2), [0, value]));
        string[] warnings =
        [
            .. Report($"convert ./a.npy -o ./b.{format}").GetProperty("warnings").EnumerateArray()
                .Select(each => each.GetString()),
        ];
        Assert.Equal(stored, ArrayFile.Read(Folder[$"b.{format}"]).ConvertTo<double>().Real[1]);
        Assert.Equal(warning == "" ? 0 : 1, warnings.Length);
        Assert.All(warnings, each => Assert.Contains(warning, each));
    }

    [Theory]
    [InlineData("./a.npy -o ./old.png", "not an array of 2×3×5")]
    [InlineData("./a.npy --transpose 1,0 -o ./old.tif", "names 2 axes")]
    [InlineData("./a.npy --transpose 0,0,1 -o ./old.tif", "each axis once")]
    [InlineData("./huge.mtx -o ./old.tif", "Give --keep-sparse")]
    [InlineData("./huge.mtx -o ./old.h5", "Give --keep-sparse")]
    [InlineData("./huge.mtx --keep-sparse -o ./old.tif", "Only .npz")]
    public void ARefusalLeavesTheOldFileAndNoOther(string arguments, string cause)
    {
        Save("a.npy", Block);
        Save("huge.mtx", new SparseArray(new(20_000, 20_000), [1], [2], [5]));
        string output = Words(arguments)[^1];
        File.WriteAllText(output, "old");
        Ending ending = Run($"convert {arguments}");
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal("old", File.ReadAllText(output));
        Assert.Equal(3, Directory.GetFiles(Path.GetDirectoryName(output)).Length);
    }
}
