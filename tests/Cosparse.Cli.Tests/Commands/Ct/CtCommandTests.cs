using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class CtCommandTests : ToolTest
{
    private const string Quick = "--solver fbp --center 22";

    public CtCommandTests()
    {
        foreach (string name in (string[])["skimage.npz", "shell.npz", "projections.h5", "sinograms.h5"])
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Ct", name), Folder[name]);
        }

        Save("y.npy", Read("skimage.npz:sinogram"));
    }

    [Fact]
    public void BackProjectionIsThatOfScikitImage() =>
        AssertClose(Read("skimage.npz:iradon"), Slices("./y.npy --solver fbp --center 20"), 1e-4);

    [Fact]
    public void AThinShellIsNotTakenForDefectsThatMoveTheCentre() =>
        Assert.Equal(32, Parameter(Report("ct ./shell.npz --solver fbp -o ./x.npy"), "center"), 0.05);

    [Fact]
    public void ASinogramNeedsNoOption()
    {
        JsonElement report = Report("ct ./y.npy -o ./x.tif --plot ./x.svg");

        Assert.Equal("tv", report.GetProperty("solver").GetString());
        Assert.True(report.GetProperty("converged").GetBoolean());
        Assert.Equal(20, Parameter(report, "center"), 0.2);
        Assert.Empty(report.GetProperty("warnings").EnumerateArray());
        AssertClose(Read("skimage.npz:picture"), Read("x.tif"), 0.15);
        Assert.NotEmpty(BytesOf("x.svg"));
    }

    [Fact]
    public void DataExchangeGivesASliceForEachRow()
    {
        JsonElement report = Report("ct ./projections.h5 -o ./x.npy");
        NdArray<double> volume = Read("x.npy").ConvertTo<double>();

        Assert.Equal(22, Parameter(report, "center"), 0.2);
        Assert.Equal(new Shape(3, 40, 40), volume.Shape);
        for (int row = 0; row < 3; row++)
        {
            double[] slice = [.. volume.Values.Slice(row * 1600, 1600).ToArray().Select(value => value / (row + 1))];
            AssertClose(Read("skimage.npz:picture"), new NdArray<double>(new(40, 40), slice), 0.18);
        }
    }

    [Fact]
    public void TheLibraryWritesTheSameFile()
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        JsonElement report = Report("ct ./projections.h5 --rows 2,0 --views 0:20 -o ./tool.tif");

        using var scan = ScanFile.Open(Folder["projections.h5"]);
        var volume = CtVolume.Calibrate(scan, null, [2, 0], [.. Enumerable.Range(0, 20)], null, cancellation);
        using var writer = new VolumeWriter(Folder["library.tif"], volume.Count);
        volume.Run(slice => writer.Add(slice.Picture), null, cancellation);
        writer.Commit();

        Assert.Equal(BytesOf("tool.tif"), BytesOf("library.tif"));
        Assert.Equal((Parameter(report, "center"), Parameter(report, "weight")), (volume.Center, volume.Weight));
    }

    [Fact]
    public void EveryLayoutGivesTheSameSlices()
    {
        NdArray expected = Slices($"./projections.h5 {Quick}");
        Save("counts.tif", Read("projections.h5:/exchange/data"));
        Save("white.tif", Read("projections.h5:/exchange/data_white"));

        AssertClose(expected, Slices($"./sinograms.h5 {Quick}"), 1e-5);
        AssertClose(
            expected, Slices($"./counts.tif --white ./white.tif --dark 100 --angles 172.5:-7.5:24 {Quick}"), 1e-5);
    }

    [Fact]
    public void RowsComeInTheOrderGiven()
    {
        float[] all = Slices($"./projections.h5 {Quick}").ConvertTo<float>().Values.ToArray();
        float[] expected = [.. all[3200..], .. all[..1600]];

        Assert.Equal(expected, Slices($"./projections.h5 {Quick} --rows 2,0").ConvertTo<float>().Values);
    }

    [Fact]
    public void ATransposedSinogramTakesItsAxes()
    {
        Save("t.npy", Axes.Permute(Read("y.npy"), [1, 0]));

        AssertClose(Slices($"./y.npy {Quick}"), Slices($"./t.npy --axes bins,views {Quick}"), 0);
        Assert.Contains("--axes bins,views", Warnings("./t.npy"), StringComparison.Ordinal);
        Assert.Contains("--axes views,bins", Warnings("./y.npy --axes bins,views"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--rows 1")]
    [InlineData("--views :25")]
    public void AFullTurnIsFoundPastARowOfAir(string part)
    {
        double[] stack = [.. new double[40 * 48], .. Discs.Sinogram(48, Discs.Angles(360, 40), 22).Values];
        Save("stack.npy", new NdArray<double>(new(2, 40, 48), stack));
        string scan = $"./stack.npy {Quick} {part}";

        AssertClose(Slices($"{scan} --angles 0:360:40"), Slices(scan), 0);
        Assert.Contains("taken as a full turn", Run($"ct {scan} -o ./x.npy").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AVolumeWarnsOfViewsThatDoNotFitTheirAngles()
    {
        double[] row = Discs.Sinogram(48, Discs.Angles(180, 60)).Values.ToArray();
        Save("stack.npy", new NdArray<double>(new(2, 60, 48), [.. row, .. row]));

        Assert.Contains("do not fit the angles", Warnings("./stack.npy --angles 0:360:60"), StringComparison.Ordinal);
        Assert.DoesNotContain("do not fit", Warnings("./stack.npy --angles 0:180:60"), StringComparison.Ordinal);
    }

    [Fact]
    public void RadiansGetAWarning()
    {
        Ending ending = Run($"ct ./y.npy --angles 0:3.1416:24 {Quick} -o ./x.npy");

        Assert.Equal(0, ending.Code);
        Assert.Contains("radians", ending.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("./y.npy --angles 0:180:25", "25 angles for 24 views")]
    [InlineData("./y.npy --angles 0:180:40", "--axes bins,views")]
    [InlineData("./y.npy --angles 0:180", "START:STOP:COUNT")]
    [InlineData("./y.npy --angles ./y.npy", "one row or column")]
    [InlineData("./y.npy --center 40", "from bin 0 to 39")]
    [InlineData("./y.npy --fan 10", "at least 30")]
    [InlineData("./y.npy --size 9000", "1 to 8192")]
    [InlineData("./y.npy --solver fbp --weight 1", "takes no --weight")]
    [InlineData("./y.npy --solver art", "fbp")]
    [InlineData("./y.npy --dark 3", "needs --white")]
    [InlineData("./y.npy --white 1 --dark 2", "Fewer than 2 views")]
    [InlineData("./y.npy --views 3", "at least 2 views")]
    [InlineData("./y.npy --axes rows,views,bins", "does not suit")]
    [InlineData("./projections.h5 --rows 3", "rows 0 to 2")]
    [InlineData("./projections.h5 --white ./y.npy", "does not suit")]
    [InlineData("./cube.npy", "--axes views,rows,bins or --axes rows,views,bins")]
    [InlineData("./line.npy", "views × bins")]
    [InlineData("./complex.npy", "must be real")]
    public void BadInputNamesItsCauseAndKeepsTheOldOutput(string arguments, string cause)
    {
        Save("cube.npy", new NdArray<float>(new Shape(12, 12, 12)));
        Save("line.npy", new NdArray<float>(new Shape(12)));
        Save("complex.npy", new NdArray<float>(new(12, 12), new float[288], true));
        File.WriteAllText(Folder["x.npy"], "old");

        Ending ending = Run($"ct {arguments} -o ./x.npy");

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error, StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(Folder["x.npy"]));
    }

    [Fact]
    public void APictureHoldsOneSlice()
    {
        Assert.Contains("--rows", Run($"ct ./projections.h5 {Quick} -o ./x.png").Error, StringComparison.Ordinal);
        Report($"ct ./projections.h5 {Quick} --rows 1 -o ./x.png");
        Assert.Equal(new Shape(40, 40), Read("x.png").Shape);
    }

    [Fact]
    public void ATiltedAxisIsFollowedPastRowsOfAir()
    {
        const int Rows = 12, Side = 48;
        double[] angles = Discs.Angles(180, 20), stack = new double[Rows * 20 * Side];
        for (int row = 3; row < Rows; row++)
        {
            Discs.Sinogram(Side, angles, 21 + (0.4 * row)).Values.CopyTo(stack.AsSpan(row * 20 * Side));
        }

        Save("stack.npy", new NdArray<double>(new(Rows, 20, Side), stack));
        JsonElement report = Report("ct ./stack.npy --angles 0:180:20 --solver fbp -o ./x.nii");

        Assert.Equal(0.4, Parameter(report, "tilt"), 0.04);
        Assert.Equal(23.2, Parameter(report, "center"), 0.2);
        Assert.Equal(new Shape(Side, Side, Rows), Read("x.nii").Shape);
    }

    [Fact]
    public void TheToothComesFrom31Views()
    {
        File.Copy(PublicData.PathOf("ct/tooth.h5"), Folder["tooth.h5"]);
        const string Row = "./tooth.h5 --rows 0 --size 352";
        NdArray reference = Slices($"{Row} --solver fbp --center 296");
        NdArray linear = Slices($"{Row} --solver fbp --center 296 --views ::6");
        JsonElement report = Report($"ct {Row} --views ::6 -o ./x.npy");

        Assert.Equal(296, Parameter(report, "center"), 0.5);
        Assert.True(report.GetProperty("converged").GetBoolean());
        AssertClose(reference, Read("x.npy"), new Quality(linear, reference).RelativeError / 2.5);
    }

    private static double Parameter(JsonElement report, string name) =>
        report.GetProperty("parameters").GetProperty(name).GetDouble();

    private string Warnings(string arguments) => Run($"ct {arguments} --solver fbp -o ./x.npy").Error;

    private NdArray Read(string source) => ArrayFile.Read(Folder[source]);

    private NdArray Slices(string arguments)
    {
        Report($"ct {arguments} -o ./x.npy");
        return Read("x.npy");
    }
}
