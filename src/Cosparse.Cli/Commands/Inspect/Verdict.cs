using Cosparse.Solvers;
using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>A certificate in words: what is proved, what is not, and what to do next.</summary>
internal static class Verdict
{
    public static string NameOf(Proof proof) => proof switch
    {
        Proof.Determined => "full rank",
        Proof.Uniqueness => "uniqueness",
        Proof.ExactRecovery => "exact recovery condition",
        Proof.NullSpace => "null-space condition",
        _ => "none",
    };

    public static IEnumerable<string> Paragraphs(Certificate found, Problem<double> problem) => found.Proof switch
    {
        Proof.Determined => ["Certified: the measurements alone fix the signal, so nothing else fits the data."],
        Proof.Uniqueness => ["Certified: no other signal with as many zero coefficients fits the data."],
        Proof.ExactRecovery =>
            ["Certified: both GAP and anisotropic ℓ1 recover every signal that has these zeros, this one included."],
        Proof.NullSpace =>
            ["Certified: every other signal that fits the data has a larger ‖Ωx‖₁, so anisotropic ℓ1 recovers this."],
        _ => Doubts(found, problem),
    };

    private static IEnumerable<string> Doubts(Certificate found, Problem<double> problem)
    {
        if (!found.IsWithinBounds)
        {
            return ["Not certified: the answer lies outside --bounds. Check them, or recover it with the same bounds."];
        }

        if (!found.FitsNoise)
        {
            return
            [
                "Not certified: the answer does not fit the data. Check that M and the data are those that it was " +
                    $"recovered from. If the data are noisy, give {(problem.Noise > 0 ? "a larger " : "")}--noise.",
            ];
        }

        return problem.Noise > 0
            ? ["Not certified: the answer fits within the noise, but the conditions cover only data without noise."]
            : found.HasSpareEquations && found.IsUniqueOnCosupport != false
                ? [Evidence(found), NextStep(found)]
                : [Ambiguity(found)];
    }

    private static string Ambiguity(Certificate found)
    {
        string cause = found.IsUniqueOnCosupport == false ? "other signals with the same zeros fit the data too"
            : found.Dimension.Lower >= found.Equations.Upper
                ? "the answer has a dimension for every equation, so any data could be fitted as well"
                : "the operators are too large to show that there are more equations than dimensions";
        return $"Not certified: {cause}. Try another --solver or --analysis, " +
            $"{(found.IsComplex ? "give --real if the signal is real, " : "")}or take more measurements.";
    }

    private static string Evidence(Certificate found) =>
        $"Not certified. The answer meets {found.Equations} equations with {found.Dimension} degrees of freedom, " +
        "which a wrong one seldom does; that is evidence, not proof." +
        (found.MeasurementsForUniqueness.Upper <= found.Equations.Lower
            ? " For almost every M of this size it is the only fit with this many zeros; for this M that is open."
            : "");

    private static string NextStep(Certificate found) => found.NullSpace.IsBelow(1) == false
        ? "Anisotropic ℓ1 does not single out this signal, so prefer GAP. For a certificate, take more " +
            "measurements, until the null-space condition falls below 1."
        : "The null-space condition could not be decided within the work allowed. For a certificate, take more " +
            "measurements, which lowers it.";
}
