using Cosparse.Solvers;
using MathNet.Numerics;

// An estimator in either form, the logarithm of its density, and the interval outside which that is zero.
using Density = (
    System.Func<bool, Cosparse.Solvers.IScalarEstimator> Make, System.Func<double, double> Log, double From, double To);

// CI runs the tests of this namespace at every vector width.
namespace Cosparse.Tests.Numerics;

/// <summary>Each estimator against the integral or the minimisation that defines it, done by brute force.</summary>
public sealed class ScalarEstimatorTests
{
    private static readonly double[] Observations = [-7, -1.3, -0.2, 0.05, 0.6, 1.1, 2.4, 9];
    private static readonly double[] Variances = [0.02, 0.7, 5];

    private static readonly Dictionary<string, Density> Real = new()
    {
        ["non-negative"] = (map => ScalarEstimators.Within(new(0, double.PositiveInfinity), map), _ => 0, 0, 40),
        ["non-positive"] = (map => ScalarEstimators.Within(new(double.NegativeInfinity, 0), map), _ => 0, -40, 0),
        ["bounded"] = (map => ScalarEstimators.Within(new(-0.5, 1), map), _ => 0, -0.5, 1),
        ["narrowly bounded"] = (map => ScalarEstimators.Within(new(1, 1.00001), map), _ => 0, 1, 1.00001),
        ["gaussian"] =
            (_ => new GaussianLikelihood(Many(0.8)) { NoiseVariance = 0.3 }, z => -Math.Pow(z - 0.8, 2) / 0.6, -40, 40),
        ["no count"] = (map => new PoissonLikelihood(Many(0), 1, map), z => -z, 0, 40),
        ["one count"] = (map => new PoissonLikelihood(Many(1), 1, map), z => Math.Log(z) - z, 0, 40),
        ["many counts"] = (map => new PoissonLikelihood(Many(2.5), 16, map), z => (40 * Math.Log(z)) - (16 * z), 0, 40),
    };

    public static TheoryData<string> RealNames => [.. Real.Keys];

    [Theory]
    [MemberData(nameof(RealNames))]
    public void MmseFormAgreesWithIntegration(string name) =>
        AssertMmse(Real[name].Make(false), Real[name].Log, Real[name].From, Real[name].To);

    [Theory]
    [MemberData(nameof(RealNames))]
    public void MapFormAgreesWithMinimisation(string name) =>
        AssertMap(Real[name].Make(true), Real[name].Log, Real[name].From, Real[name].To);

    [Fact]
    public void SoftThresholdingAgreesWithMinimisation() =>
        AssertMap(ScalarEstimators.SoftThreshold(1.5), z => -1.5 * Math.Abs(z), -40, 40);

    [Fact]
    public void SignsAgreeWithTheProbitAndTheSquaredHinge()
    {
        AssertMmse(new SignLikelihood(Many(-1), false) { NoiseVariance = 0.3 }, z => Math.Log(
            SpecialFunctions.Erfc(z / Math.Sqrt(0.6))), -40, 14);
        AssertMap(
            new SignLikelihood(Many(-1), true) { NoiseVariance = 0.3 },
            z => -Math.Pow(Math.Max(0, z), 2) / 0.6,
            -40,
            40);
    }

    [Fact]
    public void RealMagnitudesAgreeWithAMixtureOfBothSigns()
    {
        static double Near(double z, double centre) => -Math.Pow(z - centre, 2) / 0.6;
        AssertMmse(new MagnitudeLikelihood(Many(1.2), false, false) { NoiseVariance = 0.3 }, z => Math.Log(
            Math.Exp(Near(z, 1.2)) + Math.Exp(Near(z, -1.2))), -20, 20);
        AssertMap(
            new MagnitudeLikelihood(Many(1.2), false, true) { NoiseVariance = 0.3 },
            z => Near(Math.Abs(z), 1.2),
            -40,
            40);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SpikeAndSlabPriorsAgreeWithIntegration(bool isComplex)
    {
        foreach ((double q, double variance) in Cases())
        {
            // SNIPE's flat slab is exp(−ω) times as high as the noise's density at zero.
            double height = Math.Exp(-1.5) / Math.Pow(Math.Tau * variance, isComplex ? 1 : 0.5);
            Check(ScalarEstimators.Snipe(1.5), 1, _ => height);
            Check(ScalarEstimators.BernoulliGaussian(0.2, 3), 0.8, squared => 0.2 * Math.Exp(-squared / 6) / Math.Pow(
                Math.Tau * 3, isComplex ? 1 : 0.5));

            void Check(IScalarEstimator estimator, double spike, Func<double, double> slab)
            {
                double step = Math.Sqrt(variance) / 4;
                double[] offsets = [.. Enumerable.Range(-60, 121).Select(i => i * step)];
                IEnumerable<(double, double, double)> points =
                    from along in offsets
                    from across in isComplex ? offsets : [0]
                    let density = slab(Math.Pow(q + along, 2) + (across * across)) * Math.Exp(
                        -((along * along) + (across * across)) / (2 * variance))
                    select (q + along, across, density * (isComplex ? step * step : step));
                AssertMoments(
                    estimator, q, variance, isComplex, [.. points, (0, 0, spike * Math.Exp(-q * q / (2 * variance)))]);
            }
        }
    }

    [Fact]
    public void ComplexMagnitudesAgreeWithIntegrationRoundTheCircle()
    {
        foreach ((double q, double variance) in Cases())
        {
            AssertMoments(
                new MagnitudeLikelihood([.. Many(1.2), .. Many(0)], true, false),
                q,
                variance,
                isComplex: true,
                [.. Enumerable.Range(0, 2000).Select(i => Math.SinCos(Math.Tau * i / 2000))
                    .Select(
                        at => (1.2 * at.Cos, 1.2 * at.Sin, Math.Exp(1.2 * ((q * at.Cos) - Math.Abs(q)) / variance)))]);
        }
    }

    [Fact]
    public void ComplexMapFormsReportTheirMeanSlope()
    {
        IScalarEstimator[] estimators = [ScalarEstimators.SoftThreshold(0.4), new MagnitudeLikelihood(
            [.. Many(1.2), .. Many(0)], true, true) { NoiseVariance = 0.3 }];
        Assert.All(estimators, estimator =>
        {
            (double real, double imaginary, double variance) = Run(estimator, 0.9, -0.7, 0.5);
            double slope = (Run(
                estimator,
                0.9 + 1e-7,
                -0.7,
                0.5).Real - real + (Run(estimator, 0.9, -0.7 + 1e-7, 0.5).Imaginary - imaginary)) / 2e-7;
            Assert.Equal(-0.7 / 0.9, imaginary / real, 1e-12);
            Assert.Equal(0.5 * slope, variance, 1e-6);
        });
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e8)]
    [InlineData(1e40)]
    public void FarTailsKeepTheirLimits(double far)
    {
        // Pushed against a bound, the posterior is exponential with the rate far/ν.
        foreach (Bounds bounds in new Bounds[] { new(0, double.PositiveInfinity), new(0, 1) })
        {
            (double mean, _, double variance) = Run(ScalarEstimators.Within(bounds), -far, null, 1);
            Assert.Equal(1, mean * far, 1e-5);
            Assert.Equal(1, variance * far * far, 1e-5);
        }

        AssertNear((far, 1), Run(ScalarEstimators.Within(new(0, double.PositiveInfinity)), far, null, 1));
        AssertNear((-far, 1), Run(ScalarEstimators.Snipe(3), -far, null, 1));
        AssertNear((0.75 * far, 0.75), Run(ScalarEstimators.BernoulliGaussian(0.1, 3), far, null, 1));
        AssertNear((4 / far, 4 / far / far), Run(new PoissonLikelihood(Many(3), 1, false), 1 - far, null, 1));
        AssertNear((4, 4), Run(new PoissonLikelihood(Many(3), 1, false), 4, null, 1e6 * far));
        AssertNear(
            (2 * (1 - (0.25 / far)), 1 / far),
            Run(new MagnitudeLikelihood([.. Many(2), .. Many(0)], true, false), far, 0, 1));

        static void AssertNear((double Mean, double Variance) expected, (double Real, double, double Variance) actual)
        {
            Assert.Equal(1, actual.Real / expected.Mean, 1e-4);
            Assert.Equal(1, actual.Variance / expected.Variance, 1e-3);
        }
    }

    [Fact]
    public void ZeroOutsideClearsWhatLiesOutsideItsSupport()
    {
        double[] real = [5, -6], variance = [1, 1];
        IScalarEstimator inside = ScalarEstimators.Within(new(0, 2), isMap: true);
        ScalarEstimators.ZeroOutside(Arrays.Vector(0, 1, 0), inside).Estimate(new(1, real, [], variance));
        Assert.Equal([2, 0], real);
    }

    private static double[] Many(double value) => [.. Enumerable.Repeat(value, 19)];

    private static IEnumerable<(double Observation, double Variance)> Cases() =>
        Observations.SelectMany(observation => Variances.Select(variance => (observation, variance)));

    // Nineteen copies meet both the vector loop and its tail, which must agree.
    private static (double Real, double Imaginary, double Variance) Run(
        IScalarEstimator estimator, double real, double? imaginary, double variance)
    {
        double[] reals = Many(real), imaginaries = imaginary is { } part ? Many(part) : [], variances = Many(variance);
        estimator.Estimate(new(0, reals, imaginaries, variances));
        Assert.Equal(reals[0], reals[^1], 1e-9 * Math.Abs(reals[0]));
        Assert.Equal(variances[0], variances[^1], 1e-6 * variances[0]);
        return (reals[0], imaginaries.FirstOrDefault(), variances[0]);
    }

    private static void AssertMmse(IScalarEstimator estimator, Func<double, double> log, double from, double to)
    {
        foreach ((double q, double variance) in Cases())
        {
            // Midpoints, packed toward both ends, where a posterior may be pressed against a bound.
            (double Z, double Log)[] points =
            [
                .. Enumerable.Range(0, 40_000).Select(i => Math.PI * (i + 0.5) / 40_000)
                    .Select(
                        angle => (Z: from + ((to - from) * Math.Pow(Math.Sin(angle / 2), 2)), Width: Math.Sin(angle)))
                    .Select(at => (at.Z, Math.Log(at.Width) + log(at.Z) - (Math.Pow(at.Z - q, 2) / (2 * variance)))),
            ];
            double peak = points.Max(point => point.Log);
            AssertMoments(
                estimator,
                q,
                variance,
                isComplex: false,
                [.. points.Select(point => (point.Z, 0.0, Math.Exp(point.Log - peak)))]);
        }
    }

    private static void AssertMoments(
        IScalarEstimator estimator,
        double q,
        double variance,
        bool isComplex,
        (double Real, double Imaginary, double Mass)[] points)
    {
        double mass = points.Sum(point => point.Mass), mean = points.Sum(point => point.Mass * point.Real) / mass;
        double spread =
            points.Sum(point => point.Mass * (Math.Pow(point.Real - mean, 2) + Math.Pow(point.Imaginary, 2))) / mass
                / (isComplex ? 2 : 1);

        // A complex observation is turned off the real axis, which must turn the estimate alike.
        (double real, double imaginary, double actual) =
            Run(estimator, isComplex ? 0.6 * q : q, isComplex ? 0.8 * q : null, variance);
        Assert.Equal(isComplex ? 0.6 * mean : mean, real, 1e-4 * Math.Sqrt(spread));
        Assert.Equal(isComplex ? 0.8 * mean : 0, imaginary, 1e-4 * Math.Sqrt(spread));
        Assert.Equal(1, actual / spread, 1e-4);
    }

    private static void AssertMap(IScalarEstimator estimator, Func<double, double> log, double from, double to)
    {
        foreach ((double q, double variance) in Cases())
        {
            (double mode, _, double actual) = Run(estimator, q, null, variance);
            Assert.Equal(Minimise(q), mode, 1e-5);
            Assert.Equal(variance * (Minimise(q + 0.01) - Minimise(q - 0.01)) / 0.02, actual, 2e-3 * variance);

            // A grid, then a finer one round its best point, and so on.
            double Minimise(double observation) => Enumerable.Range(0, 5).Aggregate((from + to) / 2, (centre, level) =>
                Enumerable.Range(-1000, 2001)
                    .Select(i => Math.Clamp(centre + (i * (to - from) / 2000 / Math.Pow(100, level)), from, to))
                    .MinBy(z => (Math.Pow(z - observation, 2) / (2 * variance)) - log(z)));
        }
    }
}
