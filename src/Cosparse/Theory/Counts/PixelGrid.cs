using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// κ_Ω for the horizontal and vertical differences of a picture, in closed form. n pixels that lie in a rows and b
/// columns share at most 2n − a − b edges, and a block that is filled row by row has that many. By Lemma 14 of Nam et
/// al. one connected block is best, and it takes n − 1 dimensions away.
/// </summary>
internal sealed record PixelGrid(int Height, int Width)
{
    /// <summary>The grid, if the operator is its differences in any order, with any signs and at one scale.</summary>
    public static PixelGrid? TryOf(LinearOperator<double> analysis, Inquiry inquiry)
    {
        if (analysis.Domain.Shape.Squeezed().Sizes is not [int height, int width]
            || analysis.Range.Count != (2L * height * width) - height - width
            || !analysis.TryConnect(new bool[analysis.Range.Count], new(analysis.Domain.Count)))
        {
            return null;
        }

        // A graph's Laplacian names its edges.
        LinearOperator<double> grid = FiniteDifferences.Of<double>(analysis.Domain.Shape);
        grid = analysis.Domain.IsComplex ? grid.OnComplex() : grid;
        double[] probe = inquiry.Gaussian(analysis.Domain.Length);
        double[] own = analysis.AdjointTimes(analysis.Times(probe)), wanted = grid.AdjointTimes(grid.Times(probe));
        double length = Vectors<double>.Norm(own);
        Vectors<double>.Scale(length / Vectors<double>.Norm(wanted), wanted, wanted);
        return Vectors<double>.Distance(own, wanted) < Inquiry.RankTolerance * length ? new(height, width) : null;
    }

    public int LargestDimension(int cosparsity) => (Height * Width) - FewestPixels(cosparsity).Pixels + 1;

    /// <summary>A picture that attains κ_Ω: zero on the block, with a value of its own at every other pixel.</summary>
    public NdArray<double> WorstPicture(int cosparsity)
    {
        (int pixels, int columns) = FewestPixels(cosparsity);
        var picture = new NdArray<double>(new(Height, Width));
        int[] levels = new SeededRandom(0).Permutation(Height * Width);
        for (int pixel = 0; pixel < levels.Length; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, Width);
            bool isInBlock = column < columns && (row * columns) + column < pixels;
            picture.Values[pixel] = isInBlock ? 0 : (levels[pixel] + 1.0) / levels.Length;
        }

        return picture;
    }

    // The smallest block with so many edges, and its width.
    private (int Pixels, int Columns) FewestPixels(int edges)
    {
        (int Pixels, int Columns) best = (Height * Width, Width);
        for (int columns = 1; columns <= Width; columns++)
        {
            // Full rows hold rows·(2·columns − 1) − columns edges, and each pixel short of that loses two.
            long rows = (edges + (3L * columns) - 2) / ((2L * columns) - 1);
            long pixels = Math.Max(columns, (edges + rows + columns + 1) / 2);
            best = rows <= Height && pixels < best.Pixels ? ((int)pixels, columns) : best;
        }

        return best;
    }
}
