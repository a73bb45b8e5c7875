using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>What can be said of an answer to a problem.</summary>
internal sealed class AnswerFindings(Subject subject, Problem<double> problem, NdArray answer)
{
    private readonly Certificate _certificate = Certificate.Of(problem, answer, subject.Seed, subject.Cancellation);

    public Findings AddTo(Findings findings)
    {
        Certificate found = _certificate;
        findings.Section("Answer")
            .Add("relativeResidual", "Relative residual", found.RelativeResidual, $"{found.RelativeResidual:g2}")
            .Add("fits", "Fits the data", found.FitsNoise && found.IsWithinBounds);
        SignalFindings.AddModel(findings, subject.Analysis, found.Cosupport.Count, found.Dimension)
            .Section("Uniqueness")
            .Add("equations", "Independent equations", found.Equations, Wording.Kind(found.IsComplex))
            .Add("measurementsForUniqueness", Wording.SharpCount, found.MeasurementsForUniqueness)
            .Add("uniqueOnCosupport", "Unique on this cosupport", found.IsUniqueOnCosupport)
            .Add("uniqueAtCosparsity", "Unique for all at this cosparsity", found.IsUniqueAtCosparsity);
        if (found.FitsExactly)
        {
            AddConditions(findings);
        }

        if (subject.WantsAll)
        {
            new OperatorFindings(subject, findings).AddConstants(found.Cosupport.Count, _certificate.Measurement);
        }

        findings.Section("Verdict")
            .Add("certified", "Certified", found.Proof != Proof.None)
            .Add("proof", "By", Verdict.NameOf(found.Proof));
        return Verdict.Paragraphs(found, problem).Aggregate(findings, (all, paragraph) => all.Advise(paragraph));
    }

    private void AddConditions(Findings findings)
    {
        findings.Section("Recovery conditions, which hold below 1")
            .AddCondition("exactRecovery", "Exact recovery (ℓ1 and GAP)", _certificate.ExactRecovery)
            .AddCondition("nullSpace", "Null space, these signs (ℓ1)", _certificate.NullSpace);
        if (_certificate.SelectionFactor is double factor)
        {
            findings.Add("selectionFactor", "Safe selection factor for GAP", factor, $"above {factor:g4}");
        }

        if (subject.WantsAll)
        {
            RecoveryConditions conditions = subject.ConditionsFor(_certificate.Measurement);
            (IReadOnlyList<int> cosupport, CancellationToken token) = (_certificate.Cosupport, subject.Cancellation);
            SolverComparison comparison = conditions.CompareSolvers(answer, token);
            findings
                .AddCondition("nullSpaceAllSigns", "Null space, all signs (ℓ1)", conditions.NullSpace(cosupport, token))
                .AddCondition("signAware", "Sign-aware, all signs (ℓ1)", conditions.SignAware(cosupport, token))
                .Section("Heuristic comparison, lower is better")
                .Add("heuristicL1", "ℓ1", comparison.L1)
                .Add("heuristicGap", "GAP's first step", comparison.Gap)
                .Add("heuristicRandomSigns", "Typical for random signs", comparison.RandomSigns);
        }
    }
}
