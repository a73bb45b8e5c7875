using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>Works out the <see cref="BlockPowers"/> of each strip of blocks, whole or not.</summary>
/// <param name="plane">The plane.</param>
/// <param name="step">The pixels from one block to the next.</param>
/// <param name="across">The blocks in a strip.</param>
/// <param name="places">Each block's place and statistics.</param>
/// <param name="powers">A row for each block: the mean power of each cell, and then of each ring.</param>
internal readonly struct BlockStrips(
    PlaneRows plane, int step, int across, BlockPowers.Place[] places, Matrix<float> powers) : IKernel<float>
{
    private const int Side = BlockPowers.Side, Area = Side * Side, Cells = NoiseSpectrum.Cells;

    // The sums that are kept for each column of a strip, and the room after each for the widest register.
    private const int Sums = 5, Slack = 16;

    private static readonly Matrix<float> Basis = Cosines.OfLine(Side), Pooling = MakePooling();

    public void Run<TV>(int block)
        where TV : unmanaged, ISimd<TV, float>
    {
        int width = plane.Shape[1];
        using Scratch<float> pixels = new((Side * width) + Slack), half = new(Side * width);
        using Scratch<float> sums = new(Sums * (width + Slack)), lines = new(2 * across * Area);
        pixels.Span[^Slack..].Clear();
        plane.Read(block * step, pixels.Span[..^Slack]);
        SumColumns<TV>(ref pixels.Span[0], width, ref sums.Span[0]);
        Describe(sums.Span, block);

        // Down the whole strip, and then across each block.
        Span<float> rows = lines.Span[..(across * Area)], spectra = lines.Span[(across * Area)..];
        Multiply(new(Basis, isTransposed: true), new(pixels.Span, Side, width), new(half.Span, Side, width));
        for (int line = 0; line < across * Side; line++)
        {
            half.Span.Slice((line % Side * width) + (line / Side * step), Side).CopyTo(rows[(line * Side)..]);
        }

        Multiply(new(new(rows, across * Side, Side)), Basis, new(spectra, across * Side, Side));
        Vectors<float>.Multiply(spectra, spectra, spectra);
        Multiply(new(new(spectra, across, Area)), Pooling, powers.Block((block * across)..((block + 1) * across), ..));
    }

    private static void Multiply(ProductFactor<float> left, MatrixSpan<float> right, MatrixSpan<float> result) =>
        MatrixProduct.Multiply(left, new(right), result);

    /// <summary>Each column's sum and least pixel, and the count, sum and squares of its steps to the next.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void SumColumns<TV>(ref float pixels, int width, ref float sums)
        where TV : unmanaged, ISimd<TV, float>
    {
        for (nint column = 0, stride = width + Slack; column < width; column += TV.Count)
        {
            TV sum = default, least = TV.Create(float.MaxValue), changes = default, steps = default, squares = default;
            for (nint row = 0, at = column; row < Side; row++, at += width)
            {
                TV pixel = TV.Load(in pixels, at), size = TV.Abs(TV.Load(in pixels, at + 1) - pixel);
                (sum, least, steps) = (sum + pixel, TV.Min(least, pixel), steps + size);
                changes += TV.WhereGreater(size, default, TV.Create(1));
                squares = TV.MultiplyAdd(size, size, squares);
            }

            sum.Store(ref sums, column);
            least.Store(ref sums, stride + column);
            changes.Store(ref sums, (2 * stride) + column);
            steps.Store(ref sums, (3 * stride) + column);
            squares.Store(ref sums, (4 * stride) + column);
        }
    }

    private static Matrix<float> MakePooling()
    {
        int[] counts = new int[NoiseSpectrum.Rings];
        for (int cell = 0; cell < Cells; cell++)
        {
            counts[NoiseSpectrum.RingOf(cell)] += NoiseSpectrum.CountOf(cell);
        }

        var pooling = new Matrix<float>(Area, Cells + NoiseSpectrum.Rings);
        for (int k = 1; k < Area; k++)
        {
            int cell = (NoiseSpectrum.BandOf(k / Side) * NoiseSpectrum.Side) + NoiseSpectrum.BandOf(k % Side);
            pooling[k, cell] = 1f / NoiseSpectrum.CountOf(cell);
            pooling[k, Cells + NoiseSpectrum.RingOf(cell)] = 1f / counts[NoiseSpectrum.RingOf(cell)];
        }

        return pooling;
    }

    private void Describe(ReadOnlySpan<float> sums, int strip)
    {
        const float Pairs = Side * (Side - 1);
        for (int block = 0, stride = sums.Length / Sums; block < across; block++)
        {
            int last = (block * step) + Side - 1;
            float sum = sums[last], least = sums[stride + last], changes = 0, steps = 0, squares = 0;
            for (int column = block * step; column < last; column++)
            {
                sum += sums[column];
                least = sums[stride + column] < least ? sums[stride + column] : least;
                changes += sums[(2 * stride) + column];
                steps += sums[(3 * stride) + column];
                squares += sums[(4 * stride) + column];
            }

            float evenness = steps * steps / ((Pairs * squares) + float.Epsilon);
            places[(strip * across) + block] =
                new(strip * step, block * step, sum / Area, least, (Pairs - changes) / Pairs, evenness);
        }
    }
}
