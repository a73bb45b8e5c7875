using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class IcdeFigureTests
{
    /// <summary>Figure 1 of Song et al., on the problem that their code ships. Its caption has β = 0.5.</summary>
    [Fact]
    public void TheAuthorsProblemGivesTheirTraceCountForCount()
    {
        static NdArray<double> Read(string name) =>
            ArrayFile.Read(PublicData.PathOf($"dense/icde-demo.mat:{name}")).ConvertTo<double>();
        static NdArray<double> Vector(string name) => Read(name).Reshape(new(Read(name).Shape.Count));
        var problem = new Problem<double>(
            LinearOperator.Matrix<double>(Read("M")), LinearOperator.Matrix<double>(Read("Omega")), Vector("y"));

        Recovery<double> result = new IterativeCosupportDetection { Beta = 0.6, Truth = Vector("x0") }
            .Solve(problem, null, TestContext.Current.CancellationToken);

        Assert.Equal(
            [(80, 26, 54, 4), (80, 26, 54, 4), (80, 27, 53, 3), (30, 30, 0, 0)],
            result.Trace.Select(step => (step.Total, step.Good, step.Bad, step.Missed)));
        Assert.Equal(["0.235", "0.145", "0.0846"], result.Trace.Take(3).Select(step => $"{step.Error:G3}"));
        Assert.InRange(result.Trace[^1].Error, 0, 1e-13);
        Assert.Equal((4, StopReason.Exact), (result.Iterations, result.StopReason));
    }
}
