using Cosparse.Numerics;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>The left side of the exact recovery condition (25), for a simple picture and random measurements.</summary>
internal sealed class NamCondition() : Experiment("nam-condition", "Nam et al., Section 5.4: the recovery condition")
{
    private const double Published = 0.726;

    public override Reproduction Run(RunContext context)
    {
        int[] draws = [.. Enumerable.Range(1, context.IsFull ? 100 : 20)];
        double[] sides = [.. context.Map("matrices", draws, Evaluate).Order()];
        int below = sides.Count(side => side < Published), certified = sides.Count(side => side < 1);
        Curve ours = Curve.Of("ours", draws, sides);
        Curve limit = Curve.Of("published bound", [1, draws.Length], [Published, Published]);
        return new(
            $"32×32 with one quadrant raised; {draws.Length} Gaussian matrices with m = 640",
            [
                Comparison.Number("largest value", $"below {Published}", sides[^1], "0.000", below == draws.Length) with
                {
                    Reason = "The published figure is the largest of 100 random draws, which other draws can exceed.",
                },
                Comparison.Extra($"draws below {Published}", below, "0"),
                Comparison.Number("draws below 1, and so certified", "all", certified, "0", certified == draws.Length),
            ],
            [new Chart("Exact recovery condition", "draw, in order of size", "value", [ours, limit])]);

        double Evaluate(int draw)
        {
            int seed = new SeededRandom(context.Seed).Fork(draw).Next(int.MaxValue);
            (RecoveryConditions conditions, IReadOnlyList<int> cosupport) = PaperExamples.RaisedQuadrant(seed);
            return conditions.ExactRecovery(cosupport, context.Cancellation).Value;
        }
    }
}
