using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>What can be said of the operators without a signal.</summary>
internal sealed class OperatorFindings(Subject subject, Findings findings)
{
    private readonly LinearOperator<double> _analysis = subject.OnSignals(subject.Analysis);
    private readonly int _seed = subject.Seed;
    private readonly CancellationToken _cancellation = subject.Cancellation;

    public void Add(int? cosparsity)
    {
        // A cosparsity that is out of range is refused before any of the work.
        Require.Cosparsity(_analysis, cosparsity ?? 0);
        AddAnalysis();
        if (subject.Measurement is { } measurement)
        {
            Quantity rank = OperatorProperties.Rank(subject.OnSignals(measurement), _seed, _cancellation);
            findings.Section("Measurement operator")
                .Add("measurements", "Rows", measurement.Range.Count, $"{measurement.Range.Count}")
                .Add("equations", "Independent equations", rank, Wording.Kind(_analysis.Domain.IsComplex));
        }

        if (cosparsity is int zeros)
        {
            AddCounts(zeros);
        }
        else
        {
            findings.Advise("To learn how many measurements would do, give a signal, or --cosparsity L for L zeros.");
        }
    }

    /// <summary>The constants of Giryes and Elad at a cosparsity.</summary>
    public void AddConstants(int cosparsity, LinearOperator<double>? measurement)
    {
        Quantity projection = OperatorProperties.ProjectionConstant(_analysis, cosparsity, _seed, _cancellation);
        findings.Section("For ACoSaMP and ASP")
            .Add("projectionConstant", "Near-optimality of thresholding", projection);
        if (measurement is not null)
        {
            RecoveryConditions conditions = subject.ConditionsFor(measurement);
            findings
                .Add("isometryConstant", "Ω-RIP constant", conditions.IsometryConstant(cosparsity, _cancellation))
                .AddCondition("stablePursuit", "Condition (2.4)", conditions.StablePursuit(cosparsity, _cancellation));
        }
    }

    private void AddAnalysis()
    {
        (int rows, int columns) = (_analysis.Range.Count, _analysis.Domain.Count);
        Quantity rank = OperatorProperties.Rank(_analysis, _seed, _cancellation);
        (Quantity lower, Quantity upper) = OperatorProperties.FrameBounds(_analysis, _seed, _cancellation);
        bool? isGeneral = OperatorProperties.IsInGeneralPosition(_analysis, _seed, _cancellation);
        findings.Section("Analysis operator")
            .Add("rows", "Rows", rows, $"{rows}")
            .Add("columns", "Columns", columns, $"{columns}, for signals of {_analysis.Domain} values")
            .Add("rank", "Rank", rank)
            .Add("nullity", "Dimension of the null space", CosparseModel.Dimension(
                _analysis, Enumerable.Range(0, rows), _seed, _cancellation))
            .Add("lowerFrameBound", "Lower frame bound", lower)
            .Add("upperFrameBound", "Upper frame bound", upper)
            .Add("coherence", "Coherence", OperatorProperties.Coherence(_analysis, _seed, _cancellation))
            .Add("generalPosition", "In general position", isGeneral, "not proved, but no dependent rows were found");
    }

    private void AddCounts(int cosparsity)
    {
        Quantity known = Uniqueness.KnownCosupport(_analysis, cosparsity, _seed, _cancellation);
        if (known.Value == 0)
        {
            throw new InvalidInputException(
                $"No signal but zero was found with {cosparsity} zero coefficients under this analysis operator. " +
                $"A cosparsity of at most {CosparseModel.SafeCosparsity(_analysis)} would do.");
        }

        Quantity unknown = Uniqueness.UnknownCosupport(_analysis, cosparsity, _seed, _cancellation);
        findings.Section($"Signals with {cosparsity} zero coefficients")
            .Add("largestDimension", "Largest dimension (κ)", known)
            .Add("measurementsForUniqueness", Wording.SharpCount, unknown);
        if (subject.Measurement is { } measurement)
        {
            bool? isUnique = subject.ConditionsFor(measurement).IsUniqueAt(cosparsity, _cancellation);
            findings.Add("uniqueAtCosparsity", "Unique for all with this M", isUnique);
        }

        findings.Advise(Wording.Measurements(unknown, _analysis.Domain.IsComplex));
        if (subject.WantsAll)
        {
            AddConstants(cosparsity, subject.Measurement);
        }
    }
}
