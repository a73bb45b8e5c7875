using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

/// <summary>Operators on chosen axes, against their definitions or the same operator on one item at a time.</summary>
public sealed class AxesTests
{
    public static TheoryData<int[], int[]> Layouts => new()
    {
        { [6, 5, 3], [0, 1] },
        { [5, 19], [0] },
        { [9, 7], [1] },
        { [4, 2, 5, 1], [0, 2, 3] },
        { [3, 4, 2, 18], [1, 3] },
        { [3, 4, 3, 4], [0, 1, 2, 3] },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void TheFourierTransformIsTheCentredSum(int[] sizes, int[] axes)
    {
        NdArray<double> x = Gaussian(1, new(sizes), isComplex: true), expected = x.Times(0);
        Shape item = AxisList.SizesOf(x.Shape, axes);
        foreach (int[] k in Naive.Indices(x.Shape))
        {
            foreach (int[] p in Naive.Indices(item).Select(j => k.With(axes, own => j[own])))
            {
                double turns = axes.Sum(a => (k[a] - (sizes[a] / 2)) * (p[a] - (sizes[a] / 2)) / (double)sizes[a]);
                Complex term = new Complex(x.Real[x.Shape.PlaceOf(p)], x.Imaginary[x.Shape.PlaceOf(p)])
                    * Complex.FromPolarCoordinates(1 / Math.Sqrt(item.Count), -2 * Math.PI * turns);
                expected.Real[x.Shape.PlaceOf(k)] += term.Real;
                expected.Imaginary[x.Shape.PlaceOf(k)] += term.Imaginary;
            }
        }

        NdArray<double> mask = Gaussian(2, x.Shape).Map(value => Math.Max(value, 0));
        AssertClose(expected, FourierTransform.Of<double>(x.Shape, axes).Apply(x), 1e-13);
        AssertClose(
            LinearOperator.Mask<double>(mask).Apply(expected), FourierSampling.Of<double>(mask, axes).Apply(x), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void CosinesAreSlidingSumsAndATightFrame(int[] sizes, int[] axes)
    {
        NdArray<double> x = Gaussian(1, new(sizes));
        int[] longer = [.. axes.Where(axis => sizes[axis] > 1)];
        int[][] block = [.. Naive.Indices(new([.. longer.Select(_ => 4)]))];

        LinearOperator<double> frame = CosineFrame.Of<double>(x.Shape, coarse: true, axes: axes);
        NdArray<double> bands = frame.Apply(x);

        AssertClose(x, frame.ApplyAdjoint(bands), 1e-14);
        foreach (int band in (int[])[0, 1, block.Length / 2, block.Length - 2, block.Length - 1])
        {
            int[] k = block[(band + 1) % block.Length];
            AssertClose(
                Naive.Tabulate(x.Shape, i => block.Sum(t =>
                    x[i.With(longer, a => (i[longer[a]] + t[a]) % sizes[longer[a]])]
                    * k.Zip(t, Cosine).Aggregate((left, right) => left * right))),
                Naive.Tabulate(x.Shape, i => bands[[band, .. i]]),
                1e-13);
        }

        static double Cosine(int k, int t) => (k == 0 ? 1 : Math.Sqrt(2)) * Math.Cos(Math.PI * k * (t + 0.5) / 4) / 4;
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void WaveletsAndAnyOperatorActOnEachItem(int[] sizes, int[] axes)
    {
        NdArray<double> x = Gaussian(1, new(sizes));
        Shape item = AxisList.SizesOf(x.Shape, axes);
        LinearOperator<double> orthogonal = Wavelets.Orthogonal<double>(item, 2);
        LinearOperator<double> undecimated = Wavelets.Undecimated<double>(item, 2);
        NdArray<double> ItemAt(int[] i) => Naive.Tabulate(item, j => x[i.With(axes, own => j[own])]);

        NdArray<double> expected =
            Naive.Tabulate(x.Shape, i => orthogonal.Apply(ItemAt(i))[[.. axes.Select(axis => i[axis])]]);
        NdArray<double> bands = Wavelets.UndecimatedAlong<double>(x.Shape, axes, 2).Apply(x);

        AssertClose(expected, Wavelets.OrthogonalAlong<double>(x.Shape, axes, 2).Apply(x), 1e-14);
        AssertClose(expected, orthogonal.Opaque().Along(x.Shape, axes).Apply(x), 0);
        foreach (int[] i in Naive.Indices(bands.Shape).Where((_, place) => place % 23 == 0))
        {
            Assert.Equal(undecimated.Apply(ItemAt(i[1..]))[[i[0], .. axes.Select(a => i[a + 1])]], bands[i], 1e-13);
        }
    }

    [Fact]
    public void ThePenaltiesOfAQuadraticAreItsGradientAndHessian()
    {
        // f = u² + 3uv − 2v² at u = i/2 and v = 3k, whatever j is.
        static double F(double u, double v) => (u * u) + (3 * u * v) - (2 * v * v);
        double[] spacing = [0.5, 7, 3];
        NdArray<double> x = Naive.Tabulate(new(70, 2, 40), i => F(i[0] / 2.0, 3 * i[2]) + i[1]);
        double gradient = Naive.Indices(x.Shape).Sum(i => double.Hypot(
            i[0] < 69 ? (x[i[0] + 1, i[1], i[2]] - x[i]) / 0.5 : 0,
            i[2] < 39 ? (x[i[0], i[1], i[2] + 1] - x[i]) / 3 : 0));
        double hessian = Naive.Indices(x.Shape).Sum(i => Math.Sqrt(
            (i[0] is > 0 and < 69 ? 4 : 0) + (i[2] is > 0 and < 39 ? 16 : 0) + (i[0] < 69 && i[2] < 39 ? 2 * 9 : 0)));

        Assert.Equal(gradient, PenaltyOf(FiniteDifferences.Along<double>(x.Shape, [2, 0], spacing)), 1e-6);
        Assert.Equal(hessian, PenaltyOf(FiniteDifferences.SecondOrder<double>(x.Shape, [2, 0], spacing)), 1e-6);
        Assert.Equal(
            gradient,
            PenaltyOf(FiniteDifferences.Along<double>(new(40, 70), [], [3, 0.5]).Along(x.Shape, [2, 0])),
            1e-6);
        Assert.InRange(FiniteDifferences.SecondOrder<double>(x.Shape).AdjointError(), 0, 1e-13);

        double PenaltyOf(LinearOperator<double> analysis) => Naive.IsotropicPenalty(analysis, x);
    }

    [Fact]
    public void SecondDifferencesRecoverAFoldedPlane()
    {
        NdArray<double> truth = Naive.Tabulate(new(24, 24), i => Math.Abs(i[0] - 9) + (0.5 * i[1]));
        LinearOperator<double> measurement = SpreadSpectrum.Of<double>(truth.Shape, 110);
        var problem = new Problem<double>(
            measurement, FiniteDifferences.SecondOrder<double>(truth.Shape), measurement.Apply(truth));

        AssertClose(truth, new AutomaticSolver().Solve(problem with { IsReal = true }).Estimate, 1e-8);
    }

    [Fact]
    public void EachFrameMayHaveItsOwnTrajectory()
    {
        NdArray<double> x = Gaussian(1, new(6, 3, 5), isComplex: true), points = Gaussian(2, new(3, 8, 2));

        NdArray<double> y = FourierSampling.At<double>(x.Shape, points, [2, 0]).Apply(x);

        Assert.Equal(new(3, 8), y.Shape);
        foreach (int[] at in Naive.Indices(y.Shape))
        {
            Complex sum = 0;
            foreach (int[] p in Naive.Indices(x.Shape).Where(p => p[1] == at[0]))
            {
                double turns = (points[at[0], at[1], 0] * (p[2] - 2)) + (points[at[0], at[1], 1] * (p[0] - 3));
                sum += new Complex(x.Real[x.Shape.PlaceOf(p)], x.Imaginary[x.Shape.PlaceOf(p)])
                    * Complex.FromPolarCoordinates(1 / Math.Sqrt(30), -2 * Math.PI * turns);
            }

            Assert.Equal(sum.Real, y.Real[y.Shape.PlaceOf(at)], 1e-9);
            Assert.Equal(sum.Imaginary, y.Imaginary[y.Shape.PlaceOf(at)], 1e-9);
        }
    }

    [Fact]
    public void MasksThatDifferBetweenFramesHaveAnExactDampedInverse()
    {
        LinearOperator<double> sampling =
            FourierSampling.Of<double>(Gaussian(2, new(3, 6, 5)).Map(value => Math.Max(value, 0)), [1, 2]);
        NdArray<double> x = Gaussian(1, sampling.Domain.Shape, true), right = sampling.ApplyAdjoint(sampling.Apply(x));

        Vectors<double>.AddScaled(0.2, x.Values, right.Values);
        sampling.DampedInverse(0.2)(right.Values);

        AssertClose(x, right, 1e-13);
    }

    [Fact]
    public void BlocksAndAdjointsAreThoseOfTheMatrices()
    {
        NdArray<double> left = Gaussian(1, new(4, 3)), right = Gaussian(2, new(4, 5));
        LinearOperator<double> a = LinearOperator.Matrix<double>(left), b = LinearOperator.Matrix<double>(right);

        Assert.Equal(left.ToOracle().Append(right.ToOracle()), LinearOperator.BlockRow(a, b).ToOracle());
        Assert.Equal(left.ToOracle().DiagonalStack(right.ToOracle()), LinearOperator.BlockDiagonal(a, b).ToOracle());
        Assert.Equal(left.ToOracle().DiagonalStack(left.ToOracle()), LinearOperator.BlockDiagonal(a, a).ToOracle());
        Assert.Equal(left.ToOracle().Transpose(), LinearOperator.Adjoint(a).ToOracle());
        Assert.Equal(new(2, 3), LinearOperator.BlockRow(a, a).Domain.Shape);
        Assert.Throws<InvalidInputException>(() => LinearOperator.BlockRow(a, LinearOperator.Adjoint(b)));
    }

    [Fact]
    public void ABlockDiagonalSeparatesCartoonFromSpikes()
    {
        NdArray<double> parts = Naive.Tabulate(
            new(2, 16, 16), i => i[0] == 0 ? (i[2] > 10 ? 1 : 0) : ((i[1] * 16) + i[2]) % 53 == 19 ? 3 : 0);
        LinearOperator<double> identity = LinearOperator.Identity<double>(new(16, 16));
        LinearOperator<double> sum = LinearOperator.BlockRow(identity, identity);
        LinearOperator<double> priors =
            LinearOperator.BlockDiagonal(FiniteDifferences.Of<double>(new(16, 16)), identity);

        var problem = new Problem<double>(sum, priors, sum.Apply(parts)) { Noise = 0 };

        Assert.True(priors.Padded.HasGroups);
        AssertClose(parts, new AnalysisL1().Solve(problem).Estimate, 1e-6);
    }

    [Fact]
    public void BadAxesAndSpacingsAreRefused()
    {
        Shape shape = new(4, 5);
        Assert.All(
            (Func<int[], object>[])
            [
                axes => FiniteDifferences.Along<double>(shape, axes),
                axes => FiniteDifferences.SecondOrder<double>(shape, axes),
                axes => Wavelets.OrthogonalAlong<double>(shape, axes, 1),
                axes => Wavelets.UndecimatedAlong<double>(shape, axes, 1),
                axes => CosineFrame.Of<double>(shape, axes: axes),
                axes => FourierTransform.Of<double>(shape, axes),
                axes => FourierSampling.Of<double>(Gaussian(1, shape), axes),
                axes => FourierSampling.At<double>(shape, Gaussian(1, new(3, 2)), axes),
                axes => Subsampling.Of<double>(shape, 2, axes),
                axes => LinearOperator.Identity<double>(shape).Along(shape, axes),
            ],
            make => Assert.All(
                (int[][])[[0, 2], [-1], [1, 1]], axes => Assert.Throws<InvalidInputException>(() => make(axes))));
        Assert.All(
            (double[][])[[1], [1, 0], [-1, 1], [1, double.NaN], [double.PositiveInfinity, 1]],
            spacing => Assert.Throws<InvalidInputException>(() => FiniteDifferences.Along<double>(shape, [], spacing)));
        Assert.Throws<InvalidInputException>(() => LinearOperator.Identity<double>(new(4)).Along(shape, [1]));
    }
}
