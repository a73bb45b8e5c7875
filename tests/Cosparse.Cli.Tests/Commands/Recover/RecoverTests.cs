using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class RecoverTests : ToolTest
{
    [Theory]
    [InlineData("")]
    [InlineData("--solver gap")]
    [InlineData("--solver l1")]
    [InlineData("--solver l1 --anisotropic --noise 0")]
    [InlineData("--cosparsity 37")]
    [InlineData("--bounds -1:1")]
    [InlineData("--bounds -inf:")]
    [InlineData("--bounds=:1")]
    [InlineData("--analysis diff --analysis ./omega.npz")]
    public void RecoversStepsFromHalfAsManyMeasurements(string options)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps);
        Save("omega.npz", Signals.Differences(40));
        AssertClose(Signals.Steps, Recover($"./y.npy --matrix ./m.npy {options}"), 1e-6);
    }

    [Theory]
    [InlineData("x.mat")]
    [InlineData("x.npz")]
    [InlineData("x.h5")]
    public void CountsAreNotRoundedInAFileOfArrays(string output)
    {
        Save("y.npy", NdArray.Of<long>([0, 1, 0, 0, 2, 1, 1, 2]));
        NdArray unrounded = Recover("./y.npy --weight 1");
        Assert.Equal(
            unrounded.ConvertTo<double>().Values.ToArray(),
            Recover("./y.npy --weight 1", output).ConvertTo<double>().Values.ToArray());
    }

    [Fact]
    public void AModelTakesItsPassesFromTheIterations()
    {
        Save("y.npy", Signals.Gaussian(16, 16));
        JsonElement report = Report("recover ./y.npy --model cascade --noise 1 --iterations 2 -o ./x.npy");
        Assert.Equal(2, report.GetProperty("iterations").GetInt32());
    }

    [Theory]
    [InlineData("cascade")]
    [InlineData("goal")]
    public void AModelAloneDenoisesTheSlicesOfAVolume(string model)
    {
        Save("y.npy", new NdArray<double>(new(3, 12, 12), Signals.Gaussian(36, 12).Values.ToArray()));
        NdArray<double> x = Recover($"./y.npy --model {model} --noise 1", "x.npy").ConvertTo<double>();

        Assert.Equal(new(3, 12, 12), x.Shape);
        Assert.InRange(x.Values.ToArray().Average(value => value * value), 0, 0.5);
    }

    [Theory]
    [InlineData("gap", 1e-9)]
    [InlineData("gap", 1e9)]
    [InlineData("gap", 0)]
    [InlineData("l1", 1e-9)]
    [InlineData("l1", 1e9)]
    [InlineData("l1", 0)]
    [InlineData("auto", 0)]
    public void ScalesWithTheData(string solver, double scale)
    {
        NdArray<double> x = Signals.Map(Signals.Steps, value => scale * value);
        Measure(Signals.Gaussian(20, 40), x);
        AssertClose(x, Recover($"./y.npy --matrix ./m.npy --solver {solver}"), 1e-6);
    }

    [Theory]
    [InlineData("gap")]
    [InlineData("l1")]
    public void TakesRepeatedRowsAndMoreMeasurementsThanUnknowns(string solver)
    {
        NdArray<double> rows = Signals.Gaussian(20, 40);
        Save("omega.mat", Signals.Differences(40, repeats: 2));
        NdArray[] matrices = [Signals.Of(new(60, 40), i => rows.Values[i % 800]), Signals.Gaussian(55, 40)];
        foreach (NdArray matrix in matrices)
        {
            Measure(matrix, Signals.Steps);
            NdArray x = Recover($"./y.npy --matrix ./m.npy --analysis ./omega.mat --solver {solver}");
            AssertClose(Signals.Steps, x, 1e-6);
        }
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(1, 20)]
    public void TakesARowOrAColumnForAVectorAndAComplexMatrix(int rows, int columns)
    {
        NdArray<double> matrix = Signals.Gaussian(20, 40, isComplex: true);
        Save("m.mat", matrix);
        Save("y.mat", Signals.Times(matrix, Signals.Steps).Reshape(new(rows, columns)));
        AssertClose(Signals.Steps, Recover("./y.mat:x --matrix ./m.mat", "x.mat"), 1e-6);
    }

    [Theory]
    [InlineData("diff")]
    [InlineData("diff4")]
    public void GivesTheUnknownTheShapeAskedFor(string analysis)
    {
        Measure(Signals.Gaussian(160, Signals.Box.Shape.Count), Signals.Box);
        NdArray x = Recover($"./y.npy --matrix ./m.npy --shape 15x21 --analysis {analysis}");
        Assert.Equal(Signals.Box.Shape, x.Shape);
        AssertClose(Signals.Box, x, 1e-6);
    }

    [Fact]
    public void RecoversASparseSignalInSinglePrecision()
    {
        NdArray<double> spikes = Signals.Of(new(40), i => i % 17 == 3 ? i : 0);
        Measure(Signals.Gaussian(20, 40), spikes);
        NdArray x = Recover("./y.npy --matrix ./m.npy --analysis identity --precision single");
        AssertClose(spikes, Assert.IsType<NdArray<float>>(x), 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TakesAFourierMaskAsAnyKindOfPng(int channels)
    {
        NdArray<bool> mask = SamplingMask.VariableDensity(Signals.Box.Shape, acceleration: 2, centerSize: 3);
        NdArray<double> spectrum = Signals.Spectrum(Signals.Box);
        int count = mask.Shape.Count, painted = channels < 3 ? 0 : 1;
        Save("k.npy", Signals.Of(mask.Shape, i => mask.Values[i % count] ? spectrum.Values[i] : 0, isComplex: true));
        double Level(int pixel, int channel) =>
            channels % 2 == 0 && channel == channels - 1 ? 255 : channel == painted && mask.Values[pixel] ? 90 : 0;
        Save("mask.png", Signals.Of(new(15, 21, channels), i => Level(i / channels, i % channels)).ConvertTo<byte>());

        NdArray x = Recover("./k.npy --fourier-mask ./mask.png --real");
        Assert.False(x.IsComplex);
        AssertClose(Signals.Box, x, 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--noise 10")]
    [InlineData("--weight 12")]
    public void DenoisesWhenThereIsNoMeasurementOperator(string options)
    {
        NdArray<double> noisy = Signals.Noisy(Signals.Box, 10);
        Save("y.npy", noisy);
        AssertClose(Signals.Box, Recover($"./y.npy {options}"), 0.7 * new Quality(noisy, Signals.Box).RelativeError);
    }

    [Fact]
    public void KeepsAPicturesDepthColoursAndAlpha()
    {
        NdArray<double> alpha = Signals.Of(Signals.Box.Shape, i => i * 199 % 65536);
        NdArray<double> clean = Pictures.Join(
            [.. Enumerable.Range(1, 3).Select(i => Signals.Map(Signals.Box, value => i * value * 9)), alpha]);
        Save("y.png", Pictures.Join([.. Pictures.Split(Signals.Noisy(clean, 50))[..3], alpha]).ConvertTo<ushort>());

        var picture = Assert.IsType<NdArray<ushort>>(Recover("./y.png --weight 60", "x.png"));
        NdArray<double>[] channels = Pictures.Split(picture);
        AssertClose(alpha, channels[3], 0);
        Assert.All([0, 1, 2], i => AssertClose(Pictures.Split(clean)[i], channels[i], 0.03));
    }

    [Theory]
    [InlineData(1, 40, 200, "")]
    [InlineData(1.3, 52, 255, "clips")]
    [InlineData(0.005, 51, 255, "shows the values 0 to 1 as 0 to 255")]
    [InlineData(-1, 255, 0, "shows the values -200 to -40 as 0 to 255")]
    public void ScalesAPngOnlyWhenTheValuesDoNotSuitIt(double scale, int ground, int box, string warning)
    {
        Save("y.npy", Signals.Map(Signals.Box, value => scale * value));
        Ending ending = Run("recover ./y.npy --noise 0 -o ./x.png --quiet");
        Assert.Equal(warning == "", ending.Error == "");
        Assert.Contains(warning, ending.Error);
        AssertClose(Signals.Map(Signals.Box, value => value == 40 ? ground : box), ArrayFile.Read(Folder["x.png"]), 0);
    }

    [Fact]
    public void SaysWhenTheAnswerIsNotUnique()
    {
        // Rows that sum to zero are as blind to a constant as differences are.
        NdArray<double> rows = Signals.Gaussian(20, 40);
        Measure(Signals.Of(rows.Shape, i => rows.Values[i] - rows.Values[i ^ 1]), Signals.Steps);
        Ending ending = Run("recover ./y.npy --matrix ./m.npy -o ./x.npy");
        Assert.Equal(0, ending.Code);
        Assert.Contains("not unique", ending.Error);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(8, false)]
    public void SaysWhenAMaskLooksUnshifted(int sampled, bool warns)
    {
        Save("mask.npy", Signals.Of(new(16), i => i == sampled || i == 1 ? 1 : 0));
        Save("y.npy", Signals.Of(new(16), i => i == sampled ? 1 : 0));
        Ending ending = Run("recover ./y.npy --fourier-mask ./mask.npy -o ./x.npy");
        Assert.Equal((0, warns), (ending.Code, ending.Error.Contains("fftshift", StringComparison.Ordinal)));
    }

    [Fact]
    public void ALooserToleranceTakesFewerIterations()
    {
        Save("y.npy", Signals.Noisy(Signals.Steps, 0.1));
        int Iterations(string tolerance) =>
            Report($"recover ./y.npy --weight 1 --tolerance {tolerance} -o ./x.npy").GetProperty("iterations")
                .GetInt32();
        Assert.True(Iterations("1e-3") < Iterations("1e-9"));
    }

    [Fact]
    public void SaysWhenItStopsUnconverged()
    {
        Measure(Signals.Gaussian(20, 40), Signals.Noisy(Signals.Steps, 1));
        JsonElement report = Report("recover ./y.npy --matrix ./m.npy --solver gap --noise 0 -o ./x.npy");
        Assert.False(report.GetProperty("converged").GetBoolean());
        Assert.NotEqual(0, report.GetProperty("warnings").GetArrayLength());
    }

    [Fact]
    public void SaysWhenTheSolverIgnoresAnOption()
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps);
        Ending ending = Run("recover ./y.npy --matrix ./m.npy --solver gap --weight 1 -o ./x.npy");
        Assert.Contains("gap ignores --weight", ending.Error);
    }

    [Fact]
    public void SolvesTheIcdeAuthorsProblem()
    {
        File.Copy(PublicData.PathOf("dense/icde-demo.mat"), Folder["p.mat"]);
        NdArray x = Recover("./p.mat:y --matrix ./p.mat:M --analysis ./p.mat:Omega --solver gap");
        AssertClose(ArrayFile.Read(Folder["p.mat:x0"]), x, 1e-6);
    }

    private void Measure(NdArray matrix, NdArray x)
    {
        Save("m.npy", matrix);
        Save("y.npy", Signals.Times(matrix, x));
    }
}
