using Cosparse.Numerics;
using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;
using Table = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Theory;

/// <summary>The near-optimality constant of thresholding for a tiny real operator, exactly.</summary>
/// <remarks>
/// The signals for which thresholding picks a set Λ form a union of polyhedral cones. On them, the squared distance to
/// W_Λ over that to a rival subspace is a ratio of quadratic forms, so its maximum is an eigenvector on some face. A
/// face is a set of coefficients that tie at the threshold, with their signs.
/// </remarks>
internal sealed class ThresholdFaces(LinearOperator<double> analysis, Inquiry inquiry)
{
    private const double MostFaces = 3e5;
    private const int MostColumns = 64;
    private const double Slack = 1e-9;

    private readonly Numerics.Matrix<double> _rows = analysis.ToMatrix();

    public static bool CanSearch(LinearOperator<double> analysis, int cosparsity) =>
        analysis is { Range: { IsComplex: false, Count: int rows }, Domain.Length: <= MostColumns }
        && Math.Pow(Subsets.Count(rows, cosparsity), 2) * Math.Pow(3, rows) <= MostFaces;

    public double WorstRatio(int cosparsity)
    {
        int[][] sets = [.. Subsets.All(_rows.Rows, cosparsity)];
        return sets.Max(picked => sets.Max(rival => picked == rival ? 1 : WorstRatio(picked, rival)));
    }

    // Rows that span the given ones, and rows that span their null space; null where there are none.
    private static (Table? Span, Table? Null) Split(IEnumerable<Vector<double>> rows, int columns)
    {
        double[] entries = [.. rows.SelectMany(row => row)];
        var factors = new PivotedQr<double>(new(entries.Length / columns, columns, entries), Inquiry.RankTolerance);
        Numerics.Matrix<double> basis = factors.Basis();
        return (Part(0, factors.Rank), Part(factors.Rank, columns - factors.Rank));

        Table? Part(int first, int count) =>
            count == 0 ? null : CreateMatrix.Dense(count, columns, (row, column) => basis[first + row, column]);
    }

    // Each way for some rows to tie, as rows with signs. A tie binds only if it crosses the threshold.
    private static IEnumerable<(int Row, int Sign)[]> Ties(int[] rows, int[] picked) =>
        rows.Aggregate<int, IEnumerable<(int Row, int Sign)[]>>(
                [[]],
                (ties, row) => ties.SelectMany<(int Row, int Sign)[], (int Row, int Sign)[]>(tie =>
                    tie.Length == 0 ? [tie, [(row, 1)]] : [tie, [.. tie, (row, 1)], [.. tie, (row, -1)]]))
            .Where(tie => tie.Length == 0 || tie.DistinctBy(entry => picked.Contains(entry.Row)).Count() == 2);

    // The signal of a face with the least share of its two distances in the rival's.
    private static Vector<double> Extreme(Table face, Table own, Table rival)
    {
        Table whitened = (face * (own + rival)).TransposeAndMultiply(face).Cholesky().Factor.Inverse() * face;
        Table shares = (whitened * rival).TransposeAndMultiply(whitened);
        return shares.Evd(Symmetricity.Symmetric).EigenVectors.Column(0) * whitened;
    }

    private double WorstRatio(int[] picked, int[] rival)
    {
        inquiry.Cancellation.ThrowIfCancellationRequested();
        Table whole = CreateMatrix.Dense(_rows.Rows, _rows.Columns, (row, column) => _rows[row, column]);
        if (Split(picked.Union(rival).Select(whole.Row), whole.ColumnCount).Span is not { } span)
        {
            return 1;
        }

        // Only the span of the two sets matters. A row outside it can be made large at no cost, and so never binds.
        Table rows = whole.TransposeAndMultiply(span), outside = whole - (rows * span);
        int[] binding =
        [
            .. Enumerable.Range(0, rows.RowCount).Where(row =>
                picked.Contains(row) || outside.Row(row).L2Norm() <= Slack * whole.Row(row).L2Norm()),
        ];
        int size = rows.ColumnCount;
        Table own = Projection(picked), other = Projection(rival);
        double worst = 1;
        foreach ((int Row, int Sign)[] tie in Ties(binding, picked))
        {
            IEnumerable<Vector<double>> equations = tie.Skip(1)
                .Select(entry => rows.Row(tie[0].Row) - (entry.Sign * rows.Row(entry.Row)))
                .Where(equation => equation.L2Norm() > Slack * rows.Row(tie[0].Row).L2Norm());
            if (Split(equations, size).Null is { } face)
            {
                Vector<double> signal = Extreme(face, own, other), sizes = (rows * signal).PointwiseAbs();
                double threshold = binding.Except(picked).Min(row => sizes[row]);
                bool isPicked = picked.All(row => sizes[row] <= (1 + Slack) * threshold);
                worst = isPicked ? Math.Max(worst, signal * own * signal / (signal * other * signal)) : worst;
            }
        }

        return worst;

        Table Projection(int[] set) => Split(set.Select(rows.Row), size).Span is { } basis
            ? basis.TransposeThisAndMultiply(basis)
            : CreateMatrix.Dense<double>(size, size);
    }
}
