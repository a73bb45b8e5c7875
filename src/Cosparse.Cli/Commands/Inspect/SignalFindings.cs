using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>What can be said of a signal without measurements.</summary>
internal static class SignalFindings
{
    public static Findings Add(Subject subject, NdArray signal, double? tolerance, Findings findings)
    {
        LinearOperator<double> analysis = subject.OnSignals(subject.Analysis);
        IReadOnlyList<int> cosupport = CosparseModel.Cosupport(analysis, signal, tolerance);
        Quantity dimension = CosparseModel.Dimension(analysis, cosupport, subject.Seed, subject.Cancellation);
        Quantity known = Uniqueness.KnownCosupport(analysis, cosupport.Count, subject.Seed, subject.Cancellation);
        Quantity unknown = Uniqueness.UnknownCosupport(analysis, cosupport.Count, subject.Seed, subject.Cancellation);
        AddModel(findings.Section("Signal"), analysis, cosupport.Count, dimension)
            .Add("largestDimension", "Largest at this cosparsity (κ)", known)
            .Add("measurementsForUniqueness", Wording.SharpCount, unknown)
            .Advise(unknown.Lower < analysis.Domain.Count
                ? Wording.Measurements(unknown, signal.IsComplex || analysis.Domain.IsComplex)
                : "The signal has too few zeros under this operator for theory to promise any saving in " +
                    "measurements. If it is noisy or rounded, raise --tolerance; otherwise try another --analysis.");
        if (subject.WantsAll)
        {
            new OperatorFindings(subject, findings).AddConstants(cosupport.Count, measurement: null);
        }

        return findings;
    }

    /// <summary>Where a signal lies in the model.</summary>
    public static Findings AddModel(
        Findings findings, LinearOperator<double> analysis, int cosparsity, Quantity dimension) => findings
        .Add("cosparsity", "Cosparsity", cosparsity, $"{cosparsity} of {analysis.Range.Count} coefficients are zero")
        .Add("dimension", "Dimension of its subspace", dimension, $" of {analysis.Domain.Count}");
}
