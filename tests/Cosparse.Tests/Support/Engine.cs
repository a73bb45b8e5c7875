using Cosparse.Solvers;

namespace Cosparse.Tests;

/// <summary>The solvers that take any parts, by name.</summary>
internal static class Engine
{
    public static string[] Iterative => ["fista", "admm", "primal-dual", "lbfgs"];

    public static TheoryData<string> IterativeNames => [.. Iterative];

    public static Solver Named(string name) => name switch
    {
        "fista" => new ProximalGradient(),
        "admm" => new Admm(),
        "primal-dual" => new PrimalDual(),
        "lbfgs" => new Lbfgs(),
        "ista" => new Ista(),
        "l1" => new AnalysisL1(),
        _ => new AutomaticSolver(),
    };

    public static TheoryData<string, string> Pairs(
        IEnumerable<string> first, IEnumerable<string> second, Func<string, string, bool>? where = null) =>
        [.. first.SelectMany(a => second.Where(b => where?.Invoke(a, b) ?? true).Select(b => (a, b)))];
}

/// <summary>Hears of progress at once, on the solver's thread.</summary>
internal sealed class Listener(Action<SolverProgress> hear) : IProgress<SolverProgress>
{
    public void Report(SolverProgress value) => hear(value);
}
