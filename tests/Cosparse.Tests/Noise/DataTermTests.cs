using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Noise;

public sealed class DataTermTests
{
    public static TheoryData<string> Names => [.. Formulas.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void ValueGradientAndProximalMapFollowTheFormula(string name)
    {
        foreach (int count in (int[])[1, 3, 8, 17, 67])
        {
            foreach (bool isComplex in (bool[])[false, Formulas.TakesComplex(name)])
            {
                Check<double>(name, new(new(count), isComplex), hasGaps: count % 8 == 3, tolerance: 2e-6);
                Check<float>(name, new(new(count), isComplex), hasGaps: count > 3, tolerance: 1e-4);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ComplexDataAreServedOrRefused(string name)
    {
        var problem = new Problem<double>(LinearOperator.Identity<double>(new(3)), Gaussian(1, new(3), isComplex: true))
        {
            DataTerm = Formulas.Term<double>(name, 3),
        };

        Exception? error = Record.Exception(() => new Admm().Solve(problem));

        Assert.Equal(Formulas.TakesComplex(name) ? null : typeof(InvalidInputException), error?.GetType());
    }

    // Where the gradient vanishes, Σ y/x = n. For a flat x that is the mean count; the zeros must not drag it down.
    [Theory]
    [InlineData("admm", 0.3)]
    [InlineData("admm", 2)]
    [InlineData("primal-dual", 0.1)]
    [InlineData("primal-dual", 2)]
    [InlineData("lbfgs", 0.1)]
    [InlineData("lbfgs", 2)]
    public void FewCountsKeepTheirLight(string solver, double mean)
    {
        var random = new SeededRandom(3);
        NdArray<double> counts = Problems.Blocks(new(12, 12)).Map(value => Count(mean * (0.5 + value), random));
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(counts.Shape), FiniteDifferences.Of<double>(counts.Shape), counts)
        {
            Loss = Loss.Poisson,
        };

        double[] x = Engine.Named(solver).Solve(problem).Estimate.Values.ToArray();

        Assert.Equal(1, x.Sum() / counts.Values.ToArray().Sum(), 0.05);
        Assert.InRange(x.Min(), -1e-3, mean);
    }

    [Theory]
    [InlineData("admm")]
    [InlineData("primal-dual")]
    [InlineData("lbfgs")]
    public void NoCountsGiveNoLight(string solver)
    {
        var problem = new Problem<float>(
            LinearOperator.Identity<float>(new(9)), FiniteDifferences.Of<float>(new(9)), Vector(new double[9]))
        {
            Loss = Loss.Poisson,
        };

        Assert.All(Engine.Named(solver).Solve(problem).Estimate.Values.ToArray(), x => Assert.Equal(0, x, 1e-3));
    }

    private static double Count(double mean, SeededRandom random)
    {
        int count = 0;
        for (double product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
        {
            count++;
        }

        return count;
    }

    private static void Check<T>(string name, Space space, bool hasGaps, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const double Nudge = 1e-6;
        var random = new SeededRandom(space.Length);
        double[] y = Draw(), z = Draw();
        bool IsMissing(int i) => hasGaps && i % space.Count % 3 == 1;
        double Cost(int i, double v) => IsMissing(i) ? 0 : Formulas.Cost(name, i % space.Count, y[i], v);
        double[] data = [.. y.Select((value, i) => IsMissing(i) && i < space.Count ? double.NaN : value)];
        var problem = new Problem<T>(
            LinearOperator.Identity<T>(space.Shape), new NdArray<double>(space.Shape, data, space.IsComplex))
        {
            DataTerm = Formulas.Term<T>(name, space.Count),
        };
        DataFidelity<T> fidelity = new Objective<T>(problem, lipschitz: null, default).Fidelity;
        T[] point = Array.ConvertAll(z, T.CreateTruncating), gradient = new T[z.Length];

        Assert.Equal(
            z.Select((v, i) => Cost(i, v)).Sum(), fidelity.Curvature * fidelity.Evaluate(point, gradient), 1e-3);
        Assert.All(gradient, (slope, i) => Assert.Equal(
            (Cost(i, z[i] + Nudge) - Cost(i, z[i] - Nudge)) / (2 * Nudge),
            fidelity.Curvature * double.CreateTruncating(slope),
            tolerance));
        foreach (double strength in (double[])[1e-3, 0.7, 50])
        {
            T[] moved = [.. point];
            fidelity.Proximal(moved, strength * fidelity.Curvature);
            Assert.All(moved, (value, i) => Assert.Equal(
                Formulas.Nearest(v => Cost(i, v), z[i], strength), double.CreateTruncating(value), tolerance));
        }

        double[] Draw() => [.. Enumerable.Range(0, space.Length).Select(_ => 1 + (6 * random.NextDouble()))];
    }
}
