using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class NufftTests
{
    public static TheoryData<int, int> Sizes => new() { { 32, 32 }, { 17, 22 }, { 30, 7 }, { 1, 9 }, { 2, 1 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void AgreesWithTheDirectSum(int height, int width)
    {
        NdArray<double> x = Gaussian(1, new(height, width), isComplex: true), k = Frequencies();
        NdArray<double> direct = SimulatedScan.Of(new(k.Shape[0]), j =>
            Enumerable.Range(0, x.Shape.Count).Aggregate(Complex.Zero, (sum, i) =>
            {
                double turns = (k.Values[2 * j] * ((i / width) - (height / 2)))
                    + (k.Values[(2 * j) + 1] * ((i % width) - (width / 2)));
                return sum + (x.At(i) * Complex.FromPolarCoordinates(1 / Math.Sqrt(x.Shape.Count), -Math.Tau * turns));
            }));

        AssertClose(direct, FourierSampling.At<float>(x.Shape, k).Apply(x), 2e-6);
        AssertClose(direct, FourierSampling.At<double>(x.Shape, k).Apply(x), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ToeplitzProductIsTheAdjointAfterTheMap(int height, int width)
    {
        NdArray<double> x = Gaussian(1, new(height, width), isComplex: true), product = x.Times(0);
        var spectrum = new Nufft<double>(
            x.Shape, Frequencies().Values.ToArray(), gridding => new SeededRandom(3).Gaussian<double>(gridding.Count));
        spectrum.Normal(x.Values, product.Values);
        AssertClose(spectrum.ApplyAdjoint(spectrum.Apply(x)), product, 1e-9);
    }

    [Fact]
    public void CoilsSeeTheSignalThroughTheirMaps()
    {
        NdArray<double> x = Gaussian(1, new(5, 6), true), maps = Gaussian(2, new(3, 5, 6), true);
        LinearOperator<double> sampling = FourierSampling.At<double>(x.Shape, Frequencies());
        NdArray<double>[] each = [.. Enumerable.Range(0, 3).Select(coil =>
            sampling.Apply(SimulatedScan.Of(x.Shape, i => x.At(i) * maps.At((coil * 30) + i))))];
        AssertClose(
            SimulatedScan.Of(new(3, 200), i => each[i / 200].At(i % 200)),
            CoilEncoding.Of(sampling, maps).Apply(x),
            1e-13);
    }

    [Fact]
    public void RefusesShapesThatDisagree()
    {
        Assert.Throws<InvalidInputException>(() => FourierSampling.At<float>(new(4, 4), Gaussian(1, new(9, 3))));
        Assert.Throws<InvalidInputException>(() => FourierSampling.At<float>(new(4), Frequencies()));
        Assert.Throws<InvalidInputException>(
            () => CoilEncoding.Of(FourierSampling.At<float>(new(4, 4), Frequencies()), Gaussian(1, new(2, 4, 5))));
    }

    /// <summary>Some lie past ½, and the first two on the grid's centre and corner.</summary>
    private static NdArray<double> Frequencies() =>
        new(new(200, 2), [0, 0, -0.5, 0.5, .. Gaussian(2, new(396)).Times(0.3).Values]);
}
