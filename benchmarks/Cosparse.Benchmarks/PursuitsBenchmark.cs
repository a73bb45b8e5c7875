using Cosparse.Experiments;
using Cosparse.Solvers;

namespace Cosparse.Benchmarks;

/// <summary>Every solver on the 256² phantom, with its defaults, against GAP.</summary>
internal sealed class PursuitsBenchmark : IBenchmark
{
    private static readonly Contender[] Contenders =
    [
        Contender.Gap,
        new("ℓ1", new AnalysisL1()),
        new("reweighted", new ReweightedAnalysis()),
        new("ICDE-L1", new IterativeCosupportDetection()),
        new("ICDE-L2", new IterativeCosupportDetection { Penalty = Penalty.L2 }),
        new("RASP", new AnalysisSubspacePursuit { Cosparsity = 0, IsRelaxed = true }),
        new("RACoSaMP", new AnalysisCoSaMP { Cosparsity = 0, IsRelaxed = true }),
        new("ASP", new AnalysisSubspacePursuit { Cosparsity = 0 }),
        new("ACoSaMP", new AnalysisCoSaMP { Cosparsity = 0 }),
        new("AHTP", new AnalysisHardThresholdingPursuit { Cosparsity = 0 }),
        new("AIHT", new AnalysisIterativeHardThresholding { Cosparsity = 0 }),
        new("GrAMPA", new Grampa()),
    ];

    public string Name => "pursuits";

    public void Run()
    {
        Console.WriteLine("| Lines | Solver | Error | ms | Times GAP's |\n|--:|---|--:|--:|--:|");
        foreach (int lines in new[] { 15, 22 })
        {
            Instance phantom = new RadialScan(256, lines, IsSymmetric: true).Measure(seed: 0);
            Solver[] solvers = Array.ConvertAll(Contenders, contender => contender.Solver is ThresholdingPursuit pursuit
                ? pursuit with { Cosparsity = phantom.Cosparsity }
                : contender.Solver);
            double[] times = Race.BestMilliseconds(
                TimeSpan.Zero, Array.ConvertAll(solvers, solver => (Action)(() => solver.Solve(phantom.Problem))));
            foreach ((Contender contender, double time) in Contenders.Zip(times))
            {
                double error = phantom.Solve(contender.Solver, default).Quality.RelativeError;
                Console.WriteLine($"| {lines} | {contender.Name} | {error:0.0e0} | {time:F0} | {time / times[0]:F1} |");
            }
        }
    }
}
