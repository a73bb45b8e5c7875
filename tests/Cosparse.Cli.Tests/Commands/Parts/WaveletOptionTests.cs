using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli.Tests;

public sealed class WaveletOptionTests : MatrixToolTest
{
    private static readonly Shape Series = new(128);

    [Theory]
    [InlineData("wavelet:db4", null, "wavelet:db4:1")]
    [InlineData("wavelet:db4:3", 3, "wavelet:db3:3")]
    public void OnlyTheNamedBasisRecoversASignalThatIsSparseInIt(string name, int? levels, string other)
    {
        NdArray<double> truth = Wavelets.Orthogonal<double>(Series, order: 4, levels)
            .ApplyAdjoint(Signals.Of(Series, i => i is 2 or 11 or 21 or 50 or 99 ? 1 + (i % 4) : 0));
        Measure(Signals.Gaussian(48, 128), truth);

        Assert.InRange(ErrorOf($"--analysis {name}", truth), 0, 1e-6);
        Assert.InRange(ErrorOf($"--analysis {other}", truth), 1e-3, 2);
    }

    [Fact]
    public void UndecimatedHaarRecoversAPictureOfOddSize()
    {
        Measure(Signals.Gaussian(200, Signals.Box.Shape.Count), Signals.Box);
        Assert.InRange(ErrorOf("--shape 15x21 --analysis undecimated:db1", Signals.Box), 0, 1e-6);
    }

    [Fact]
    public void ARangeIsTheStackOfItsBasesAndBeatsHaarOnAPiecewiseSmoothSignal()
    {
        NdArray<double> truth = Signals.Of(Series, i => Math.Sin(i / 9.0) + (i is > 40 and < 90 ? 1 : 0));
        Measure(Signals.Gaussian(64, 128), truth);
        string each = string.Concat(Enumerable.Range(1, 8).Select(order => $" --analysis wavelet:db{order}"));
        NdArray stacked = Recover($"{Problem} --weight 0.01{each}");
        double haar = ErrorOf("--weight 0.01 --analysis wavelet:db1", truth);

        Assert.InRange(ErrorOf("--weight 0.01 --analysis wavelet:db1-8", truth), 0, 0.7 * haar);
        AssertClose(stacked, Estimate, 1e-6);
    }

    [Theory]
    [InlineData("wavelet:db9", "from db1 to db8", "wavelet:db4")]
    [InlineData("wavelet", "from db1 to db8", "wavelet:db4")]
    [InlineData("wavelet:db4-2", "from db1 to db8", "wavelet:db1-8")]
    [InlineData("undecimated:db1:0", "from db1 to db8", "undecimated:db1:3")]
    [InlineData("wavelet:db4:9", "from 1 to 6 wavelet levels", "not 9")]
    public void AWaveletThatDoesNotExistIsRefused(string name, string cause, string remedy)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps);
        AssertRefused($"--analysis {name}", cause, remedy);
    }
}
