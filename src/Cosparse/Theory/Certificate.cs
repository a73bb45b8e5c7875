using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Theory;

/// <summary>
/// What can be proved of an answer to a problem, without the true signal. Dimensions and equations are complex ones
/// where the problem's signals are complex. A null condition was too large to decide.
/// </summary>
public sealed class Certificate
{
    // The length of the noise itself varies. It passes its mean by this many deviations once in a thousand draws.
    private const double NoiseDeviations = 3.1;

    private Certificate(Problem<double> problem, NdArray answer, Inquiry inquiry)
    {
        if (problem.Loss != Loss.Gaussian || problem.DataTerm is { Weights: not [] })
        {
            throw new InvalidInputException("The theory covers y = Mx + e alone, and no loss but the Gaussian.");
        }

        if (!problem.HasOnlyAnalysisPriors || problem.HasEntryBounds)
        {
            throw new InvalidInputException(
                "The theory covers analysis operators, and the same bounds for every entry.");
        }

        (LinearOperator<double> measurement, LinearOperator<double> analysis, NdArray data) = problem.Matched();
        var pair = new OperatorPair((measurement, analysis), inquiry);
        double[] x = Require.Signal(pair.Analysis, answer), y = pair.Measurement.Range.VectorOf<double>(data);
        double tolerance = CosparseModel.ToleranceFor(problem.Precision > 1e-8 || answer.ElementType == typeof(float));
        (double misfit, double length) = MisfitOf(pair.Measurement.Times(x), y);
        double slack = tolerance * Vectors<double>.MaxAbs(x);
        RelativeResidual = misfit == 0 ? 0 : misfit / length;
        IsWithinBounds = problem.Bounds is not { } bounds
            || (x.Min() >= bounds.Lower - slack && x.Max() <= bounds.Upper + slack);
        FitsExactly = RelativeResidual <= tolerance;
        FitsNoise = FitsExactly || misfit <= problem.Noise * (Math.Sqrt(y.Length) + (NoiseDeviations / Math.Sqrt(2)));

        int[] cosupport = [.. CosparseModel.Cosupport(pair.Analysis, answer, tolerance)];
        var conditions = new CosupportConditions(pair, cosupport);
        (Cosupport, Dimension, Equations) = (cosupport, conditions.Dimension, pair.Unseen.Rank);
        (Measurement, IsComplex) = (pair.Measurement, pair.Analysis.Domain.IsComplex);
        MeasurementsForUniqueness = new DimensionSearch(pair.Analysis, cosupport.Length, inquiry).LargestSum();
        IsUniqueOnCosupport = conditions.IsUnique;
        IsUniqueAtCosparsity =
            IsUniqueOnCosupport == false ? false : pair.IsUniqueAt(cosupport.Length, MeasurementsForUniqueness);

        // The two recovery conditions cost the most, and say nothing of an answer that does not fit.
        ExactRecovery = FitsExactly ? conditions.ExactRecovery : Quantity.Unknown;
        SelectionFactor = FitsExactly ? conditions.SelectionFactor : null;
        NullSpace = FitsExactly ? conditions.NullSpaceAt(x).Within(0, ExactRecovery.Upper) : Quantity.Unknown;
        Proof = !FitsExactly || !IsWithinBounds || problem.Noise > 0 ? Proof.None
            : pair.IsDetermined ? Proof.Determined
            : !HasSpareEquations ? Proof.None
            : IsUniqueAtCosparsity == true ? Proof.Uniqueness
            : ExactRecovery.IsBelow(1) == true ? Proof.ExactRecovery
            : NullSpace.IsBelow(1) == true ? Proof.NullSpace
            : Proof.None;
    }

    /// <summary>What certifies the answer. Nothing does if the problem has noise, or the answer does not fit.</summary>
    public Proof Proof { get; }

    /// <summary>Whether the problem's signals are complex.</summary>
    public bool IsComplex { get; }

    /// <summary>‖y − Mx‖ / ‖y‖.</summary>
    public double RelativeResidual { get; }

    /// <summary>Whether that is at most 1e-6, or 2e-5 if y or x came in single precision.</summary>
    public bool FitsExactly { get; }

    /// <summary>Whether the answer fits exactly, or within the problem's noise level.</summary>
    public bool FitsNoise { get; }

    /// <summary>Whether the answer lies within the problem's bounds, if it has any.</summary>
    public bool IsWithinBounds { get; }

    /// <summary>The rows of Ω that are zero at the answer.</summary>
    public IReadOnlyList<int> Cosupport { get; }

    /// <summary>The dimension of the signals with that cosupport.</summary>
    public Quantity Dimension { get; }

    /// <summary>The number of independent measurements.</summary>
    public Quantity Equations { get; }

    /// <summary>
    /// Whether there are proved to be more equations than dimensions. If not, the fit is no sign of anything: when ℓ1
    /// fails, its answer is still its only minimiser, but has a dimension for every equation.
    /// </summary>
    public bool HasSpareEquations => Dimension.Upper < Equations.Lower;

    /// <summary>κ̃_Ω at the answer's cosparsity: so many measurements make it unique, for almost every M.</summary>
    public Quantity MeasurementsForUniqueness { get; }

    /// <inheritdoc cref="RecoveryConditions.IsUniqueOn"/>
    public bool? IsUniqueOnCosupport { get; }

    /// <inheritdoc cref="RecoveryConditions.IsUniqueAt"/>
    public bool? IsUniqueAtCosparsity { get; }

    /// <inheritdoc cref="RecoveryConditions.ExactRecovery"/>
    public Quantity ExactRecovery { get; }

    /// <inheritdoc cref="RecoveryConditions.SelectionFactor"/>
    public double? SelectionFactor { get; }

    /// <summary>The null-space condition (23) at the answer's signs: whether it is the only minimiser of ℓ1.</summary>
    public Quantity NullSpace { get; }

    /// <summary>M on the problem's signals, without the rows whose measurements are missing.</summary>
    internal LinearOperator<double> Measurement { get; }

    /// <summary>Examines an estimate of x, from any solver or none.</summary>
    /// <exception cref="InvalidInputException">The estimate does not suit the problem, or is not finite.</exception>
    public static Certificate Of(
        Problem<double> problem, NdArray estimate, int seed = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(estimate);
        return new(problem, estimate, new(seed, cancellation));
    }

    // Squares of very small or large data would leave the range, and an underflow would read as an exact fit.
    private static (double Misfit, double Length) MisfitOf(double[] predicted, double[] data)
    {
        double unit = Math.Max(Math.Max(Vectors<double>.MaxAbs(predicted), Vectors<double>.MaxAbs(data)), 1e-300);
        double[] scaled = new double[data.Length];
        Vectors<double>.Scale(1 / unit, data, scaled);
        Vectors<double>.Scale(1 / unit, predicted, predicted);
        return (unit * Vectors<double>.Distance(predicted, scaled), unit * Vectors<double>.Norm(scaled));
    }
}
