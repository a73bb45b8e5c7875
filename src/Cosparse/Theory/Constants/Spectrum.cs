using Cosparse.Numerics;
using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;

namespace Cosparse.Theory;

/// <summary>The ends of a symmetric map's spectrum, approached from inside by the method of Lanczos.</summary>
/// <param name="Least">At least the least eigenvalue.</param>
/// <param name="Largest">At most the largest eigenvalue.</param>
/// <param name="IsExact">Whether the iteration ran out of new directions, and so has found both.</param>
internal readonly record struct Spectrum(double Least, double Largest, bool IsExact)
{
    private const int LeastSteps = 8;
    private const int MostSteps = 512;

    /// <summary>The least and largest eigenvalues of AᴴA.</summary>
    public static (Quantity Least, Quantity Largest) OfGram(LinearOperator<double> source, Inquiry inquiry)
    {
        DiagonalGram? gram = source.Gram;
        if (gram is { IsExact: true })
        {
            return (Quantity.Exactly(gram.Values.Min()), Quantity.Exactly(gram.Largest));
        }

        (double least, double largest, bool isExact) = Of(
            x => source.AdjointTimes(source.Times(x)), source.Domain.Length, 2 * Inquiry.CostOf(source), inquiry);
        least = Math.Max(least, 0);
        return (
            isExact ? Quantity.Exactly(least) : Quantity.Estimated(least, 0, least),
            Quantity.Found(largest, isExact, gram?.Largest ?? double.PositiveInfinity));
    }

    /// <summary>Iterates on a map, each of whose products takes this much work.</summary>
    public static Spectrum Of(Func<double[], double[]> map, int length, double cost, Inquiry inquiry)
    {
        // Keeping the directions orthogonal costs the square of their number.
        int steps = Math.Min(
            Inquiry.Affordable(cost, LeastSteps, MostSteps),
            Math.Max(LeastSteps, (int)Math.Sqrt(Inquiry.Work / 4 / length)));
        List<double[]> directions = [];
        List<double> diagonal = [], beside = [];
        double[] next = inquiry.Gaussian(length);
        double remainder = Vectors<double>.Norm(next), scale = 0;
        while (directions.Count < steps && remainder > Inquiry.RankTolerance * scale)
        {
            inquiry.Cancellation.ThrowIfCancellationRequested();
            Vectors<double>.Scale(1 / remainder, next, next);
            directions.Add(next);
            next = map(next);
            scale = Math.Max(scale, Vectors<double>.Norm(next));
            diagonal.Add(Vectors<double>.Dot(directions[^1], next));

            // The second pass removes what rounding left in the first.
            foreach (double[] direction in directions.TakeLast(2).Concat(directions))
            {
                Vectors<double>.AddScaled(-Vectors<double>.Dot(direction, next), direction, next);
            }

            beside.Add(remainder = Vectors<double>.Norm(next));
        }

        if (!double.IsFinite(scale))
        {
            throw new InvalidInputException("An operator's values are too large to square. Scale it down.");
        }

        Vector<double> values = CreateMatrix.Dense(diagonal.Count, diagonal.Count, Entry)
            .Evd(Symmetricity.Symmetric).D.Diagonal();
        return new(values.Minimum(), values.Maximum(), remainder <= Inquiry.RankTolerance * scale);

        double Entry(int row, int column) =>
            row == column ? diagonal[row] : Math.Abs(row - column) == 1 ? beside[Math.Min(row, column)] : 0;
    }
}
