using System.Numerics;
using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;
using static Cosparse.Tests.SimulatedScan;

namespace Cosparse.Cli.Tests;

public sealed class MriCommandTests : ToolTest
{
    private static readonly SimulatedScan Scan = new(4, 36, 32);
    private static readonly NdArray<double> Half = Scan.KSpace(Alternate, 0.005);
    private static readonly NdArray<double> Image = ImageOf(Half, new()).ConvertTo<double>();

    public MriCommandTests()
    {
        Save("k.npy", Half);
        Save("stack.npy", Stack(Half, 1, 0, 3));
        Save("bare.npy", Scan.KSpace((_, across) => across % 2 == 0));
        Save("spokes.npy", Arms(9, 20, 0));
    }

    [Theory]
    [InlineData("a.npy", new[] { 0, 1, 2 }, 0)]
    [InlineData("a.npy", new[] { 1, 0, 2 }, 1)]
    [InlineData("a.mat", new[] { 1, 2, 0 }, 2)]
    [InlineData("a.h5", new[] { 1, 2, 0 }, 2)]
    public void FindsTheCoilAxisAndSaysWhichItTook(string name, int[] order, int axis)
    {
        Save(name, Axes.Permute(Half, order));
        Assert.Equal(axis, Report($"mri ./{name} -o ./x.npy").GetProperty("coilAxis").GetInt32());
        AssertClose(Image, Read("x.npy"), 0);
        Assert.Contains($"axis {axis} has the 4 coils", Run($"mri ./{name} -o ./x.npy").Error);
    }

    [Theory]
    [InlineData(new[] { 1, 2, 3, 0 }, "")]
    [InlineData(new[] { 0, 1, 2, 3 }, "--axes parts,coils,k,k")]
    public void RealAndImaginaryPartsMayHaveAnAxis(int[] order, string option)
    {
        Save("a.npy", Axes.Permute(new NdArray<double>(new(2, 4, 36, 32), Half.Values.ToArray()), order));
        Report($"mri ./a.npy {option} -o ./x.npy");
        AssertClose(Image, Read("x.npy"), 0);
    }

    [Fact]
    public void SlicesKeepTheirOrderAndAnEmptyOneIsZero()
    {
        JsonElement report = Report("mri ./stack.npy --axes slices,coils,k,k -o ./x.npy");
        Assert.InRange(Error(Read("x.npy"), Stack(Image, 1, 0, 3)), 0, 1e-3);
        Assert.StartsWith("Slice 1: Nothing was sampled", report.GetProperty("warnings")[0].GetString());

        Report("mri ./stack.npy --axes slices,coils,k,k --slices 2,0 -o ./x.npy");
        Assert.InRange(Error(Read("x.npy"), Stack(Image, 3, 1)), 0, 1e-3);
    }

    [Fact]
    public void AVolumeInBartsOrderKeepsThatOrder()
    {
        // An object that is confined to one place along the readout, whose transform is then one wave.
        Save("a.cfl", Of(new(4, 36, 32, 4), i => Half.At((i % 4 * 36 * 32) + (i / 4 % (36 * 32)))
            * Complex.Pow(-Complex.ImaginaryOne, i / Half.Shape.Count) / 2));
        Report("mri ./a.cfl -o ./x.cfl");
        Assert.InRange(Error(Read("x.cfl"), Stack(Image, 0, 0, 0, 1)), 0, 1e-3);
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(1, 2, 0)]
    public void TakesMapsWithTheCoilsFirstOrLast(params int[] order)
    {
        Save("maps.npy", Axes.Permute(Scan.Maps, order));
        Report("mri ./bare.npy --maps ./maps.npy -o ./x.npy");
        AssertClose(ImageOf(Read("bare.npy"), new() { Maps = Scan.Maps }), Read("x.npy"), 0);
    }

    [Theory]
    [InlineData("--weight 0.01 --coils 3", "fista")]
    [InlineData("--analysis undecimated:db1 --weight 0.002", "l1")]
    [InlineData("--model cascade --weight 0.01", "fista+cascade")]
    [InlineData("--solver l1 --weight 0.002", "l1")]
    public void TakesTheOptionsOfRecover(string options, string solver)
    {
        JsonElement report = Report($"mri ./k.npy {options} -o ./x.npy");
        Assert.Equal(solver, report.GetProperty("solver").GetString());
        Assert.Contains($"--weight {report.GetProperty("parameters").GetProperty("weight").GetDouble():G6}", options);
        Assert.InRange(Error(Read("x.npy"), Scan.Truth), 0, 0.05);
    }

    [Fact]
    public void APictureHoldsMagnitudesUpToWhite()
    {
        Report("mri ./k.npy -o ./x.png --plot ./plot.svg");
        double white = Enumerable.Range(0, Image.Shape.Count).Max(i => Image.At(i).Magnitude);
        Assert.InRange(Error(Read("x.png"), Of(Image.Shape, i => Image.At(i) * 255 / white)), 0, 0.01);
        Assert.Contains("<svg", File.ReadAllText(Folder["plot.svg"]));
    }

    [Theory]
    [InlineData("./bare.npy", "bare.npy: There is no calibration region", "--maps")]
    [InlineData("./stack.npy", "stack.npy: It is not plain", "--axes coils,slices,k,k or --axes slices,coils,k,k")]
    [InlineData("./k.npy --trajectory ./spokes.npy", "9×20 samples", "4×36×32")]
    [InlineData("./k.npy --trajectory ./k.npy:none", "k.npy", "none")]
    [InlineData("./k.npy --axes k,k", "'k,k'", "slices, coils, k, readout")]
    [InlineData("./k.npy --axes coils,coils,k", "k.npy: ", "k twice")]
    [InlineData("./k.npy --axes parts,k,k", "k.npy: ", "size 2")]
    [InlineData("./k.npy --maps ./spokes.npy", "spokes.npy: ", "4 coils × 36×32")]
    [InlineData("./k.npy --noise-samples ./spokes.npy", "spokes.npy: ", "4 coils")]
    [InlineData("./k.npy --slices 1", "--slices 1", "0 to 0")]
    [InlineData("./k.npy --size 99x4", "k.npy: ", "36×32")]
    [InlineData("./k.npy --sets 3", "--sets", "1, 2")]
    [InlineData("./k.npy --model goal --solver l1", "l1 cannot serve the prior goal", "lbfgs")]
    [InlineData("./stack.npy --axes slices,coils,k,k", "x.png: ", "--slices")]
    public void RefusesWithTheCauseAndTheChoices(string arguments, string cause, string choices)
    {
        File.WriteAllText(Folder["x.png"], "old");
        string[] before = Folder.Contents;
        Ending ending = Run($"mri {arguments} -o ./x.png");
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Contains(choices, ending.Error);
        Assert.Equal("old", File.ReadAllText(Folder["x.png"]));
        Assert.Equal(before, Folder.Contents);
    }

    [Theory]
    [InlineData("picture.png", true)]
    [InlineData("magnitudes.npy", true)]
    [InlineData("k.npy", false)]
    public void ValuesWithoutPhaseGetAWarning(string name, bool warns)
    {
        Report("mri ./k.npy -o ./picture.png");
        Save("magnitudes.npy", Of(Half.Shape, i => Half.At(i).Magnitude));
        Assert.Equal(warns, Run($"mri ./{name} -o ./x.npy").Error.Contains("like a picture"));
    }

    [Fact]
    public void AFailingSliceLeavesNoFile()
    {
        NdArray<double> bare = Read("bare.npy");
        int count = bare.Shape.Count;
        Save("stack.npy", Of(new(2, 4, 36, 32), i => (i < count ? Half : bare).At(i % count)));
        string[] before = Folder.Contents;
        Assert.Contains("slice 1: There is no", Run("mri ./stack.npy --axes slices,coils,k,k -o ./x.nii").Error);
        Assert.Equal(before, Folder.Contents);
    }

    [Fact]
    public void TheRealBrainFromAQuarterOfItsSamplesIsNearTheFullScan()
    {
        File.Copy(PublicData.PathOf("mri/brain-8coil-2x2.cfl"), Folder["a.cfl"]);
        File.Copy(PublicData.PathOf("mri/brain-8coil-2x2.hdr"), Folder["a.hdr"]);
        Report("mri ./a.cfl -o ./x.npy");
        using var scan = KSpaceFile.Open(PublicData.PathOf("mri/brain-8coil-full.cfl"));
        NdArray full = ImageOf(scan.Read(0).Samples, new() { Weight = 0 });
        Assert.InRange(Error(Read("x.npy"), full), 0, 0.06);
    }

    private static NdArray<float> ImageOf(NdArray kspace, MriOptions options) =>
        Mri.Reconstruct(kspace, options).Picture;

    private static NdArray<double> Stack(NdArray<double> slice, params double[] gains) => Of(
        new([gains.Length, .. slice.Shape.Sizes]), i => gains[i / slice.Shape.Count] * slice.At(i % slice.Shape.Count));

    private NdArray<double> Read(string name) => ArrayFile.Read(Folder[name]).ConvertTo<double>();
}
