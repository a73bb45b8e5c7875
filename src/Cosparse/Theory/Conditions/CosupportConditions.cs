using Cosparse.Numerics;

namespace Cosparse.Theory;

/// <summary>The left sides of the conditions of Section 5 and Appendix D of Nam et al., for one cosupport.</summary>
internal sealed class CosupportConditions(OperatorPair pair, int[] cosupport)
{
    private readonly RecoveryMatrix _matrix = new(pair, cosupport);
    private (Quantity Absolute, Quantity Euclidean)? _rowNorms;

    /// <summary>(8).</summary>
    public bool? IsUnique => _matrix.IsUnique;

    public Quantity Dimension => _matrix.Subspace.Dimension;

    /// <summary>(25).</summary>
    public Quantity ExactRecovery => _matrix.Condition(() => RowNorms.Absolute);

    /// <summary>The least t of Theorem 10, with a margin since its proof needs t to be above the norm.</summary>
    public double? SelectionFactor =>
        ExactRecovery.IsBelow(1) == true ? ExactRecovery.Upper + (Quantity.Margin / 2) : null;

    private (Quantity Absolute, Quantity Euclidean) RowNorms => _rowNorms ??= _matrix.RowNorms();

    /// <summary>(24).</summary>
    public Quantity SignAware() => _matrix.Condition(() => SignPatterns.Of(_matrix) switch
    {
        { AreFree: true } => RowNorms.Absolute,
        var signs => Worst(signs, (pattern, _) => _matrix.Peak(pattern)),
    });

    /// <summary>(23). A pattern whose side of (24) is below the worst ratio so far cannot raise it.</summary>
    public Quantity NullSpace() => _matrix.Condition(() => Worst(SignPatterns.Of(_matrix), (pattern, worst) =>
        _matrix.Peak(pattern).Upper <= worst ? Quantity.Exactly(worst) : NullSpaceRatio.Of(_matrix, pattern)));

    /// <summary>(23) for the signs of one signal.</summary>
    public Quantity NullSpaceAt(double[] signal) =>
        _matrix.Condition(() => NullSpaceRatio.Of(_matrix, SignsOf(signal)));

    /// <summary>(24) and (40) at one signal, and the stand-in for (24) with random signs.</summary>
    public SolverComparison Compare(double[] signal) => new(
        _matrix.Condition(() => _matrix.Peak(SignsOf(signal))),
        _matrix.Condition(() => FirstStep(signal)),
        _matrix.Condition(() => RowNorms.Euclidean));

    private double[] SignsOf(double[] signal) => _matrix.Range.Signs(pair.Analysis.Times(signal), _matrix.OnSupport);

    // GAP's first estimate (18) differs from the signal by the z in M's null space that makes ‖Ω(x − z)‖ least.
    private Quantity FirstStep(double[] signal)
    {
        double[] coefficients = pair.Analysis.Times(signal);

        // The ratio has no scale, but the squares in a solve would leave the range.
        Vectors<double>.Scale(1 / Math.Max(Vectors<double>.MaxAbs(coefficients), 1e-300), coefficients, coefficients);
        NullSpaceSystem.Solver? solve = pair.System.Prepare((values, same) => values.CopyTo(same));
        if (solve?.Invoke(pair.Analysis.AdjointTimes(coefficients)) is not { } change)
        {
            return Quantity.Unknown;
        }

        Vectors<double>.Subtract(coefficients, pair.Analysis.Times(change), coefficients);
        double[] magnitudes = _matrix.Range.Magnitudes(coefficients);
        double inside = LargestOn(_matrix.OnCosupport), outside = LargestOn(_matrix.OnSupport);
        return Quantity.Exactly(outside > 0 ? inside / outside : double.PositiveInfinity);

        double LargestOn(double[] indicator) => magnitudes.Select((size, row) => size * indicator[row]).Max();
    }

    // The maximum of a side over the patterns, as far as the work reaches. The side of (25) bounds the rest.
    private Quantity Worst(SignPatterns signs, Func<double[], double, Quantity> sideOf)
    {
        (double lower, double upper, double start, bool isComplete) = (0, 0, pair.System.Spent, signs.IsComplete);
        foreach (double[] pattern in signs.Patterns)
        {
            pair.Inquiry.Cancellation.ThrowIfCancellationRequested();
            if (pair.System.Spent - start > Inquiry.Work)
            {
                isComplete = false;
                break;
            }

            Quantity side = sideOf(pattern, lower);
            (lower, upper) = (Math.Max(lower, side.Lower), Math.Max(upper, side.Upper));
        }

        return isComplete ? Quantity.Between(lower, upper) : Quantity.Found(lower, false, RowNorms.Absolute.Upper);
    }
}
