using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>Stacks, volumes, and what a picture keeps when it is restored.</summary>
public sealed class StackTests : ToolTest
{
    private const string Quick = "--model goal --iterations 2";

    [Theory]
    [InlineData("npy", 0, "")]
    [InlineData("tif", 0, "--threads 1")]
    [InlineData("nii", 2, "")]
    [InlineData("mat", 2, "")]
    [InlineData("npy", 1, "--page-axis 1")]
    [InlineData("h5", 2, "--page-axis 2")]
    public void EachPageIsRestoredAsItWouldBeAlone(string format, int axis, string flags)
    {
        NdArray<double> stack = Noisy([.. ((int[])[18, 20])[..axis], 5, .. ((int[])[18, 20])[axis..]]);
        Save($"in.{format}", stack);
        Save("page.npy", Pictures.Slice(stack, axis, 3));
        JsonElement report = Report($"denoise ./in.{format} {Quick} {flags} -o ./out.{format}");
        Assert.Equal(5, report.GetProperty("pages").GetInt32());
        Report($"denoise ./page.npy {Quick} -o ./alone.npy");
        Assert.Equal(stack.Shape, Values($"out.{format}").Shape);
        AssertClose(Values("alone.npy"), Pictures.Slice(Values($"out.{format}"), axis, 3), 0);
    }

    [Fact]
    public void AMaskServesEveryPageOrHasOneForEach()
    {
        NdArray<double> stack = Noisy(2, 18, 20);
        Save("in.npy", stack);
        Save("one.npy", Signals.Of(new(18, 20), i => i == 45 ? 1 : 0));
        Save("each.npy", Signals.Of(stack.Shape, i => i is 45 or 500 ? 1 : 0));
        IEnumerable<int> Filled(string mask)
        {
            Report($"inpaint ./in.npy --mask ./{mask} --sigma 0 {Quick} -o ./out.npy");
            NdArray<double> result = Values("out.npy");
            return Enumerable.Range(0, 720).Where(i => Math.Abs(result.Values[i] - stack.Values[i]) > 1e-3);
        }

        Assert.Equal([45, 405], Filled("one.npy"));
        Assert.Equal([45, 500], Filled("each.npy"));
    }

    [Fact]
    public void AnEnlargedVolumeKeepsItsTypeAndItsExtent()
    {
        ArrayFile.Write(Folder["in.nii"], Noisy(10, 12, 2).ConvertTo<short>(), new() { VoxelSize = [1, 2, 3] });
        Report($"upscale ./in.nii --factor 2 {Quick} -o ./out.nii.gz");
        Report($"upscale ./in.nii --factor 2 {Quick} -o ./out.npy");
        NdArray volume = Assert.IsType<NdArray<short>>(ArrayFile.Read(Folder["out.nii.gz"], out var metadata));
        Assert.Equal(new Shape(20, 24, 2), volume.Shape);
        Assert.Equal([0.5, 1, 3], metadata.VoxelSize);
        AssertClose(Signals.Map(Values("out.npy"), Math.Round), volume, 0);
    }

    [Theory]
    [InlineData($"denoise {Quick}", "tif")]
    [InlineData("recover --solver l1 --weight 3", "png")]
    public void APictureKeepsItsDepthAlphaProfileAndResolution(string command, string format)
    {
        NdArray picture = Noisy(10, 12, 4).ConvertTo<ushort>();
        byte[] profile = [.. new byte[16], .. "RGB "u8, .. new byte[108]];
        ArrayFile.Write(Folder["in.tif"], picture, new() { ColorProfile = profile, PixelsPerInch = (254, 127) });
        Report($"{command} ./in.tif -o ./out.{format}");
        NdArray result = Assert.IsType<NdArray<ushort>>(ArrayFile.Read(Folder[$"out.{format}"], out var metadata));
        AssertClose(Pictures.Split(picture)[3], Pictures.Split(result)[3], 0);
        Assert.Equal(profile, metadata.ColorProfile.ToArray());
        Assert.Equal((254, 127), metadata.PixelsPerInch);
    }

    [Fact]
    public void AFormatWithoutAlphaLeavesItOutAndSaysSo()
    {
        Save("in.png", Noisy(10, 12, 2).ConvertTo<byte>());
        Assert.Contains("no alpha", Run($"denoise ./in.png {Quick} -o ./out.jpg").Error);
        Assert.Equal(new Shape(10, 12), Values("out.jpg").Shape);
    }

    [Fact]
    public void APageOfNaNStaysSo()
    {
        NdArray<double> stack = Noisy(2, 18, 20);
        stack.Values[360..].Fill(double.NaN);
        Save("in.npy", stack);
        Assert.Contains("all missing", Run($"denoise ./in.npy {Quick} -o ./out.npy").Error);
        Assert.Equal(360, Values("out.npy").Values.Count(double.NaN));
    }

    [Fact]
    public void BartsSingleSliceIsOnePicture()
    {
        NdArray<float> picture = Noisy(18, 20).ConvertTo<float>();
        Save("in.cfl", picture.Reshape(new(1, 18, 20)));
        Save("in.npy", picture);
        Report($"denoise ./in.cfl {Quick} -o ./a.npy");
        Report($"denoise ./in.npy {Quick} -o ./b.npy");
        Assert.Equal(Values("b.npy").Values, Values("a.npy").Values);
    }

    [Fact]
    public void TheLibraryWritesTheSameFile()
    {
        ArrayFile.Write(Folder["in.nii"], Noisy(10, 12, 3).ConvertTo<short>(), new() { VoxelSize = [1, 2, 3] });
        Report($"upscale ./in.nii --factor 2 {Quick} -o ./tool.nii");

        using var pages = PageFile.Open(Folder["in.nii"]);
        using VolumeWriter writer = pages.CreateWriter(Folder["library.nii"], factor: 2);
        PictureVolume.Upscale(pages, 2, options: new() { Model = PictureModel.Goal, MaxIterations = 2 })
            .Run(page => writer.Add(page.InInputDepth()), null, TestContext.Current.CancellationToken);
        writer.Commit();

        Assert.Equal(BytesOf("tool.nii"), BytesOf("library.nii"));
    }

    [Fact]
    public void ABlankPageOfIntegersJoinsTheUnroundedOnes()
    {
        NdArray<short> stack = Noisy(2, 18, 20).ConvertTo<short>();
        stack.Values[..360].Fill(-9999);
        Save("in.npy", stack);

        Report($"denoise ./in.npy --missing -9999 {Quick} -o ./out.npy");

        Assert.Equal(360, Values("out.npy").Values.Count(-9999));
    }

    [Fact]
    public void ACheckpointOfVersion1Resumes()
    {
        Save("in.npy", Noisy(2, 18, 20).ConvertTo<float>());
        string line = $"denoise ./in.npy {Quick} -o ./out.npy";
        Report(line);
        NdArray<double> expected = Values("out.npy");
        expected.Values[..360].Fill(7);
        byte[] page = MessageBody.Pack(writer =>
        {
            writer.WriteArray(Signals.Of(new(18, 20), _ => 7).ConvertTo<float>());
            writer.WriteArray(new NdArray<float>(new Shape(0)));
            writer.Write([4, .. "goal"u8, 1, .. new byte[4 + 8], 1, 0, 0, 0, 4, .. "Old."u8, .. new byte[8 + 4 + 1]]);
        });
        byte[] identity = SHA256.HashData(Encoding.UTF8.GetBytes(RunIdentity.Of(Tool.Parse(Words(line)))));
        File.WriteAllBytes(
            Folder["out.npy.checkpoint"],
            [
                .. "cosparse slices checkpoint 1\n"u8, .. identity,
                .. BitConverter.GetBytes(page.Length), .. page, .. SHA256.HashData(page),
            ]);

        JsonElement report = Report(line);

        Assert.Equal(expected.Values, Values("out.npy").Values);
        Assert.Equal("Old.", report.GetProperty("warnings")[0].GetString());
        Assert.False(File.Exists(Folder["out.npy.checkpoint"]));
    }

    [Theory]
    [InlineData("denoise ./in.npy -o ./out.png", "holds one picture")]
    [InlineData("denoise ./in.npy --page-axis 3 -o ./out.npy", "no pages along axis 3")]
    [InlineData("denoise ./blank.npy -o ./out.npy", "No pixel is known")]
    [InlineData($"inpaint ./in.npy --mask ./last.npy {Quick} -o ./out.tif", "page 2, ")]
    public void ARefusalLeavesNoPartOfAnOutput(string line, string cause)
    {
        Save("in.npy", Noisy(2, 18, 20));
        Save("blank.npy", Signals.Of(new(2, 18, 20), _ => double.NaN));
        Save("last.npy", Signals.Of(new(2, 18, 20), i => i / 360));
        Ending ending = Run(line);
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(3, Directory.GetFiles(Path.GetDirectoryName(Folder["in.npy"])).Length);
    }

    [Theory]
    [InlineData(-9999, "--missing -9999")]
    [InlineData(float.MinValue, "")]
    public void APageOfNoDataStaysSoAndSetsNoNoiseLevel(float marker, string options)
    {
        NdArray<float> stack = Noisy(3, 18, 20).ConvertTo<float>();
        stack.Values[360..720].Fill(marker);
        Save("in.npy", stack);

        JsonElement report = Report($"denoise ./in.npy {options} -o ./out.npy");

        Assert.InRange(report.GetProperty("parameters").GetProperty("sigma").GetDouble(), 5, 11);
        Assert.Contains("all missing", Assert.Single(report.GetProperty("warnings").EnumerateArray()).GetString());
        Assert.All(Values("out.npy").Values[360..720].ToArray(), value => Assert.Equal(marker, value));
    }

    private static NdArray<double> Noisy(params int[] sizes)
    {
        double[] draws = new SeededRandom(1).Gaussian<double>(new Shape(sizes).Count);
        return Signals.Of(new(sizes), i => 100 + (0.02 * i) + (8 * draws[i]));
    }

    private NdArray<double> Values(string name) => ArrayFile.Read(Folder[name]).ConvertTo<double>();
}
