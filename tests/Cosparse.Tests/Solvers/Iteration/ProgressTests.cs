using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>Estimates and residuals are in the user's units, in reports of progress and in the result.</summary>
public sealed class ProgressTests
{
    private const double Unit = 3e5, Noise = 0.01;

    private static readonly Case Easy = Problems.Of(Gaussian(1, new(40, 50)).Times(70), Problems.Steps(50, 3));

    public static TheoryData<string, string> Pairs =>
        Engine.Pairs([.. EverySolverTests.Solvers.Keys, .. Engine.Iterative, "ista"], ["plain", "weighted", "robust"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void ReportsShowTheEstimateAndItsResidual(string name, string loss)
    {
        double[] y = [.. Easy.Data.PlusNoise(70 * Noise).Times(Unit).Values];
        y[5] = double.NaN;
        y[3] *= loss == "plain" ? 1 : 1e3;
        Problem<double> problem = Easy.With(Vector(y)) with
        {
            Noise = 70 * Noise * Unit,
            Loss = loss == "robust" ? Loss.Robust : Loss.Gaussian,
            DataTerm = loss != "weighted" ? null : DataTerm.Gaussian<double>(
                Vector([.. y.Select((_, row) => row == 3 ? 0 : 0.5 + (0.25 * (row % 3)))])),
        };
        Solver solver = EverySolverTests.Solvers.TryGetValue(name, out var make)
            ? make(Easy.Cosparsity)
            : Engine.Named(name);
        List<SolverProgress> reports = [];

        Recovery<double> result = (solver with { ReportsEstimate = true }).Solve(problem, new Listener(reports.Add));

        SolverProgress last = reports[^1];
        Assert.Equal(1, result.Residual / ResidualAt(result.Estimate), 1e-9);
        Assert.Equal(1, last.Residual!.Value / ResidualAt(last.Estimate!), 1e-9);
        Assert.Contains("1 of the 40", result.Warnings[0], StringComparison.Ordinal);
        if (result.Converged)
        {
            AssertClose(result.Estimate, last.Estimate!, 0.1);
            AssertClose(Easy.Truth.Times(Unit), result.Estimate, 0.03);
        }

        double ResidualAt(NdArray x) => Math.Sqrt(Easy.Problem.Measurement.Apply(x).Values.ToArray()
            .Select((z, row) => row == 5 || (row == 3 && loss != "plain") ? 0 : Math.Pow(z - y[row], 2)).Sum());
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void NoEstimateIsCopiedUnlessAskedAndAListenerMayCancel(string name)
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(report =>
        {
            Assert.True(report is { Estimate: null, Residual: null, Iterations: 1 });
            source.Cancel();
        });

        Assert.Throws<OperationCanceledException>(() => Engine.Named(name).Solve(Easy.Problem, listener, source.Token));
    }
}
