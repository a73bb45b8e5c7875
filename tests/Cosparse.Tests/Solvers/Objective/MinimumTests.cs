using System.Collections.Concurrent;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>With its default settings, each solver reaches the minimum that a dense oracle finds.</summary>
public sealed class MinimumTests
{
    private static readonly Shape Plane = new(4, 5), Cube = new(3, 4, 3), Tesseract = new(2, 3, 2, 3);
    private static readonly ConcurrentDictionary<string, Lazy<(Problem<double>, double[])>> Solved = [];

    private static readonly Dictionary<string, Func<(Problem<double>, DenseOracle)>> Cases = new()
    {
        ["one prior"] = () => Posed(Plane, [Variation(Plane, 0.1, 0, 1)], o => o.Variation(0.1, Plane, 0, 1)),
        ["anisotropic"] = () => Posed(
            Plane,
            [Prior.L1(FiniteDifferences.Of<double>(Plane), isIsotropic: false) with { Weight = 0.1 }],
            o => o.Variation(0.1, Plane, 0).Variation(0.1, Plane, 1)),
        ["three axes"] = () => Posed(
            Cube,
            [Variation(Cube, 0.1, 0, 2), Variation(Cube, 0.03, 1)],
            o => o.Variation(0.1, Cube, 0, 2).Variation(0.03, Cube, 1)),
        ["four axes, complex"] = () => Posed(
            Tesseract,
            [Variation(Tesseract, 0.05, 1, 2), Variation(Tesseract, 0.2, 0), Sparse(Tesseract, 0.02)],
            o => o.Variation(0.05, Tesseract, 1, 2).Variation(0.2, Tesseract, 0).Sparse(0.02, Tesseract.Count),
            isComplex: true),
        ["own prior along an axis, complex"] = () => Posed(
            Cube,
            [Prior.Along(Cube, [1], part => new Sparsity<double>(part) { Weight = 0.3 })],
            o => o.Sparse(0.3, 2 * Cube.Count),
            isComplex: true),
        ["own prior beside another"] = () => Posed(
            Plane,
            [new Sparsity<double>(Plane) { Weight = 0.3 }, Variation(Plane, 0.1, 0, 1)],
            o => o.Sparse(0.3, Plane.Count).Variation(0.1, Plane, 0, 1)),
        ["own prior with state"] = () => Posed(
            Cube, [Prior.Along(Cube, [0], part => new Buffered<double>(part) { Weight = 0.3 })], o => o.Ridge(0.3)),
        ["smooth"] = () => Posed(Plane, [new Ridge<double>(Plane) { Weight = 0.3 }], o => o.Ridge(0.3)),
        ["smooth, bounded"] = () => Bounded(
            Posed(Plane, [new Ridge<double>(Plane) { Weight = 0.3 }], o => o.Ridge(0.3))),
        ["smooth beside another"] = () => Posed(
            Plane,
            [new Ridge<double>(Plane) { Weight = 0.3 }, Variation(Plane, 0.1, 0, 1)],
            o => o.Ridge(0.3).Variation(0.1, Plane, 0, 1)),
        ["bounded"] = () => Bounded(Cases!["one prior"]()),
        ["two priors, bounded"] = () => Bounded(Cases!["three axes"]()),
        ["a far start"] = () => Cases!["one prior"]() is var (problem, oracle)
            ? (problem with { Start = Gaussian(5, Plane).Times(100) }, oracle)
            : default,
        ["no prior"] = () => Posed(Plane, [], o => o),
        ["no prior, bounded"] = () => Bounded(Cases!["no prior"]()),
        ["a tiny weight, bounded"] = () => Bounded(Posed(Plane, [Variation(Plane, 1e-7, 0, 1)], o => o)),
        ["a weight of zero"] = () => Posed(Plane, [Variation(Plane, 0, 0, 1)], o => o),
        ["missing"] = () =>
            Posed(Plane, [Variation(Plane, 0.1, 0, 1)], o => o.Variation(0.1, Plane, 0, 1), hasGaps: true),
        ["missing, complex"] = () => Posed(
            Plane, [Variation(Plane, 0.1, 0, 1)], o => o.Variation(0.1, Plane, 0, 1), isComplex: true, hasGaps: true),
    };

    public static TheoryData<string, string> Pairs => Engine.Pairs(
        [.. Cases.Keys, .. Formulas.Names[1..]],
        [.. Engine.Iterative, "l1", "auto"],
        (name, solver) => solver switch
        {
            "fista" => name is not ("poisson" or "read noise"),
            "lbfgs" => !name.StartsWith("own", StringComparison.Ordinal),
            "l1" => name.Split(' ', ',')[0] is not ("own" or "smooth" or "no"),
            _ => true,
        });

    [Theory]
    [MemberData(nameof(Pairs))]
    public void ReachesTheOraclesMinimum(string name, string solver)
    {
        (Problem<double> problem, double[] minimum) = Solved.GetOrAdd(name, new Lazy<(Problem<double>, double[])>(() =>
        {
            (Problem<double> posed, DenseOracle oracle) = Cases.TryGetValue(name, out var make) ? make() : Under(name);
            return (posed, oracle.Minimum(step: 2));
        })).Value;

        Recovery<double> result = Engine.Named(solver).Solve(problem);

        // L-BFGS rounds the corner of an ℓ1 prior.
        bool isRounded = solver == "lbfgs" && problem.Priors.Any(prior => prior is { IsSmooth: false, Weight: > 0 });
        double[] x = result.Estimate.Values.ToArray();
        Assert.InRange(x.Zip(minimum, (a, b) => Math.Abs(a - b)).Max(), 0, isRounded ? 0.03 : 2e-3);
        Assert.True(result.Converged, result.ToString());
        Assert.All(result.Notices, notice => Assert.Equal("missing-data", notice.Code));
    }

    private static Prior<double> Variation(Shape shape, double weight, params int[] axes) =>
        Prior.Along(shape, axes, part => Prior.L1(FiniteDifferences.Of<double>(part)) with { Weight = weight });

    private static Prior<double> Sparse(Shape shape, double weight) =>
        Prior.L1(LinearOperator.Identity<double>(shape)) with { Weight = weight };

    private static (Problem<double>, DenseOracle) Posed(
        Shape shape,
        Prior<double>[] priors,
        Func<DenseOracle, DenseOracle> penalties,
        bool isComplex = false,
        bool hasGaps = false)
    {
        int rows = 3 * shape.Count / 2;
        LinearOperator<double> measurement = LinearOperator.Matrix<double>(
            Gaussian(1, new(rows, shape.Count), isComplex).Times(1 / Math.Sqrt(rows)), shape);
        NdArray<double> y = measurement.Apply(Problems.Blocks(shape, isComplex)).PlusNoise(0.3);
        for (int i = 0; hasGaps && i < y.Values.Length; i++)
        {
            y.Values[i] = i % rows % 3 == 0 ? double.NaN : y.Values[i];
        }

        DenseOracle oracle = new DenseOracle(measurement.Domain.Length).Fitting(measurement.ToOracle(), [.. y.Values]);
        return (new(measurement, y, priors), penalties(oracle));
    }

    private static (Problem<double>, DenseOracle) Bounded((Problem<double> Problem, DenseOracle Oracle) free)
    {
        static double Lower(int i) => i % 4 == 0 ? double.NegativeInfinity : i % 5 == 0 ? 0 : -0.05 * (i % 3);
        static double Upper(int i) => i % 5 == 0 ? 0 : 0.2 * (1 + (i % 4));
        IEnumerable<int> entries = Enumerable.Range(0, free.Problem.Measurement.Domain.Length);
        return (
            free.Problem with
            {
                LowerBounds = Vector([.. entries.Select(Lower)]),
                UpperBounds = Vector([.. entries.Select(Upper)]),
                Bounds = new(-0.2, 0.5),
            },
            free.Oracle.Within(i => Math.Max(Lower(i), -0.2), i => Math.Min(Upper(i), 0.5)));
    }

    // Local means of a positive series, one of them missing.
    private static (Problem<double>, DenseOracle) Under(string term)
    {
        const int Rows = 18, Length = 12;
        LinearOperator<double> means = LinearOperator.Matrix<double>(Operators.Naive.Tabulate(
            new(Rows, Length), at => Math.Max(0, 0.7 - (0.45 * Math.Abs((at[0] * 0.65) - at[1])))));
        NdArray<double> y = means.Apply(Vector(2, 2, 2, 2, 6, 6, 6, 6, 4, 4, 4, 4)).PlusNoise(0.2);
        y.Values[5] = double.NaN;
        var problem = new Problem<double>(means, y, Variation(new(Length), 0.05, 0))
        {
            DataTerm = Formulas.Term<double>(term, Rows),
        };
        return (problem, new DenseOracle(Length).Variation(0.05, new(Length), 0)
            .Fitting(means.ToOracle(), [.. y.Values], (row, data, z) => Formulas.Cost(term, row, data, z)));
    }
}
