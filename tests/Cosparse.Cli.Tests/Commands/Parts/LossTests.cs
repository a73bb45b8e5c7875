using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class LossTests : MatrixToolTest
{
    [Fact]
    public void TheGaussianLossIsTheDefaultAndItsNoiseIsLearned()
    {
        Measure(Signals.Gaussian(120, 40), Signals.Steps, exact => Signals.Noisy(exact, 0.1));
        NdArray usual = Recover($"{Problem} --solver grampa");

        Assert.InRange(ParameterOf(Solve("--solver grampa --loss gaussian"), "noise"), 0.08, 0.12);
        AssertClose(usual, Estimate, 0);
        AssertClose(Signals.Steps, Estimate, 0.01);
    }

    [Fact]
    public void ThePoissonLossBeatsTheGaussianOnCounts()
    {
        // Each detector sees a few entries, so that dim and bright counts differ in variance.
        NdArray<double> rates = Signals.Of(new(60), i => i < 20 ? 0.5 : i < 35 ? 40 : 2);
        double poisson = 0, gaussian = 0;
        foreach (int seed in Enumerable.Range(0, 5))
        {
            var random = new SeededRandom(seed);
            NdArray<double> matrix = Signals.Of(new(150, 60), _ => random.NextDouble() < 0.05 ? 1 : 0);
            Measure(matrix, rates, means => Signals.Map(means, mean => Signals.Count(mean, random)).ConvertTo<int>());
            poisson += ErrorOf("--loss poisson", rates) / 5;
            gaussian += Math.Min(ErrorOf("--solver grampa --bounds 0:", rates), ErrorOf("--bounds 0:", rates)) / 5;
        }

        Assert.InRange(poisson, 0, Math.Min(0.05, 0.9 * gaussian));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    public void TheSignLossBeatsTheGaussianOnSigns(int low)
    {
        NdArray<double> matrix = Signals.Gaussian(300, 40);
        Measure(matrix, Signals.Steps, exact => Signals.Map(exact, value => Math.Sign(value)));
        double gaussian = Math.Min(AngleOf("--solver grampa"), AngleOf("--solver l1"));

        Measure(matrix, Signals.Steps, exact => Signals.Map(exact, value => value > 0 ? 1 : low).ConvertTo<sbyte>());
        Assert.InRange(AngleOf("--loss sign"), 0, Math.Min(0.05, 0.5 * gaussian));
        Assert.Equal(1, Vectors<double>.Norm(Signals.Times(matrix, Estimate).Values) / Math.Sqrt(300), 0.01);

        // Signs hold no scale, so only the direction counts.
        double AngleOf(string options)
        {
            Solve(options);
            double lengths = Vectors<double>.Norm(Estimate.Values) * Vectors<double>.Norm(Signals.Steps.Values);
            return Math.Acos(Inner(Estimate, Signals.Steps).Real / lengths);
        }
    }

    [Theory]
    [InlineData(false, false, "")]
    [InlineData(true, false, "--real")]
    [InlineData(true, true, "")]
    public void MagnitudesGiveTheSignalUpToItsGlobalPhase(bool isMatrixComplex, bool isComplex, string options)
    {
        NdArray<double> truth =
            Signals.Of(new(40), i => i < 40 ? Signals.Steps.Values[i] : i < 52 ? -1 : 0.5, isComplex);
        Measure(Signals.Gaussian(160, 40, isMatrixComplex), truth, Intensity.Magnitudes);

        Assert.Equal("grampa", Solve($"--loss magnitude {options}").GetProperty("solver").GetString());
        NdArray<double> found = Estimate;
        Complex turn = Complex.FromPolarCoordinates(1, Inner(found, truth).Phase);
        Complex[] turned = [.. Entries(found).Select(entry => entry * turn)];
        Assert.Equal(isComplex, found.IsComplex);
        AssertClose(truth, Signals.Of(new(40), i => i < 40 ? turned[i].Real : turned[i - 40].Imaginary, true), 1e-4);
    }

    [Theory]
    [InlineData("poisson", -2, "y.npy.*Counts cannot be negative, but one is -2")]
    [InlineData("magnitude", -0.5, "y.npy.*Magnitudes cannot be negative, but one is -0.5")]
    [InlineData("sign", 0.5, "y.npy.*Signs are ±1, or 0 and 1, but one is 0.5")]
    [InlineData("sign", 2, "y.npy.*Signs are ±1, or 0 and 1, but one is 2")]
    [InlineData("sign", -1, "y.npy.*Signs are ±1, or 0 and 1, but one is")]
    public void DataThatTheLossCannotGiveAreRefused(string loss, double odd, string cause)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps, exact => Signals.Of(exact.Shape, i => i == 7 ? odd : i % 2));
        AssertRefused($"--loss {loss}", cause, "Use the gaussian loss");
    }

    [Theory]
    [InlineData("poisson", true, "Counts cannot be complex", "gaussian loss")]
    [InlineData("magnitude", true, "Magnitudes cannot be complex", "gaussian loss")]
    [InlineData("poisson", false, "Counts need a real Mx", "magnitude loss")]
    [InlineData("sign", false, "needs two signs", "real matrix")]
    public void AComplexMatrixIsRefusedWhereItMakesNoSense(string loss, bool isComplex, string cause, string remedy)
    {
        Measure(Signals.Gaussian(20, 40, true), Signals.Steps, exact => Signals.Of(exact.Shape, _ => 1, isComplex));
        AssertRefused($"--loss {loss}", cause, remedy);
    }

    [Theory]
    [InlineData("--loss poisson --solver gap", "gap cannot serve the poisson loss", "Use grampa, l1, admm")]
    [InlineData("--loss sign --solver l1", "l1 cannot serve the sign loss", "Use grampa or auto")]
    [InlineData("--loss magnitude --solver reweighted", "reweighted cannot serve the magnitude", "Use grampa or auto")]
    [InlineData("--loss poisson --solver asp", "asp cannot serve the poisson loss", "Use grampa, l1, admm")]
    [InlineData("--loss huber", "--loss needs one of gaussian, robust, poisson, clipped, sign, magnitude", "huber")]
    public void ALossThatCannotBeServedIsRefused(string options, string cause, string remedy)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps, exact => Signals.Of(exact.Shape, i => i % 2));
        AssertRefused(options, cause, remedy);
    }

    private static IEnumerable<Complex> Entries(NdArray<double> array) => Enumerable.Range(0, array.Shape.Count)
        .Select(i => new Complex(array.Real[i], array.IsComplex ? array.Imaginary[i] : 0));

    private static Complex Inner(NdArray<double> conjugated, NdArray<double> other) => Entries(conjugated)
        .Zip(Entries(other), (left, right) => Complex.Conjugate(left) * right).Aggregate(Complex.Add);
}
