using Cosparse.Tests;

namespace Cosparse.Benchmarks;

/// <summary>Counts the wrong answers that are called verified, on thousands of problems where solvers fail.</summary>
internal sealed class VerificationBenchmark : IBenchmark
{
    private const int Draws = 320;

    // The tests use seeds below this one.
    private const int FirstSeed = 1_000_000;

    public string Name => "verification";

    public void Run()
    {
        Console.WriteLine("| Problems | Right | Of those verified | Wrong | Of those verified |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (string kind in HardProblems.Kinds)
        {
            ILookup<bool, bool> verified = Enumerable.Range(FirstSeed, Draws)
                .Select(seed => HardProblems.Solve(kind, seed))
                .ToLookup(outcome => outcome.IsRight, outcome => outcome.Result.IsVerified);
            string Tally(bool isRight) => $"{verified[isRight].Count()} | {verified[isRight].Count(each => each)}";
            Console.WriteLine($"| {kind} | {Tally(true)} | {Tally(false)} |");
        }
    }
}
