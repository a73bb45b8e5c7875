using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>The operators that the same patches give from random atoms and from an overcomplete DCT.</summary>
internal sealed class HaweStart() : OperatorStudy("hawe-start", "Hawe et al., Section V-B: a random or a DCT start")
{
    protected override IEnumerable<GoalLearner> Variants(GoalLearner usual, bool isFull) =>
        [usual, usual with { StartsFromDct = true }];

    protected override Reproduction Conclude(string setting, IReadOnlyList<Candidate> candidates)
    {
        const string Reason = "The cost has many local minima, and a short run on few patches stops far from any.";
        (Candidate random, Candidate dct) = (candidates[0], candidates[1]);
        double gain = dct.Psnr - random.Psnr, excess = (dct.Cost / random.Cost) - 1;
        return new(
            setting,
            [
                Comparison.Number("Gain from the DCT start, dB", "none", gain, "0.000", Math.Abs(gain) <= 0.05)
                    with { Reason = Reason },
                Comparison.Number("Relative excess of its cost", "none", excess, "0.0e0", Math.Abs(excess) <= 1e-3)
                    with { Reason = Reason },
                Comparison.Extra("Mean cosine to the other's nearest atom", Likeness(random.Model, dct.Model), "0.00"),
            ],
            [AtomSheet.Of(random.Model, "From random atoms"), AtomSheet.Of(dct.Model, "From a DCT")]);
    }

    private static double Likeness(GoalModel first, GoalModel second) =>
        Enumerable.Range(0, first.AtomCount).Average(i => Enumerable.Range(0, second.AtomCount)
            .Max(j => Math.Abs(Vectors<float>.Dot(first.Atom(i), second.Atom(j)))));
}
