using System.Globalization;
using System.Text.Json.Nodes;

namespace Cosparse.Learning;

/// <summary>The settings of GOAL that depend on the others.</summary>
internal static class GoalSettings
{
    private const int UsualPixels = 64;
    private const int MostSampleBytes = 1 << 30;

    extension(GoalLearner learner)
    {
        public int Pixels => learner.PatchSize * learner.PatchSize;

        public int Atoms => learner.AtomCount ?? (2 * learner.Pixels);

        /// <summary>For k atoms of n pixels, J grows as k² and h pulls as 1 / log n.</summary>
        public double Kappa => learner.RankWeight ?? Rounded(
            GoalLearner.UsualRankWeight * PullOf(learner) * Math.Pow(learner.Atoms / (2.0 * UsualPixels), 2)
            * Math.Log(learner.Pixels, UsualPixels));

        /// <summary>r grows as k² / n.</summary>
        public double Mu => learner.CoherenceWeight
            ?? Rounded(GoalLearner.UsualCoherenceWeight * PullOf(learner) * learner.Pixels / UsualPixels);

        public void RequireConsistent()
        {
            if (learner.Atoms < learner.Pixels)
            {
                throw new InvalidInputException(
                    $"Patches of {learner.PatchSize}×{learner.PatchSize} need at least {learner.Pixels} atoms for " +
                    $"full rank, not {learner.Atoms}.");
            }

            int most = MostSampleBytes / sizeof(float) / learner.Pixels;
            if (learner.PatchCount > most)
            {
                throw new InvalidInputException(
                    $"At most {most} patches of {learner.PatchSize}×{learner.PatchSize} fit in the limit of " +
                    $"{MostSampleBytes >> 30} GB, not {learner.PatchCount}.");
            }
        }

        public JsonObject Describe(PatchSample sample) => new()
        {
            ["kind"] = GoalModel.KindName,
            ["patchSize"] = learner.PatchSize,
            ["atoms"] = learner.Atoms,
            ["zeroMean"] = learner.IsZeroMean,
            ["exponent"] = learner.Exponent,
            ["smoothing"] = learner.Smoothing,
            ["kappa"] = learner.Kappa,
            ["mu"] = learner.Mu,
            ["start"] = learner.StartsFromDct ? "dct" : "random",
            ["direction"] = learner.Direction == DirectionRule.Hybrid ? "hybrid" : "fletcher-reeves",
            ["backtracking"] = learner.Backtracking,
            ["tolerance"] = learner.Tolerance,
            ["maxIterations"] = learner.MaxIterations,
            ["seed"] = learner.Seed,
            ["pictures"] = sample.PictureCount,
            ["patches"] = sample.Count,
            ["fingerprint"] = sample.Digest(),
        };
    }

    /// <summary>How hard J pulls on a pair of atoms, relative to the usual patch size and exponent.</summary>
    private static double PullOf(GoalLearner learner) =>
        PullOf(learner.Pixels, learner.Exponent) / PullOf(UsualPixels, GoalLearner.UsualExponent);

    /// <summary>Coefficients are of the order of 1/√n, so J is of n⁻ᵖ/p², and its derivative p times that.</summary>
    private static double PullOf(int pixels, double exponent) => Math.Pow(pixels, -exponent) / exponent;

    /// <summary>Three digits, so that a report's weight can be typed in again.</summary>
    private static double Rounded(double weight) => double.Parse(
        weight.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
