using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tests.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>Where moves are short long before the minimum, a solver must reach it or say that it has not.</summary>
public sealed class HardCaseTests
{
    private const int Length = 40;

    private static readonly NdArray<double> Truth = Problems.Steps(Length, 3);
    private static readonly NdArray<double> Wide = Gaussian(1, new(24, Length)), Tall = Gaussian(1, new(60, Length));

    // The data are exact and the weights tiny, so the minimum is the truth.
    private static readonly Dictionary<string, (NdArray<double> Matrix, double? Weight)> Cases = new()
    {
        ["a small weight"] = (Wide, 1e-3),
        ["a tiny weight"] = (Wide, 1e-9),
        ["no noise"] = (Wide, null),
        ["a mean"] = (Wide.Map(v => v + 30), 1e-3),
        ["a vast mean"] = (Wide.Map(v => v + 1e4), 1e-3),
        ["a vast mean, no noise"] = (Wide.Map(v => v + 1e4), null),
        ["a vast mean, no weight"] = (Tall.Map(v => v + 1e4), 0),
        ["uneven columns, no weight"] = (Naive.Tabulate(Tall.Shape, at => Tall[at] * Math.Pow(1e-4, at[1] / 39.0)), 0),
        ["one strong row"] = (Naive.Tabulate(Tall.Shape, at => Tall[at] * (at[0] == 0 ? 1e5 : 1)), 1e-3),
        ["a wide blur"] =
            (Naive.Tabulate(new(Length, Length), at => Math.Exp(-Math.Pow((at[0] - at[1]) / 4.0, 2))), 1e-7),
    };

    public static TheoryData<string, string> Pairs => Engine.Pairs(Cases.Keys, [.. Engine.Iterative, "ista"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void AWrongResultComesWithAWarning(string name, string solver)
    {
        (NdArray<double> matrix, double? weight) = Cases[name];
        NdArray<double> y = LinearOperator.Matrix<double>(matrix).Apply(Truth);

        Check<double>();
        Check<float>();

        void Check<T>()
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            Prior<T> prior = Prior.L1(FiniteDifferences.Of<T>(Truth.Shape)) with { Weight = weight };
            Recovery<T> result =
                Engine.Named(solver).Solve(new Problem<T>(LinearOperator.Matrix<T>(matrix), y, prior) { Noise = 0 });
            double error = RelativeError(result.Estimate, Truth);

            // The first three are fair problems, which must also raise no alarm.
            Assert.True(matrix != Wide || result.Notices.Count == 0, result.ToString());
            Assert.True(error < 0.03 || result.Notices.Count > 0, $"{typeof(T).Name}, {result}, error {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void FlatDataAndTinySignalsComeBackAsTheyAre(string solver)
    {
        foreach (Shape shape in (Shape[])[new(1), new(1, 1), new(2), new(1, 9), new(9, 1), new(5, 6)])
        {
            foreach ((double level, double? noise) in ((double, double?)[])[(0, null), (7, null), (7, 0), (-7, 0.1)])
            {
                NdArray<double> flat = Naive.Tabulate(shape, _ => level);
                var problem = new Problem<float>(
                    2 * LinearOperator.Identity<float>(shape), FiniteDifferences.Of<float>(shape), flat.Times(2));

                Recovery<float> result = Engine.Named(solver).Solve(problem with { Noise = noise });

                Assert.All(result.Estimate.Values.ToArray(), x => Assert.Equal(level, x, 1e-3));
                Assert.True(result is { Converged: true, Warnings: [] }, $"{shape}, {level}, {noise}: {result}");
            }
        }
    }
}
