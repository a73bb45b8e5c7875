using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// The rows of Ω: how they are grouped, which of them are zero at a signal, and what subspace those leave.
/// </summary>
internal sealed class AnalysisRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _places;

    // The instance that this is a copy of, or itself. It keeps what is found on first use, for all its copies.
    private readonly AnalysisRows<T> _original;
    private Cosupport<T>? _all;
    private double _squaredNorm;

    /// <param name="analysis">Ω.</param>
    public AnalysisRows(LinearOperator<T> analysis)
    {
        PaddedForm<T> form = analysis.Padded;
        (Unpadded, Operator, _places, _original) = (analysis, form.Operator, form.AllRows(), this);
        Singly = new(Operator.Range, [new(0, Operator.Range.Count, 1)]);
        Isotropic = new(Operator.Range, form.Bundles);
    }

    /// <summary>Ω, in its padded form.</summary>
    public LinearOperator<T> Operator { get; }

    /// <summary>Ω as the user knows it.</summary>
    public LinearOperator<T> Unpadded { get; }

    /// <summary>p, the number of true rows.</summary>
    public int Count => _places.Length;

    /// <summary>Each row on its own.</summary>
    public Groups<T> Singly { get; }

    /// <summary>The rows at one point together, where the operator has such groups.</summary>
    public Groups<T> Isotropic { get; }

    /// <summary>The share of the largest coefficient below which one counts as zero; rounding in y sets it.</summary>
    public double Tolerance { get; private set; } = typeof(T) == typeof(float) ? 2e-4 : 1e-6;

    /// <summary>1 for each real coefficient of a true row, and 0 for the padding.</summary>
    public ReadOnlySpan<T> Present => (_original._all ??= All()).Weights;

    /// <summary>The same rows, with the tolerance for data of which this share is rounding.</summary>
    public AnalysisRows<T> AtPrecision(double precision)
    {
        // A solve loses digits. Data that have few to spare are allowed to lose fewer.
        var copy = (AnalysisRows<T>)MemberwiseClone();
        copy.Tolerance = Math.Max(Math.Clamp(2e-4, 16 * precision, 170 * precision), _original.Tolerance);
        return copy;
    }

    /// <summary>A new cosupport with every row.</summary>
    public Cosupport<T> All() => new(_places, Operator.Range.Count, Operator.Range.Planes);

    /// <summary>All but the rows with the largest magnitudes: ℓ of them, or more if more are exactly zero.</summary>
    public Cosupport<T> Smallest(ReadOnlySpan<T> magnitudes, int count)
    {
        Cosupport<T> smallest = All();
        smallest.Remove(LargestAbove(magnitudes, 0, Count - count));
        return smallest;
    }

    /// <summary>The cosupport of the rows that are marked, as the user numbers them.</summary>
    public Cosupport<T> Marked(bool[] rows)
    {
        Cosupport<T> marked = All();
        marked.Remove([.. _places.Where((_, row) => !rows[row])]);
        return marked;
    }

    /// <summary>One value for each true row, from one for each padded row.</summary>
    public TResult[] Unpad<TValue, TResult>(TValue[] padded, Func<TValue, TResult> convert) =>
        Array.ConvertAll(_places, place => convert(padded[place]));

    /// <summary>|Ωx| for each padded row.</summary>
    public T[] MagnitudesOf(ReadOnlySpan<T> x)
    {
        using var coefficients = new Scratch<T>(Operator.Range.Length);
        var magnitudes = new T[Singly.Count];
        Operator.Apply(x, coefficients.Span);
        Singly.Lengths(coefficients.Span, magnitudes);
        return magnitudes;
    }

    /// <summary>The sum of the lengths of the groups of Ωx.</summary>
    public double PenaltyOf(ReadOnlySpan<T> x, Groups<T> groups)
    {
        using var coefficients = new Scratch<T>(Operator.Range.Length);
        Operator.Apply(x, coefficients.Span);
        return groups.Penalty(coefficients.Span);
    }

    /// <summary>The rows whose coefficients are below a share of the largest, or below the tolerance.</summary>
    public Cosupport<T> ZerosOf(ReadOnlySpan<T> x, double share = 0)
    {
        T[] magnitudes = MagnitudesOf(x);
        Cosupport<T> zeros = All();
        zeros.Remove(Above(magnitudes, ZeroLevel(magnitudes, x, share)));
        return zeros;
    }

    /// <summary>
    /// The size that the coefficients of x are judged against: the largest, unless even that is tiny beside x, as those
    /// of a constant are.
    /// </summary>
    public double ReferenceMagnitude(ReadOnlySpan<T> magnitudes, ReadOnlySpan<T> x) => Math.Max(
        Vectors<T>.MaxAbs(magnitudes),
        Math.Max(1e-3, 8 * Vectors<T>.Epsilon / Tolerance) * Math.Sqrt(SquaredNorm) * Vectors<T>.MaxAbs(x));

    /// <summary>The size below which a coefficient of x counts as zero.</summary>
    public double ZeroLevel(ReadOnlySpan<T> magnitudes, ReadOnlySpan<T> x, double share = 0) =>
        Math.Max(share, Tolerance) * ReferenceMagnitude(magnitudes, x);

    /// <summary>An upper bound on ‖Ω‖².</summary>
    public double SquaredNorm =>
        _original._squaredNorm > 0 ? _original._squaredNorm : _original._squaredNorm = Operator.SquaredNormBound();

    /// <summary>The places whose magnitudes exceed a level.</summary>
    [MethodImpl(Kernel.Hot)]
    public static int[] Above(ReadOnlySpan<T> magnitudes, double level)
    {
        var places = new List<int>();
        for (int place = 0; place < magnitudes.Length; place++)
        {
            if (Math.Abs(double.CreateTruncating(magnitudes[place])) > level)
            {
                places.Add(place);
            }
        }

        return [.. places];
    }

    /// <summary>The places of the largest magnitudes above a level, at most <paramref name="count"/> of them.</summary>
    public static int[] LargestAbove(ReadOnlySpan<T> magnitudes, double level, int count)
    {
        int[] places = new int[Math.Min(count, magnitudes.Length)];
        Selection.Largest(magnitudes, places);
        int kept = 0;
        foreach (int place in places)
        {
            places[kept] = place;
            kept += double.CreateTruncating(magnitudes[place]) > level ? 1 : 0;
        }

        return places[..kept];
    }
}
