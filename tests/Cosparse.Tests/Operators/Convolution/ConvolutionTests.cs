using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class ConvolutionTests
{
    private static readonly (int[] Shape, int[] Kernel, int[] Axes)[] Layouts =
    [
        ([17], [4], [0]),
        ([3], [9], [0]),
        ([5, 7, 6], [3, 2], [2, 0]),
        ([3, 4, 5, 4], [2, 3, 3, 1], [0, 1, 2, 3]),
        ([37, 29, 3], [5, 2], [0, 1]),
    ];

    public static MatrixTheoryData<Boundary, int> Cases => new(Enum.GetValues<Boundary>(), [0, 1, 2, 3, 4]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void IsTheDirectSum(Boundary boundary, int layout)
    {
        (int[] sizes, int[] sides, int[] axes) = Layouts[layout];
        NdArray<double> x = Gaussian(1, new(sizes)), kernel = Gaussian(2, new(sides));
        bool isValid = boundary == Boundary.Valid;
        if (isValid && sides[0] > sizes[axes[0]])
        {
            Assert.Throws<InvalidInputException>(() => Convolution.Of<double>(x.Shape, kernel, boundary, axes));
            return;
        }

        NdArray<double> expected = Naive.Tabulate(
            new(sizes.With(axes, k => sizes[axes[k]] - (isValid ? sides[k] - 1 : 0))),
            i => Naive.Indices(kernel.Shape).Sum(j =>
            {
                int[] read = i.With(
                    axes, k => Continued(i[axes[k]] + (isValid ? sides[k] - 1 : sides[k] / 2) - j[k], sizes[axes[k]]));
                return read.Contains(-1) ? 0 : kernel[j] * x[read];
            }));

        LinearOperator<double> convolution = Convolution.Of<double>(x.Shape, kernel, boundary, axes);

        Assert.Equal(expected.Shape, convolution.Range.Shape);
        AssertClose(expected, convolution.Apply(x), 1e-13);
        Assert.InRange(convolution.AdjointError(), 0, 1e-13);

        int Continued(int i, int size) => i >= 0 && i < size ? i : boundary switch
        {
            Boundary.Periodic => Continued(i < 0 ? i + size : i - size, size),
            Boundary.Mirror => Continued(i < 0 ? -1 - i : (2 * size) - 1 - i, size),
            _ => -1,
        };
    }

    // scipy.ndimage.convolve([1, 2, 4, 8, 16], [1, 10, 100, 1000], mode=...), and numpy.convolve for the last.
    [Theory]
    [InlineData(Boundary.Periodic, 16124, 1248, 2496, 4961, 9612)]
    [InlineData(Boundary.Zero, 124, 1248, 2496, 4960, 9600)]
    [InlineData(Boundary.Mirror, 1124, 1248, 2496, 4976, 9768)]
    [InlineData(Boundary.Valid, 1248, 2496)]
    public void CentresAnEvenKernelAsSciPyDoes(Boundary boundary, params int[] expected) => AssertClose(
        NdArray.Of(expected),
        Convolution.Of<double>(new(5), Vector(1, 10, 100, 1000), boundary).Apply(Vector(1, 2, 4, 8, 16)),
        1e-14);

    [Theory]
    [InlineData(6)]
    [InlineData(40)]
    public void ThePeriodicOneHasAnExactGramAndInverseOnAnyAxes(int side)
    {
        LinearOperator<double> blur =
            3 * Convolution.Of<double>(new(side, 2, side), Gaussian(2, new(3, 3)), Boundary.Periodic, [2, 0]);
        NdArray<double> x = Gaussian(1, blur.Domain.Shape, isComplex: true), right = x.Times(0);
        blur.Gram!.ToMap<double>(blur.OnComplex().Domain)(x.Values, right.Values);
        AssertClose(blur.ApplyAdjoint(blur.Apply(x)), right, 1e-13);

        Vectors<double>.AddScaled(0.3, x.Values, right.Values);
        blur.OnComplex().DampedInverse(0.3)(right.Values);

        Assert.True(blur.Gram.IsExact);
        AssertClose(x, right, 1e-12);
    }

    [Theory]
    [InlineData(Boundary.Periodic)]
    [InlineData(Boundary.Mirror)]
    [InlineData(Boundary.Zero)]
    public void TotalVariationDeconvolvesAndUpsamples(Boundary boundary)
    {
        NdArray<double> truth = Naive.Tabulate(new(40, 36), i => i[0] is > 9 and < 25 && i[1] > 12 ? 2 : 1);
        LinearOperator<double> camera = Subsampling.Of<double>(truth.Shape, 2, [0])
            * Convolution.Of<double>(truth.Shape, Naive.Tabulate(new(4, 5), j => 1 + j[0] + j[1]), boundary);
        var problem = new Problem<double>(camera, FiniteDifferences.Of<double>(truth.Shape), camera.Apply(truth));

        AssertClose(truth, new AutomaticSolver().Solve(problem).Estimate, 1e-3);
    }

    [Fact]
    public void SubsamplingTakesEveryNthEntry()
    {
        NdArray<double> x = Gaussian(1, new(7, 3, 200, 2));

        NdArray<double> y = Subsampling.Of<double>(x.Shape, 3, [2, 0]).Apply(x);

        Assert.Equal(new(3, 3, 67, 2), y.Shape);
        AssertClose(Naive.Tabulate(y.Shape, i => x[3 * i[0], i[1], 3 * i[2], i[3]]), y, 0);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Assert.Throws<InvalidInputException>(() => Blur(Gaussian(1, new(2, 2, 2))));
        Assert.Throws<InvalidInputException>(() => Blur(Vector(1, double.NaN)));
        Assert.Throws<InvalidInputException>(() => Blur(Vector()));
        Assert.Throws<InvalidInputException>(() => Blur(Vector(1, 2), 2));
        Assert.Throws<InvalidInputException>(() => Blur(Vector(1, 2), 0, 1));
        Assert.Throws<InvalidInputException>(() => Subsampling.Of<double>(new(4), 0));

        static LinearOperator<double> Blur(NdArray kernel, params int[] axes) =>
            Convolution.Of<double>(new(5, 5), kernel, Boundary.Zero, axes);
    }
}
