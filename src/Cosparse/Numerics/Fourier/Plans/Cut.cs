namespace Cosparse.Numerics;

/// <summary>
/// A view of an array as a matrix: the head's axes number its rows and the tail's its columns. The cut falls between
/// two axes, or through one of size n₁·n₂, whose index is then j₁n₂ + j₂ and whose frequency is k₁ + n₁k₂.
/// </summary>
internal sealed class Cut
{
    // A side of this length fills the widest register.
    private const int FullSide = 16;

    // Idle lanes cost little in a matrix with no side longer than this.
    private const int ShortSide = 256;

    // A cut through an axis needs twiddle factors, so it must be this many times nearer to square to be chosen.
    private const int BetweenAxesBonus = 16;

    private Cut(ReadOnlySpan<int> sizes, int axis, int headFactor)
    {
        (HeadFactor, TailFactor) = (headFactor, sizes[axis] / headFactor);
        Head = sizes[..(axis + 1)].ToArray();
        Tail = sizes[axis..].ToArray();
        (Head[^1], Tail[0]) = (HeadFactor, TailFactor);
        (HeadLength, TailLength) = (new Shape(Head).Count, new Shape(Tail).Count);
        Inner = TailLength / TailFactor;
    }

    public int[] Head { get; }

    public int[] Tail { get; }

    public int HeadLength { get; }

    public int TailLength { get; }

    /// <summary>n₁, the head's share of the axis that is cut.</summary>
    public int HeadFactor { get; }

    /// <summary>n₂, the tail's share.</summary>
    public int TailFactor { get; }

    /// <summary>The number of entries in the axes after the one that is cut.</summary>
    public int Inner { get; }

    public bool IsThroughAxis => HeadFactor > 1 && TailFactor > 1;

    /// <summary>Whether a large prime factor leaves too few rows or columns to fill a register.</summary>
    public bool IsLopsided => Narrow < FullSide && Math.Max(HeadLength, TailLength) > ShortSide;

    private int Narrow => Math.Min(HeadLength, TailLength);

    private int Merit => IsThroughAxis || Narrow < FullSide ? Narrow : BetweenAxesBonus * Narrow;

    /// <summary>The best cut of a shape.</summary>
    public static Cut Of(Shape shape)
    {
        ReadOnlySpan<int> sizes = shape.Rank > 0 ? shape.Sizes : [1];
        var best = new Cut(sizes, 0, 1);
        for (int axis = 0; axis < sizes.Length; axis++)
        {
            for (int factor = 1; factor * factor <= sizes[axis]; factor++)
            {
                if (sizes[axis] % factor == 0)
                {
                    best = Better(best, new Cut(sizes, axis, factor));
                    best = Better(best, new Cut(sizes, axis, sizes[axis] / factor));
                }
            }
        }

        return best;
    }

    /// <summary>What a frequency of the head adds to the row-major index in the whole spectrum.</summary>
    public int HeadOffset(int head) => (head / HeadFactor * HeadFactor * TailLength) + (head % HeadFactor * Inner);

    /// <summary>What a frequency of the tail adds to it.</summary>
    public int TailOffset(int tail) => (tail / Inner * HeadFactor * Inner) + (tail % Inner);

    /// <summary>The frequencies of the head and tail whose offsets add up to a row-major index.</summary>
    public (int Head, int Tail) Split(int frequency)
    {
        int outer = frequency / (HeadFactor * TailLength), k = frequency % (HeadFactor * TailLength) / Inner;
        return ((outer * HeadFactor) + (k % HeadFactor), (k / HeadFactor * Inner) + (frequency % Inner));
    }

    private static Cut Better(Cut first, Cut second) => second.Merit > first.Merit ? second : first;
}
