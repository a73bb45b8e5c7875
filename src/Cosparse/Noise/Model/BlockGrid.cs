using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>The whole 8×8 blocks of a plane, from a first one on, and their cosine transforms.</summary>
internal sealed record BlockGrid(Shape Plane, int Top, int Left)
{
    public const int Side = 8, Area = Side * Side;

    private static readonly Matrix<float> Basis = Cosines.OfSquare<float>(Side);

    public int Rows => Math.Max(Plane[0] - Top, 0) / Side;

    public int Columns => Math.Max(Plane[1] - Left, 0) / Side;

    /// <summary>The coefficients of a row of blocks, block after block.</summary>
    public void Analyse(ReadOnlySpan<float> plane, int row, Span<float> coefficients)
    {
        using var pixels = new Scratch<float>(Columns * Area);
        for (int line = 0; line < Columns * Side; line++)
        {
            plane.Slice(StartOf(row, line), Side).CopyTo(pixels.Span[(line * Side)..]);
        }

        MatrixProduct.Multiply(
            new ProductFactor<float>(new(pixels.Span, Columns, Area)), new(Basis), new(coefficients, Columns, Area));
    }

    /// <summary>Overwrites a row of blocks with what has these coefficients.</summary>
    public void Synthesise(Span<float> coefficients, int row, Span<float> plane)
    {
        using var pixels = new Scratch<float>(Columns * Area);
        MatrixProduct.Multiply<float>(
            new ProductFactor<float>(new(coefficients, Columns, Area)), new(Basis, isTransposed: true), new(
                pixels.Span, Columns, Area));
        for (int line = 0; line < Columns * Side; line++)
        {
            pixels.Span.Slice(line * Side, Side).CopyTo(plane[StartOf(row, line)..]);
        }
    }

    private int StartOf(int row, int line) =>
        ((Top + (row * Side) + (line % Side)) * Plane[1]) + Left + (line / Side * Side);
}
