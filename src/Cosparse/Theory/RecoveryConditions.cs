using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// What theory promises for given M and Ω, from data without noise. Equation numbers are those of Nam, Davies, Elad
/// and Gribonval, "The Cosparse Analysis Model and Algorithms", where ℓ1 is anisotropic. A condition that is given as
/// a quantity holds if that <see cref="Quantity.IsBelow"/> 1; an answer of null means too large to decide.
/// </summary>
/// <remarks>
/// Every method throws <see cref="InvalidInputException"/> for a cosupport, cosparsity or signal that does not suit Ω.
/// </remarks>
public sealed record RecoveryConditions
{
    private readonly LinearOperator<double> _measurement;
    private readonly LinearOperator<double> _analysis;

    /// <summary>Checks that M and Ω take the same signals.</summary>
    /// <exception cref="InvalidInputException">They do not.</exception>
    public RecoveryConditions(LinearOperator<double> measurement, LinearOperator<double> analysis)
    {
        SignalSpace.Check(measurement, analysis);
        (_measurement, _analysis) = (measurement, analysis);
    }

    /// <summary>Whether signals are known to be real although an operator takes complex ones.</summary>
    public bool IsReal { get; init; }

    /// <summary>Selects the samples that estimates rest on.</summary>
    public int Seed { get; init; }

    /// <summary>Condition (8): whether the measurements tell apart all signals with this cosupport.</summary>
    public bool? IsUniqueOn(IEnumerable<int> cosupport, CancellationToken cancellation = default) =>
        On(cosupport, cancellation).IsUnique;

    /// <summary>Proposition 2: whether they tell apart all signals with at least this cosparsity.</summary>
    public bool? IsUniqueAt(int cosparsity, CancellationToken cancellation = default)
    {
        OperatorPair pair = Pair(cancellation);
        return pair.IsUniqueAt(cosparsity, new DimensionSearch(pair.Analysis, cosparsity, pair.Inquiry).LargestSum());
    }

    /// <summary>
    /// The null-space condition (23) of Theorem 7, as the largest ratio of its two sides. It holds if and only if ℓ1
    /// recovers every signal with this cosupport.
    /// </summary>
    public Quantity NullSpace(IEnumerable<int> cosupport, CancellationToken cancellation = default) =>
        On(cosupport, cancellation).NullSpace();

    /// <summary>The same for the signs of one signal. It holds if and only if ℓ1 recovers that signal.</summary>
    public Quantity NullSpaceAt(NdArray signal, CancellationToken cancellation = default)
    {
        (CosupportConditions conditions, double[] x) = At(signal, cancellation);
        return conditions.NullSpaceAt(x);
    }

    /// <summary>The sign-aware condition (24). If it holds, ℓ1 recovers every signal with this cosupport.</summary>
    public Quantity SignAware(IEnumerable<int> cosupport, CancellationToken cancellation = default) =>
        On(cosupport, cancellation).SignAware();

    /// <summary>
    /// The exact recovery condition (25) of Corollary 8. If it holds, both ℓ1 and GAP recover every signal with this
    /// cosupport.
    /// </summary>
    public Quantity ExactRecovery(IEnumerable<int> cosupport, CancellationToken cancellation = default) =>
        On(cosupport, cancellation).ExactRecovery;

    /// <summary>
    /// The least <see cref="Solvers.GreedyAnalysisPursuit.SelectionFactor"/> that Theorem 10 vouches for; null unless
    /// <see cref="ExactRecovery"/> is proved to hold.
    /// </summary>
    public double? SelectionFactor(IEnumerable<int> cosupport, CancellationToken cancellation = default) =>
        On(cosupport, cancellation).SelectionFactor;

    /// <summary>Appendix D's heuristic comparison of ℓ1 and GAP at a signal.</summary>
    public SolverComparison CompareSolvers(NdArray signal, CancellationToken cancellation = default)
    {
        (CosupportConditions conditions, double[] x) = At(signal, cancellation);
        return conditions.Compare(x);
    }

    /// <summary>
    /// The Ω-RIP constant δ_ℓ of equation (2.1) in Giryes and Elad, "CoSaMP and SP for the Cosparse Analysis Model".
    /// M is taken at its own scale. Unless every cosupport can be tried, it is the worst of a sample.
    /// </summary>
    public Quantity IsometryConstant(int cosparsity, CancellationToken cancellation = default)
    {
        Require.Cosparsity(_analysis, cosparsity);
        return Isometry.Constant(Pair(cancellation), cosparsity);
    }

    /// <summary>
    /// Condition (2.4) of their Theorem 2.2, for ACoSaMP and ASP with thresholding. If it holds, both are stable once
    /// δ_{4ℓ−3p} is small enough. The paper does not say how small, so this alone certifies nothing.
    /// </summary>
    public Quantity StablePursuit(int cosparsity, CancellationToken cancellation = default)
    {
        Require.Cosparsity(_analysis, cosparsity);
        return Isometry.PursuitCondition(Pair(cancellation), cosparsity);
    }

    private OperatorPair Pair(CancellationToken cancellation, bool isDataComplex = false) =>
        new(SignalSpace.Match(_measurement, _analysis, IsReal, isDataComplex), new(Seed, cancellation));

    private CosupportConditions On(IEnumerable<int> cosupport, CancellationToken cancellation) =>
        new(Pair(cancellation), Require.Cosupport(_analysis, cosupport));

    private (CosupportConditions Conditions, double[] Signal) At(NdArray signal, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(signal);
        OperatorPair pair = Pair(cancellation, signal.IsComplex);
        double[] x = Require.Signal(pair.Analysis, signal);
        return (new(pair, [.. CosparseModel.Cosupport(pair.Analysis, signal)]), x);
    }
}
