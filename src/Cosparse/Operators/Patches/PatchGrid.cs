using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Atoms, and the patches of a picture that they are applied to. A sweep computes Ωᵀ·step(Ω·x) tile by tile, so the
/// coefficients of the whole picture never exist at once.
/// </summary>
internal sealed class PatchGrid<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int LeastBandRows = 16;

    /// <exception cref="InvalidInputException">The shape is not a picture's, or the sizes do not agree.</exception>
    public PatchGrid(Shape picture, ReadOnlySpan<float> atoms, int size, int stride)
    {
        ArgumentNullException.ThrowIfNull(picture);
        if (picture.Sizes is not [> 0, > 0])
        {
            throw new InvalidInputException($"Patches need a signal of height × width, not one of {picture}.");
        }

        if (size < 1 || atoms.IsEmpty || atoms.Length % ((long)size * size) != 0 || !Vectors<float>.AreFinite(atoms))
        {
            throw new InvalidInputException($"The atoms must be squares of {size}×{size} finite numbers.");
        }

        if (stride < 1 || stride > size)
        {
            throw new InvalidInputException($"The stride must be from 1 to the patch size, {size}, not {stride}.");
        }

        (Picture, Size, Stride, AtomCount) = (picture, size, stride, atoms.Length / (size * size));
        (Rows, Columns) = (Blocks.Count(picture[0], stride), Blocks.Count(picture[1], stride));
        Analysis = new(AtomCount, size * size);
        for (int i = 0; i < atoms.Length; i++)
        {
            (int atom, int entry) = Math.DivRem(i, size * size);
            Analysis[atom, (entry % size * size) + (entry / size)] = T.CreateTruncating(atoms[i]);
        }

        Synthesis = Analysis.Transposed();
    }

    public Shape Picture { get; }

    public int Size { get; }

    public int Stride { get; }

    public int AtomCount { get; }

    /// <summary>The number of rows of patches.</summary>
    public int Rows { get; }

    /// <summary>The number of patches in a row.</summary>
    public int Columns { get; }

    /// <summary>
    /// An atom in each row, column by column: successive entries then meet different rows of the picture, and an
    /// addition to one need not wait for the last.
    /// </summary>
    public Matrix<T> Analysis { get; }

    public Matrix<T> Synthesis { get; }

    /// <summary>The rows of patches in one thread's share. Bands that are not neighbours share no pixel.</summary>
    public int BandRows => Math.Max(LeastBandRows, Size);

    /// <summary>The same patches, with the squares of the atoms' entries.</summary>
    public PatchGrid<T> Squared()
    {
        float[] squares = new float[AtomCount * Size * Size];
        for (int i = 0; i < squares.Length; i++)
        {
            T entry = Analysis[i / (Size * Size), (i % Size * Size) + (i / Size % Size)];
            squares[i] = float.CreateTruncating(entry * entry);
        }

        return new(Picture, squares, Size, Stride);
    }

    /// <summary>result = Ωᵀ·step(Ω·x), and the sum of what the step returns.</summary>
    /// <param name="x">The picture; empty if the step supplies the coefficients.</param>
    /// <param name="step">What to do with each tile of coefficients.</param>
    /// <param name="result">A picture; empty if none is wanted.</param>
    /// <param name="cancellation">Is heeded between bands.</param>
    public double Sweep<TStep>(ReadOnlySpan<T> x, TStep step, Span<T> result, CancellationToken cancellation = default)
        where TStep : ICoefficientStep<T>, allows ref struct
    {
        int bands = Blocks.Count(Rows, BandRows);
        using var sums = new Scratch<double>(bands);
        result.Clear();
        for (int parity = 0; parity < 2; parity++)
        {
            Kernel.Run<T, PatchSweep<T, TStep>>(
                new(this, x, step, result, parity, sums.Span, cancellation), (bands + 1 - parity) / 2);
        }

        double total = 0;
        foreach (double sum in sums.Span)
        {
            total += sum;
        }

        return total;
    }
}
