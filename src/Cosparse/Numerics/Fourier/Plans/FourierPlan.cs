using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// The immutable tables and the method for transforming real or complex arrays of one shape. Its callers check the
/// lengths of spans. Every operation reads all of its input before it writes.
/// </summary>
internal abstract class FourierPlan<T>(Shape shape, bool isComplex)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A solver asks for a few plans over and over; keeping them all would hold on to the tables of every size seen.
    private const int MostKept = 8;

    private static readonly List<FourierPlan<T>> Recent = [];

    private readonly Shape _shape = shape;

    public bool IsComplex { get; } = isComplex;

    /// <summary>The entries in an array.</summary>
    public int Count { get; } = shape.Count;

    /// <summary>The numbers in an array, over its planes.</summary>
    public int SignalLength => IsComplex ? 2 * Count : Count;

    /// <summary>The complex entries in a spectrum: all, in row-major order, or about half for a real array.</summary>
    public abstract int SpectrumCount { get; }

    public static FourierPlan<T> Of(Shape shape, bool isComplex)
    {
        ArgumentOutOfRangeException.ThrowIfZero(shape.Count);
        lock (Recent)
        {
            foreach (FourierPlan<T> known in Recent)
            {
                if (known.IsComplex == isComplex && known._shape == shape)
                {
                    return known;
                }
            }
        }

        var cut = Cut.Of(shape);
        FourierPlan<T> plan = cut.IsLopsided
            ? new ChirpPlan<T>(shape, isComplex)
            : new PanelPlan<T>(shape, isComplex, cut);
        lock (Recent)
        {
            Recent.Add(plan);
            Recent.RemoveRange(0, Math.Max(0, Recent.Count - MostKept));
        }

        return plan;
    }

    public void CheckLengths(ReadOnlySpan<T> x, ReadOnlySpan<T> spectrum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, SignalLength);
        ArgumentOutOfRangeException.ThrowIfNotEqual(spectrum.Length, 2 * SpectrumCount);
    }

    /// <summary>Where a real array's spectrum holds a frequency, or −1 if it holds only the opposite one.</summary>
    public abstract int IndexOf(int frequency);

    public abstract void Forward(ReadOnlySpan<T> x, Span<T> spectrum);

    /// <summary>The adjoint of <see cref="Forward"/>, or with the missing conjugates added, its inverse.</summary>
    public abstract void Backward(ReadOnlySpan<T> spectrum, Span<T> x, bool addConjugates);

    /// <summary>Puts a gain for every frequency in the order that <see cref="Filter"/> reads.</summary>
    public abstract Aligned<T> Arrange(ReadOnlySpan<double> gain);

    public abstract void Filter(ReadOnlySpan<T> x, ReadOnlySpan<T> gain, Span<T> result);
}
