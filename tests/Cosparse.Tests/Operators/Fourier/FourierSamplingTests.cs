using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class FourierSamplingTests
{
    [Theory]
    [InlineData(8, 6, true)]
    [InlineData(7, 10, true)]
    [InlineData(5, 9, false)]
    [InlineData(6, 4, false)]
    [InlineData(1, 11, false)]
    public void SamplesTheCentredUnitaryTransform(int height, int width, bool isComplex)
    {
        NdArray<double> x = Gaussian(1, new(height, width), isComplex),
        mask = Gaussian(2, x.Shape).Map(v => v > -0.5 ? 1 : 0);
        Complex[] expected =
            [.. Enumerable.Range(0, height * width).Where(k => mask.Values[k] != 0).Select(Coefficient)];
        LinearOperator<double> sampling = FourierSampling.Of<double>(mask);

        AssertClose(
            new NdArray<double>(
                new(expected.Length), [.. expected.Select(c => c.Real), .. expected.Select(c => c.Imaginary)], true),
            (isComplex ? sampling : sampling.OnReal()).Apply(x),
            1e-13);

        Complex Coefficient(int k) => Enumerable.Range(0, height * width).Aggregate(Complex.Zero, (sum, i) =>
        {
            double turns = (((k / width) - (height / 2)) * ((i / width) - (height / 2)) / (double)height)
                + (((k % width) - (width / 2)) * ((i % width) - (width / 2)) / (double)width);
            var value = new Complex(x.Real[i], isComplex ? x.Imaginary[i] : 0);
            return sum + (value * Complex.FromPolarCoordinates(1 / Math.Sqrt(height * width), -Math.Tau * turns));
        });
    }

    [Theory]
    [InlineData(256, 12, false, 3032)]
    [InlineData(256, 12, true, 3036)]
    [InlineData(256, 15, true, 3782)]
    [InlineData(512, 14, false, 7111)]
    public void RadialMasksHaveThePapersCounts(int size, int lines, bool symmetric, int samples) =>
        Assert.Equal(samples, SamplingMask.Radial(size, lines, symmetric).Values.Count(true));

    [Fact]
    public void SymmetricRadialMaskOfOddSizeIsItsOwnMirror()
    {
        bool[] mask = SamplingMask.Radial(31, 7).Values.ToArray();
        Assert.Equal(mask, mask.Reverse());
    }

    [Fact]
    public void VariableDensityMeetsItsBudgetAndThinsOutward()
    {
        bool[] mask = SamplingMask.VariableDensity(new(100, 80), 4, centerSize: 10, seed: 3).Values.ToArray();

        Assert.Equal(2000, mask.Count(sampled => sampled));
        Assert.Equal(1, Share(45, 35));
        Assert.True(Share(45, 50) > 2 * Share(0, 0) && Share(0, 0) > 0);
        Assert.NotEqual(mask, SamplingMask.VariableDensity(new(100, 80), 4, centerSize: 10, seed: 4).Values.ToArray());

        double Share(int top, int left) =>
            Enumerable.Range(0, 100).Count(i => mask[((top + (i / 10)) * 80) + left + (i % 10)]) / 100.0;
    }

    [Theory]
    [InlineData(256, 2546)]
    [InlineData(512, 5104)]
    public void PhantomHasThePapersEdges(int size, int edges)
    {
        NdArray<double> differences = FiniteDifferences.Of<double>(new(size, size)).Apply(Phantom.SheppLogan(size));
        Assert.Equal(2 * size * (size - 1), differences.Shape.Count);
        Assert.Equal(edges, differences.Shape.Count - differences.Values.Count(0.0));
    }
}
