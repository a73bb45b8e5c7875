namespace Cosparse.Tasks;

/// <summary>Least squares for all pieces at once, with no shrinkage, where some of them must meet.</summary>
internal static class JoinedFit
{
    /// <summary>A change has at most two ties, and shares a piece only with the changes beside it.</summary>
    private const int Reach = 3;

    /// <summary>The pieces between some changes, fitted to all points but the outliers.</summary>
    public static Piece[] Of(Points points, List<Change> changes, int order, List<int> outliers)
    {
        var pieces = new Piece[changes.Count + 1];
        List<Tie> ties = [];
        for (int i = 0, start = 0, next = 0; i < pieces.Length; i++)
        {
            int end = i < changes.Count ? changes[i].Index : points.Count, from = start;
            Moments kept = default;
            for (; next < outliers.Count && outliers[next] < end; from = outliers[next++] + 1)
            {
                kept += Moments.Of(points, from, outliers[next]);
            }

            // Where too few points are left, the medians that stand in for the outliers serve.
            kept += Moments.Of(points, from, end);
            pieces[i] = new(kept.Count > order ? kept : Moments.Of(points, start, end), order);
            for (int derivative = 0; i < changes.Count && derivative < Math.Min(order, changes[i].Ties); derivative++)
            {
                ties.Add(new(i, points.Times[end], derivative));
            }

            start = end;
        }

        Enforce(ties, pieces);
        return pieces;
    }

    /// <summary>Moves the coefficients c to c − ΣAᵀ(AΣAᵀ)⁻¹Ac, where Ac holds the gaps and Σ the variances.</summary>
    private static void Enforce(List<Tie> ties, Piece[] pieces)
    {
        var system = new BandedSystem(ties.Count, Reach);
        double[] gaps = new double[ties.Count];
        foreach ((int row, Tie tie) in ties.Index())
        {
            for (int piece = tie.Left; piece <= tie.Left + 1; piece++)
            {
                gaps[row] += tie.On(pieces, piece).Dot(pieces[piece].Coefficients);
                for (int column = Math.Max(0, row - Reach); column <= row; column++)
                {
                    system[row, column] +=
                        pieces[piece].Covariance(tie.On(pieces, piece), ties[column].On(pieces, piece));
                }
            }
        }

        system.Solve(gaps);
        foreach ((int row, Tie tie) in ties.Index())
        {
            for (int piece = tie.Left; piece <= tie.Left + 1; piece++)
            {
                Terms move = tie.On(pieces, piece) * pieces[piece].Variances;
                pieces[piece] = pieces[piece] with { Coefficients = pieces[piece].Coefficients + (-gaps[row] * move) };
            }
        }
    }

    /// <summary>The demand that a piece and the next have one value or one slope at a time: a row of A.</summary>
    private readonly record struct Tie(int Left, double Time, int Derivative)
    {
        public Terms On(Piece[] pieces, int piece) =>
            (piece == Left ? 1 : piece == Left + 1 ? -1 : 0) * pieces[piece].Basis(Time, Derivative);
    }
}
