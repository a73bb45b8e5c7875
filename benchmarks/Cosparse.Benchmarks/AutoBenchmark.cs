using System.Diagnostics;
using Cosparse.Experiments;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Benchmarks;

/// <summary>
/// The automatic solver on noiseless data that it is not told are so: what it costs where one solver would do, and how
/// far it reaches. The goals are 1.5 times the best single solver's time, and 10 s for seven lines.
/// </summary>
internal sealed class AutoBenchmark : IBenchmark
{
    private const int Trials = 40;

    private static readonly AutomaticSolver Auto = new();
    private static readonly Ensemble Dense = new(200, 1.2, seed: 0);

    private static readonly Contender[] Singles =
    [
        Contender.Gap,
        new("ℓ1", new AnalysisL1 { Weight = 0 }),
        new("anisotropic ℓ1", Contender.L1.Solver),
        new("reweighted", new ReweightedAnalysis()),
    ];

    public string Name => "auto";

    public void Run()
    {
        Console.WriteLine("| Easy problem | Auto, ms | Fastest exact solver | Its ms | Ratio |\n|---|--:|---|--:|--:|");
        TimeEasy("256² phantom, 15 lines", Radial(15));
        TimeEasy("256² phantom, 22 lines", Radial(22));
        TimeEasy("256² phantom, 40 lines", Radial(40));
        TimeEasy("256² phantom, a random quarter", RandomQuarter());
        TimeEasy("Dense, ρ = 0.05", Untold(Dense.Draw(100, 195, 0)));
        TimeEasy("Dense, ρ = 0.2", Untold(Dense.Draw(100, 180, 0)));

        Console.WriteLine("\n| Lines | Bounds | Error | Verified | Tries | Seconds |\n|--:|---|--:|---|--:|--:|");
        foreach ((int lines, bool isBounded) in new[] { (9, false), (8, false), (7, true), (6, true) })
        {
            Instance scan = Radial(lines, isBounded);
            long start = Stopwatch.GetTimestamp();
            (Recovery<double> result, var quality) = scan.Solve(Auto, default);
            Console.WriteLine(
                $"| {lines} | {isBounded} | {quality.RelativeError:0.0e0} | {result.IsVerified} " +
                $"| {result.Tried.Count} | {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} |");
        }

        Console.WriteLine($"\n| ρ | Exact of {Trials}: auto | GAP | GrAMPA |\n|--:|--:|--:|--:|");
        foreach (int dimension in new[] { 40, 50, 60 })
        {
            int Exact(Solver solver) => Enumerable.Range(0, Trials)
                .Count(trial => Dense.Draw(100, 200 - dimension, trial).Solve(solver, default).IsExact);
            Console.WriteLine(
                $"| {dimension / 100.0} | {Exact(Auto)} | {Exact(Contender.Gap.Solver)} | {Exact(new Grampa())} |");
        }
    }

    private static Instance Radial(int lines, bool isBounded = false) =>
        Untold(new RadialScan(256, lines, IsSymmetric: true) { IsBounded = isBounded }.Measure(seed: 0));

    private static Instance RandomQuarter()
    {
        Instance scan = Radial(15);
        LinearOperator<double> sampling = FourierSampling.Of<double>(SamplingMask.VariableDensity(scan.Truth.Shape, 4));
        return scan with
        {
            Problem = new(sampling, scan.Problem.Analysis, sampling.Apply(scan.Truth)) { IsReal = true },
        };
    }

    private static Instance Untold(Instance instance) =>
        instance with { Problem = instance.Problem with { Noise = null } };

    private static void TimeEasy(string name, Instance easy)
    {
        Contender[] exact = Array.FindAll(Singles, single => easy.Solve(single.Solver, default).IsExact);
        Solver[] solvers = [Auto, .. exact.Select(single => single.Solver)];
        double[] times = Race.BestMilliseconds(
            TimeSpan.FromSeconds(0.3), Array.ConvertAll(solvers, solver => (Action)(() => solver.Solve(easy.Problem))));
        (Contender fastest, double time) = exact.Zip(times[1..]).MinBy(each => each.Second);
        Console.WriteLine($"| {name} | {times[0]:G3} | {fastest.Name} | {time:G3} | {times[0] / time:F2} |");
    }
}
