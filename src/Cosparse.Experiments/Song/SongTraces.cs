using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Experiments;

/// <summary>
/// How ICDE's estimate of the support improves from one iteration to the next. The paper shows one random problem for
/// each form, so its counts are held against the middle 80% of what many such problems give.
/// </summary>
internal sealed class SongTraces() : Experiment("song-traces", "Song et al., Figures 1 and 2: traces of ICDE")
{
    private const int Cosparsity = 190;
    private const double Beta = 0.5;

    private static readonly Demonstration[] Published =
    [
        new(Penalty.L1, Measurements: 60, new(good: 26, bad: 54, missed: 4, error: 0.235), Iterations: 4),
        new(Penalty.L2, Measurements: 80, new(good: 30, bad: 190, missed: 0, error: 0.602), Iterations: 6),
    ];

    public override Reproduction Run(RunContext context)
    {
        int[] draws = [.. Enumerable.Range(0, context.IsFull ? 1000 : 100)];
        var ensemble = new Ensemble(200, 1.1, context.Seed);
        List<Comparison> comparisons = [];
        List<Exhibit> exhibits = [];
        foreach (Demonstration published in Published)
        {
            string name = Contender.Icde(published.Penalty, Beta).Name;
            IReadOnlyList<TraceStep>[] traces =
                context.Map("problems", draws, draw => Trace(ensemble, published, draw, context.Cancellation));

            // Like the paper's, a trace that is worth showing starts wrong and ends exact.
            IReadOnlyList<TraceStep>[] mended =
            [
                .. traces.Where(trace => trace.Count > 1 && trace[^1].Error < Instance.ExactError)
                    .OrderBy(trace => trace.Count),
            ];
            comparisons.Add(Comparison.Extra($"{name}: problems that it mends", mended.Length, "0"));
            if (mended.Length > 0)
            {
                comparisons.AddRange(Compare(name, published, mended));
                exhibits.AddRange(Draw(name, mended[mended.Length / 2]));
            }
        }

        string setting = $"d = 200, p = 220, ℓ = {Cosparsity}, β = {Beta}; m = 60 for L1 and 80 for L2; " +
            $"{draws.Length} problems; the median and middle 80% of those that start wrong and end exact";
        return new(setting, comparisons, exhibits) { Columns = 2 };
    }

    private static IReadOnlyList<TraceStep> Trace(
        Ensemble ensemble, Demonstration published, int draw, CancellationToken cancellation)
    {
        Instance instance = ensemble.Draw(published.Measurements, Cosparsity, draw);
        var solver = new IterativeCosupportDetection { Penalty = published.Penalty, Beta = Beta };
        return instance.Solve(solver with { Truth = instance.Truth }, cancellation).Recovery.Trace;
    }

    private static Comparison[] Compare(string name, Demonstration published, IReadOnlyList<TraceStep>[] traces)
    {
        return
        [
            Among("first total", published.First.Total, trace => trace[0].Total),
            Among("first good", published.First.Good, trace => trace[0].Good),
            Among("first bad", published.First.Bad, trace => trace[0].Bad),
            Among("first missed", published.First.Missed, trace => trace[0].Missed),
            Among("first error", published.First.Error, trace => trace[0].Error),
            Among("iterations", published.Iterations, trace => trace.Count),
            Among("last total", 30, trace => trace[^1].Total),
        ];

        Comparison Among(string subject, double theirs, Func<IReadOnlyList<TraceStep>, double> read)
        {
            double[] ours = [.. traces.Select(read)];
            int tail = ours.Length / 10;
            double least = Quantiles.AtRank(ours, tail), greatest = Quantiles.AtRank(ours, ours.Length - 1 - tail);
            double median = Quantiles.HighMedian(ours);
            string range = least < greatest ? $" ({least:G3} to {greatest:G3})" : "";
            return new($"{name}: {subject}", $"{theirs}", $"{median:G3}{range}", least <= theirs && theirs <= greatest)
            {
                Value = median,
                Reason = "The paper shows one problem, and one in five falls outside the middle 80%.",
            };
        }
    }

    private static Chart[] Draw(string name, IReadOnlyList<TraceStep> trace)
    {
        Curve[] counts =
        [
            Of("total", step => step.Total), Of("good", step => step.Good),
            Of("bad", step => step.Bad), Of("missed", step => step.Missed),
        ];
        Curve errors = Of("error", step => Math.Log10(step.Error));
        return
        [
            new($"{name}, a trace of median length", "iteration", "coefficients that are not zero", counts),
            new($"{name}, its error", "iteration", "log10 of the error in Ωx", [errors]),
        ];

        Curve Of(string label, Func<TraceStep, double> read) =>
            Curve.Of(label, Enumerable.Range(1, trace.Count), trace.Select(read));
    }

    private sealed record Demonstration(Penalty Penalty, int Measurements, TraceStep First, int Iterations);
}
