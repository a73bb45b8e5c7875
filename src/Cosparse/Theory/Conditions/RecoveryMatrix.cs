using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// R = (N·Ω_Λᵀ)⁺·N·Ω_Sᵀ of Corollary 8 in Nam et al., for a cosupport Λ and the support S outside it. It takes and
/// gives vectors of the whole range of Ω, which are zero outside their own set.
/// </summary>
internal sealed class RecoveryMatrix
{
    private const int AscentSteps = 2;

    private readonly int[] _support;
    private readonly Lazy<NullSpaceSystem.Solver?> _solver;

    public RecoveryMatrix(OperatorPair pair, int[] cosupport)
    {
        (Pair, Subspace) = (pair, Subspace.Of(pair.Analysis, cosupport, pair.Inquiry));
        _support = Range.RowsOutside(cosupport);
        (OnCosupport, OnSupport) = (Range.Indicator(cosupport), Range.Indicator(_support));
        IsUnique = pair.IsUniqueOn(Subspace);
        _solver = new(() => pair.System.Prepare((values, kept) => Vectors<double>.Multiply(OnCosupport, values, kept)));
    }

    public OperatorPair Pair { get; }

    /// <summary>W_Λ.</summary>
    public Subspace Subspace { get; }

    public double[] OnCosupport { get; }

    public double[] OnSupport { get; }

    /// <summary>Whether Ω_Λ·Nᵀ has full rank, as the corollary assumes. That is condition (8).</summary>
    public bool? IsUnique { get; }

    public Space Range => Pair.Analysis.Range;

    /// <summary>
    /// A condition's left side, which is only found if there is anything to find. Without full rank nothing is
    /// recovered, and while the rank is in doubt no upper bound holds.
    /// </summary>
    public Quantity Condition(Func<Quantity> find)
    {
        Quantity side = IsUnique == false ? Quantity.Exactly(double.PositiveInfinity)
            : Pair.IsDetermined || _support.Length == 0 ? Quantity.Exactly(0)
            : find();
        return IsUnique is null ? Quantity.Estimated(side.Value, side.Lower, double.PositiveInfinity) : side;
    }

    /// <summary>Ω·z for the z in M's null space with N·Ω_Λᵀ·Ω_Λ·z = N·Ωᵀ·values; null if it was not found.</summary>
    public double[]? Respond(double[] values) =>
        _solver.Value?.Invoke(Pair.Analysis.AdjointTimes(values)) is { } signal ? Pair.Analysis.Times(signal) : null;

    /// <summary>R·values; null if it was not found.</summary>
    public double[]? Apply(double[] values) => Kept(OnCosupport, Respond(values));

    /// <summary>‖R·signs‖∞.</summary>
    public Quantity Peak(double[] signs) =>
        Apply(signs) is { } image ? Quantity.Exactly(Range.LargestMagnitude(image)) : Quantity.Unknown;

    /// <summary>The largest 1-norm of a row of R, which is the left side of (25), and the largest 2-norm.</summary>
    public (Quantity Absolute, Quantity Euclidean) RowNorms() =>
        _support.Length * Range.Planes * Pair.System.SolveCost <= 2 * Inquiry.Work ? FromEveryColumn() : FromAscent();

    private static double[]? Kept(double[] indicator, double[]? values)
    {
        if (values is not null)
        {
            Vectors<double>.Multiply(indicator, values, values);
        }

        return values;
    }

    private (Quantity Absolute, Quantity Euclidean) FromEveryColumn()
    {
        int count = Range.Count;
        double[] least = new double[count], most = new double[count], squares = new double[count];
        foreach (int column in _support)
        {
            Pair.Inquiry.Cancellation.ThrowIfCancellationRequested();
            double[]? real = Apply(Range.Unit(column));
            double[]? imaginary = Range.IsComplex ? Apply(Range.Unit(count + column)) : real;
            if (real is null || imaginary is null)
            {
                return (Quantity.Unknown, Quantity.Unknown);
            }

            for (int row = 0; row < count; row++)
            {
                // An entry is a 2×2 block, whose two sizes here agree unless complex rows act on real signals.
                (double a, double b, double c, double d) = Range.IsComplex
                    ? (real[row], imaginary[row], real[count + row], imaginary[count + row])
                    : (real[row], 0, 0, 0);
                double norm = (double.Hypot(a + d, b - c) + double.Hypot(a - d, b + c)) / 2;
                least[row] += double.Hypot(a, b);
                most[row] += norm;
                squares[row] += norm * norm;
            }
        }

        return (Quantity.Between(least.Max(), most.Max()), Quantity.Exactly(Math.Sqrt(squares.Max())));
    }

    // Hager's method: the row that some signs excite most, then that row's own signs, and so on.
    private (Quantity Absolute, Quantity Euclidean) FromAscent()
    {
        double absolute = 0, euclidean = 0;
        double[] signs = Range.Signs(Pair.Inquiry.Gaussian(Range.Length), OnSupport);
        for (int step = 0; step < AscentSteps && absolute < 1 && Apply(signs) is { } image; step++)
        {
            int peak = Selection.IndexOfMax<double>(Range.Magnitudes(image));
            if (Kept(OnSupport, Respond(Range.Signs(image, Range.Indicator([peak])))) is not { } row)
            {
                break;
            }

            signs = Range.Signs(row, OnSupport);
            absolute = Math.Max(absolute, Range.Magnitudes(row).Sum());
            euclidean = Math.Max(euclidean, Vectors<double>.Norm(row));
        }

        return (Quantity.Found(absolute, isComplete: false), Quantity.Found(euclidean, isComplete: false));
    }
}
