using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class WaveletTests
{
    public static TheoryData<int[], int> Sizes => new()
    {
        { [1], 1 }, { [2], 1 }, { [3], 2 }, { [127], 7 }, { [5003], 13 }, { [2, 301], 9 }, { [301, 2], 9 },
        { [37, 1, 83], 7 }, { [64, 64], 6 }, { [9, 6, 35], 3 }, { [3, 4, 2, 5], 2 },
    };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void AdjointsInvertAtAnySize(int[] sizes, int levels)
    {
        for (int order = 1; order <= Daubechies.HighestOrder; order++)
        {
            AssertParseval(Wavelets.Orthogonal<double>(new(sizes), order, levels));
            AssertParseval(Wavelets.Undecimated<double>(new(sizes), order, levels, coarse: true));
        }
    }

    [Fact]
    public void EveryShortLengthIsOrthogonalInBothPrecisions()
    {
        for (int length = 1; length <= 150; length++)
        {
            NdArray<double> x = Gaussian(length, new(3, length));
            LinearOperator<double> transform = Wavelets.Orthogonal<double>(x.Shape, 1 + (length % 8));
            AssertParseval(transform);
            AssertClose(transform.Apply(x), Wavelets.Orthogonal<float>(x.Shape, 1 + (length % 8)).Apply(x), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void AConstantHasNoDetailsAtAnySize(int[] sizes, int levels)
    {
        NdArray<double> constant = new NdArray<double>(new(sizes)).Map(_ => 1);
        double[] coefficients = Wavelets.Orthogonal<double>(constant.Shape, 3, levels).Apply(constant).Values.ToArray();
        NdArray<double> bands = Wavelets.Undecimated<double>(constant.Shape, 3, levels).Apply(constant);

        Assert.Equal(
            sizes.Aggregate(1, (count, size) => count * Blocks.Count(size, 1 << levels)),
            coefficients.Count(value => Math.Abs(value) > 1e-12));
        Assert.InRange(Vectors<double>.MaxAbs(bands.Values), 0, 1e-14);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheDetailBandsAreTheFrameWithoutItsLastBand(int[] sizes, int levels)
    {
        NdArray<double> x = Gaussian(1, new(sizes));
        NdArray<double> all = Wavelets.Undecimated<double>(x.Shape, 2, levels, coarse: true).Apply(x);

        Assert.Equal(all.Values[..^x.Shape.Count], Wavelets.Undecimated<double>(x.Shape, 2, levels).Apply(x).Values);
    }

    [Fact]
    public void UndecimatedBandsShiftWithTheSignal()
    {
        NdArray<double> x = Gaussian(1, new(21, 2500));
        LinearOperator<double> transform = Wavelets.Undecimated<double>(x.Shape, 4, levels: 3);

        AssertClose(Shifted(transform.Apply(x)), transform.Apply(Shifted(x)), 0);

        NdArray<double> Shifted(NdArray<double> array)
        {
            int[] from = Grid.Permutation(array.Shape, (i, size) => x.Shape.Sizes.Contains(size) ? (i + 5) % size : i);
            return new(array.Shape, [.. from.Select(place => array.Values[place])]);
        }
    }

    [Fact]
    public void TheSymbolIsAccurateWhereItIsTiny()
    {
        var wave = new NdArray<double>(new(64), [.. Enumerable.Range(0, 64).Select(i => double.CosPi(i / 32.0))]);
        LinearOperator<double> transform = Wavelets.Undecimated<double>(wave.Shape, 8, levels: 1);
        double gain = Vectors<double>.Norm(transform.Apply(wave).Values) / Vectors<double>.Norm(wave.Values);

        Assert.Equal(0, transform.Gram[0]);
        Assert.InRange(gain * gain, 0, 1e-16);
        Assert.Equal(1, transform.Gram[1] / (gain * gain), 1e-5);
    }

    // Section 2.4.2 of Nam et al.: the cone of influence of one break in a piecewise quadratic.
    [Fact]
    public void OneBreakLeavesThreeDimensions()
    {
        LinearOperator<double> transform = Wavelets.Undecimated<double>(new(128), 3, levels: 4);
        NdArray<double> quadratic = Vector([.. Enumerable.Range(0, 128).Select(i => Math.Pow(i / 128.0, 2))]);
        NdArray<double> bands = transform.Apply(quadratic);
        int[] cosupport = [.. Enumerable.Range(0, 512).Where(row => Math.Abs(bands.Values[row]) < 1e-14)];

        Assert.Equal(new Shape(4, 128), bands.Shape);
        Assert.Equal(3, transform.Rows(cosupport).ToOracle().Svd(false).S.Count(value => value < 1e-10));
    }

    [Theory]
    [InlineData(16, 0, 1, "no db0")]
    [InlineData(16, 9, 1, "no db9")]
    [InlineData(16, 2, 0, "from 1 to 4 wavelet levels, not 0")]
    [InlineData(17, 2, 6, "from 1 to 5 wavelet levels, not 6")]
    [InlineData(0, 2, 1, "empty")]
    public void BadArgumentsAreNamed(int length, int order, int levels, string cause)
    {
        AssertRefused(cause, () => Wavelets.Orthogonal<double>(new(length), order, levels));
        AssertRefused(cause, () => Wavelets.Undecimated<double>(new(length), order, levels));
    }

    [Fact]
    public void TooManyBandsAreRefused() =>
        AssertRefused("billion", () => Wavelets.Undecimated<float>(new(20_000, 20_000), 1));

    private static void AssertRefused(string cause, Func<object> make) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(make).Message, StringComparison.Ordinal);

    private static void AssertParseval(LinearOperator<double> transform)
    {
        NdArray<double> x = Gaussian(1, transform.Domain.Shape);
        AssertClose(x, transform.ApplyAdjoint(transform.Apply(x)), 1e-14);
        Assert.InRange(transform.AdjointError(), 0, 1e-13);
    }
}
