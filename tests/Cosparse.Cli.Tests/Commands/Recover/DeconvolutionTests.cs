using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;
using static System.StringComparison;

namespace Cosparse.Cli.Tests;

public sealed class DeconvolutionTests : ToolTest
{
    private static readonly NdArray<double> Kernel = Signals.Of(new(3, 4), i => (1 + (i * i % 7)) / 34.0);

    [Theory]
    [InlineData(Boundary.Periodic)]
    [InlineData(Boundary.Mirror)]
    [InlineData(Boundary.Zero)]
    public void EachBoundaryUndoesItsOwnBlur(Boundary boundary)
    {
        Save("k.npy", Kernel);
        Save("y.npy", Convolution.Of<double>(Signals.Box.Shape, Kernel, boundary).Apply(Signals.Box));

        AssertClose(Signals.Box, Recover($"./y.npy --psf ./k.npy --boundary {$"{boundary}".ToLowerInvariant()}"), 1e-8);
    }

    [Fact]
    public void ByDefaultTheSceneGoesOnAndAPeriodicBoundaryIsWarnedOf()
    {
        // Stripes, of which the frame sees rows 1 to 15 and columns 1 to 21.
        NdArray<double> scene =
            Signals.Of(new(17, 24), i => i % 24 < 1 ? 120 : i % 24 < 9 ? 100 : i % 24 < 16 ? 90 : 10);
        Save("k.npy", Kernel);
        Save("y.npy", Convolution.Of<double>(scene.Shape, Kernel, Boundary.Valid).Apply(scene));
        NdArray<double> truth = Signals.Of(new(15, 21), i => scene[1 + (i / 21), 1 + (i % 21)]);

        AssertClose(truth, Recover("./y.npy --psf ./k.npy --noise 0"), 1e-6);
        Assert.Contains(
            "did not wrap around", Run("recover ./y.npy --psf ./k.npy --boundary periodic -o ./x.npy").Error, Ordinal);
    }

    [Theory]
    [InlineData("gaussian:0.6", 0.6, 0.6, 0.6)]
    [InlineData("gaussian:0.7,0,0.5", 0.7, 0.0, 0.5)]
    public void AGaussianBlursAVolumeAlongEachAxis(string psf, params double[] deviations)
    {
        NdArray<double> truth = Signals.Of(new(8, 7, 9), i => i / 63 > 3 && i % 9 > 4 ? 5 : 1), blurred = truth;
        foreach (int axis in Enumerable.Range(0, 3).Where(axis => deviations[axis] > 0))
        {
            int reach = (int)Math.Round(4 * deviations[axis]);
            NdArray<double> bell = Signals.Of(
                new((2 * reach) + 1), i => Math.Exp(-Math.Pow((i - reach) / deviations[axis], 2) / 2));
            LinearOperator<double> blur = Convolution.Of<double>(truth.Shape, bell, Boundary.Periodic, [axis]);
            blurred = (1 / bell.Values.ToArray().Sum() * blur).Apply(blurred);
        }

        Save("y.npy", blurred);

        AssertClose(truth, Recover($"./y.npy --psf {psf} --boundary periodic --noise 0"), 1e-8);
    }

    [Fact]
    public void ColoursAreRecoveredOneByOneUnderAPictureOfTheKernel()
    {
        NdArray<double> truth = Signals.Of(new(15, 21, 3), i => Signals.Box.Values[i / 3] + (10 * (i % 3)));
        Save("k.png", Signals.Map(Kernel, value => Math.Round(340 * value)).ConvertTo<byte>());
        NdArray<double> unit = Signals.Map(Kernel, value => value / Kernel.Values.ToArray().Sum());
        Save("y.npy", Convolution.Of<double>(truth.Shape, unit, Boundary.Mirror, [0, 1]).Apply(truth));

        AssertClose(truth, Recover("./y.npy --psf ./k.png --noise 0"), 1e-6);
    }

    [Fact]
    public void ArraysOfTheShapeOfXKeepItUnderTheOpenBoundary()
    {
        NdArray<double> column = Signals.Steps.Reshape(new(40, 1)), kernel = NdArray.Of(new[,] { { 0.2, 0.7, 0.1 } });
        Save("k.npy", kernel);
        Save("x0.npy", column);
        Save("all.npy", Signals.Map(column, _ => 1));
        Save("y.npy", Signals.Noisy(
            Convolution.Of<double>(column.Shape, kernel, Boundary.Mirror, [1, 0]).Apply(column), 0.01));

        NdArray x = Recover(
            "./y.npy --psf ./k.npy --noise 0.01 --start ./x0.npy --support ./all.npy " +
            "--variance ./v.npy --precision single");

        Assert.InRange(new Quality(x, column).RelativeError, 0, 0.02);
        Assert.Equal((column.Shape, typeof(float)), (ArrayFile.Read(Folder["v.npy"]).Shape, x.ElementType));
    }

    [Theory]
    [InlineData("--psf ./cube.npy", "more axes than the data")]
    [InlineData("--psf ./zero.npy", "zero everywhere")]
    [InlineData("--psf gaussian", "gaussian:1.5")]
    [InlineData("--psf gaussian:-1", "zero or more")]
    [InlineData("--psf gaussian:1,1,1", "one for each axis of 15×21")]
    [InlineData("--psf gaussian:1 --matrix ./y.npy", "only one of")]
    [InlineData("--psf gaussian:1 --fourier-mask ./y.npy", "only one of")]
    [InlineData("--psf gaussian:1 --boundary wrap", "periodic")]
    [InlineData("--boundary zero", "needs --psf")]
    public void NonsenseIsRefused(string options, string cause)
    {
        Save("y.npy", Signals.Box);
        Save("cube.npy", Signals.Of(new(2, 2, 2), _ => 1));
        Save("zero.npy", Signals.Of(new(3), _ => 0));

        Ending ending = Run($"recover ./y.npy {options} -o ./x.npy");

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error, Ordinal);
    }
}
