using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>GrAMPA's own choice of ω, beside what the truth would choose.</summary>
public sealed class GrampaTuningTests
{
    // An error larger by 2 dB.
    private const double MostLoss = 1.26;

    [Theory]
    [InlineData(10, true)]
    [InlineData(10, false)]
    [InlineData(14, true)]
    [InlineData(14, false)]
    public void OnThePhantomNoDrawLosesTwoDecibels(int lines, bool isNoiseTold)
    {
        const double Noise = 1e-4;
        Case scan = Case.Of(
            FourierSampling.Of<double>(SamplingMask.Radial(64, lines, true)),
            FiniteDifferences.Of<double>(new(64, 64), diagonals: true),
            Phantom.SheppLogan(64));
        Assert.All([1, 2, 3], seed =>
        {
            Problem<double> noisy = scan.With(Noisy(scan.Data, Noise, seed));
            double best = ((double[])[2, 4, 6]).Min(omega => RelativeError(
                new Grampa { Omega = omega }.Solve(noisy with { Noise = Noise }).Estimate, scan.Truth));

            Recovery<double> result =
                new Grampa { Seed = seed }.Solve(noisy with { Noise = isNoiseTold ? Noise : null });

            Assert.True(result.Converged);
            AssertClose(scan.Truth, result.Estimate, MostLoss * best);
        });
    }

    [Fact]
    public void NoSeedHoldsOutTheZeroFrequency()
    {
        Case scan = Problems.Radial(48, 20);
        Problem<double> noisy = scan.With(Noisy(scan.Data, 1e-4, seed: 1)) with { Noise = 1e-4 };

        // Each seed would hold it out with a chance of 6%.
        Assert.All(Enumerable.Range(0, 24), seed => Assert.InRange(
            new Grampa { Seed = seed }.Solve(noisy).Parameters["omega"], 5, double.MaxValue));
    }

    [Fact]
    public void OnStepsNoDrawLosesTwoDecibelsAndTheWholeIsAsGoodAsKnowingThePieces()
    {
        const int Length = 240, Pieces = 6;
        var pieces = CreateMatrix.Dense<double>(Length, Pieces, (i, piece) => i * Pieces / Length == piece ? 1 : 0);
        (double ours, double oracles) = (0, 0);
        for (int seed = 1; seed <= 8; seed++)
        {
            NdArray<double> matrix = Gaussian(seed, new(100, Length));
            Case series = Problems.Of(matrix, Problems.Steps(Length, Pieces - 1));
            NdArray<double> y = Noisy(series.Data, 0.01, seed);
            Case noisy = series with { Problem = series.With(y) with { Noise = 0.01 } };
            var oracle = pieces * (matrix.ToOracle() * pieces).Solve(CreateVector.DenseOfArray(y.Values.ToArray()));
            double best = ((double[])[3, 5, 7, 9, 12]).Min(omega => noisy.ErrorOf(new Grampa { Omega = omega }));

            double error = noisy.ErrorOf(new Grampa());

            Assert.InRange(error, 0, MostLoss * best);
            (ours, oracles) = (ours + error, oracles + RelativeError(Vector([.. oracle]), series.Truth));
        }

        Assert.InRange(ours, 0, MostLoss * oracles);
    }

    [Fact]
    public void OmegaStaysLowForAPictureThatIsNotCosparse()
    {
        NdArray<double> truth = Phantom.SheppLogan(64).PlusNoise(0.05);
        Case scan =
            Case.Of(SpreadSpectrum.Of<double>(truth.Shape, 1200), FiniteDifferences.Of<double>(truth.Shape), truth);
        Problem<double> noisy = scan.With(Noisy(scan.Data, 0.03, seed: 1)) with { Noise = 0.03 };
        double best = ((double[])[-0.5, 0, 0.5, 1, 2]).Min(
            omega => RelativeError(new Grampa { Omega = omega }.Solve(noisy).Estimate, truth));

        AssertClose(truth, new Grampa().Solve(noisy).Estimate, 1.1 * best);
    }

    [Fact]
    public void ARunThatCirclesNearTheSignalConverges()
    {
        // Jumps of every size down to the noise's leave some at the threshold.
        double[] levels = [.. Enumerable.Range(0, 300).Select(i => Math.Pow(0.6, i / 20))];
        Case series = Problems.Of(Gaussian(1, new(80, 300)), Vector(levels));

        Assert.All([1, 2, 3], seed =>
        {
            Problem<double> noisy = series.With(Noisy(series.Data, 0.01, seed)) with { Noise = 0.01 };
            Recovery<double> result = new Grampa { Omega = 9 }.Solve(noisy);
            Assert.Equal(StopReason.Converged, result.StopReason);
            AssertClose(series.Truth, result.Estimate, 0.01);
        });
    }

    private static NdArray<double> Noisy(NdArray<double> data, double noise, int seed)
    {
        double[] values = new SeededRandom(seed).Fork(1).Gaussian<double>(data.Values.Length);
        Vectors<double>.Combine(noise, values, 1, data.Values, values);
        return new(data.Shape, values, data.IsComplex);
    }
}
