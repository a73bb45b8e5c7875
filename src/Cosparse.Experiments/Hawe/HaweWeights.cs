using Cosparse.Learning;

namespace Cosparse.Experiments;

/// <summary>Operators from a grid of κ and μ, which move the condition number and the coherence.</summary>
internal sealed class HaweWeights()
    : OperatorStudy("hawe-weights", "Hawe et al., Figures 4 and 5: quality against coherence and condition number")
{
    // Below this condition number, an operator counts as a tight frame.
    private const double Tight = 1.1;

    protected override IEnumerable<GoalLearner> Variants(GoalLearner usual, bool isFull) =>
        from kappa in Geometric(4e3, 5e5, isFull ? 20 : 4)
        from mu in Geometric(0.1, 100, isFull ? 20 : 3)
        select usual with { RankWeight = kappa, CoherenceWeight = mu };

    protected override Reproduction Conclude(string setting, IReadOnlyList<Candidate> candidates)
    {
        Candidate best = candidates.MaxBy(each => each.Psnr)!;
        double condition = best.Properties.ConditionNumber;
        double[] singular = best.Properties.SingularValues;
        return new(
            setting,
            [
                Trend("Condition number as κ grows", each => each.Learner.Kappa, each => each.ConditionNumber),
                Trend("Coherence as μ grows", each => each.Learner.Mu, each => each.Coherence),
                Comparison.Number("Condition number of the best", "above 1", condition, "0.00", condition > Tight)
                    with { Reason = "Near the best weights the scores are close, and other pictures rank them anew." },
                Comparison.Extra("Its coherence", best.Properties.Coherence, "0.00"),
                Comparison.Extra("Its PSNR, dB", best.Psnr, "0.00"),
                Comparison.Extra("The worst operator's PSNR, dB", candidates.Min(each => each.Psnr), "0.00"),
            ],
            [
                Against("coherence", each => each.Coherence),
                Against("condition number", each => each.ConditionNumber),
                new Chart(
                    "The best operator's singular values",
                    "index",
                    "",
                    [Curve.Of("singular values", Enumerable.Range(1, singular.Length), singular)]),
                AtomSheet.Of(best.Model, "Its atoms"),
            ])
        {
            Columns = 2,
        };

        Comparison Trend(string subject, Func<Candidate, double> weight, Func<AtomProperties, double> property)
        {
            double[] means =
                [.. candidates.GroupBy(weight).Select(alike => alike.Average(each => property(each.Properties)))];
            string ours = FormattableString.Invariant($"{means[0]:F2} to {means[^1]:F2}");
            return new(subject, "falls", ours, means[^1] < means[0])
            {
                Value = means[^1],
                Reason = "The training pictures may hold too few patches to shape the operator.",
            };
        }

        Chart Against(string name, Func<AtomProperties, double> property)
        {
            Candidate[] sorted = [.. candidates.OrderBy(each => property(each.Properties))];
            var points = new Curve(
                name, [.. sorted.Select(each => property(each.Properties))], [.. sorted.Select(each => each.Psnr)]);
            return new($"Quality against {name}", name, QualityLabel, [points with { IsScattered = true }]);
        }
    }

    private static IEnumerable<double> Geometric(double first, double last, int count) =>
        Enumerable.Range(0, count).Select(step => first * Math.Pow(last / first, step / (count - 1.0)));
}
