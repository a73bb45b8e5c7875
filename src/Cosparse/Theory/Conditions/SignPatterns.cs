using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// The patterns sign(Ω_S·x) of the signals x of a cosupport, up to a common sign or phase: all of them, or a sample.
/// Both conditions on them are convex, so patterns with further zeros are never the worst, and are left out.
/// </summary>
/// <param name="Patterns">Vectors of the range of Ω.</param>
/// <param name="IsComplete">Whether these are all.</param>
/// <param name="AreFree">Whether the rows are independent on W_Λ, so that any pattern occurs.</param>
internal sealed record SignPatterns(IEnumerable<double[]> Patterns, bool IsComplete, bool AreFree = false)
{
    private const int MostCells = 4096;
    private const int MostHyperplanes = 256;
    private const int Samples = 64;

    // A point this near a hyperplane may have fallen on the wrong side of it.
    private const double LeastClearance = 1e-13;

    public static SignPatterns Of(RecoveryMatrix matrix)
    {
        (LinearOperator<double> analysis, Inquiry inquiry) = (matrix.Pair.Analysis, matrix.Pair.Inquiry);
        Space range = matrix.Range;
        double zero = Inquiry.RankTolerance * Math.Sqrt(analysis.SquaredNormBound());
        IEnumerable<double[]> sample = Sample(matrix, zero);
        if (!matrix.Subspace.CanMapBy(analysis))
        {
            return new(sample, IsComplete: false);
        }

        // Each row is a hyperplane in the coordinates of W_Λ, unless it is zero on all of it.
        Matrix<double> rows = matrix.Subspace.ImagesUnder(analysis, inquiry.Cancellation).Transposed();
        int[] live = [.. Enumerable.Range(0, rows.Rows).Where(row => Vectors<double>.Norm(rows.Row(row)) > zero)];
        int rank = live.Length == 0 ? 0 : new PivotedQr<double>(rows, Inquiry.RankTolerance).Rank;
        bool areFree = rank == matrix.OnSupport.Sum();
        if (range.IsComplex || rank == 0)
        {
            // One complex dimension has one pattern and its turns; more have a continuum.
            bool isSingle = rank <= analysis.Domain.Planes;
            return new(isSingle ? sample.Take(1) : sample, isSingle, areFree);
        }

        List<double[]>? normals =
            Arrangement.Distinct(live.Select(row => rows.Row(row).ToArray()), zero, MostHyperplanes);
        if (normals is null || Arrangement.MostCells(normals.Count, rank) > MostCells)
        {
            return new(sample, IsComplete: false, areFree);
        }

        List<double[]> cells = Arrangement.Cells(normals, rows.Columns);
        double[] onLive = range.Indicator(live);
        return new(
            cells.Where(point => Vectors<double>.Dot(normals[0], point) > 0).Select(SignsAt),
            cells.All(point => Arrangement.Clearance(normals, point) > LeastClearance),
            areFree);

        double[] SignsAt(double[] point)
        {
            double[] coefficients = new double[rows.Rows];
            MatrixVector.Multiply<double>(rows, point, coefficients);
            return range.Signs(coefficients, onLive);
        }
    }

    private static IEnumerable<double[]> Sample(RecoveryMatrix matrix, double zero)
    {
        (LinearOperator<double> analysis, Inquiry inquiry) = (matrix.Pair.Analysis, matrix.Pair.Inquiry);
        for (int left = Inquiry.Affordable(4 * matrix.Subspace.ProjectionCost, 1, Samples); left > 0; left--)
        {
            double[] signal = inquiry.Gaussian(analysis.Domain.Length);
            if (!matrix.Subspace.TryProject(signal))
            {
                yield break;
            }

            double[] coefficients = analysis.Times(signal);
            int[] support = matrix.Range.RowsOutside(matrix.Range.RowsWithin(coefficients, zero));
            Vectors<double>.Multiply(matrix.OnSupport, coefficients, coefficients);
            yield return matrix.Range.Signs(coefficients, matrix.Range.Indicator(support));
        }
    }
}
