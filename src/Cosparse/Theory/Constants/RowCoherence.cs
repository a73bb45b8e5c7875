using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The largest cosine between two rows of an operator, from its products alone.</summary>
internal sealed class RowCoherence(LinearOperator<double> analysis, Inquiry inquiry)
{
    private const int MostSamples = 32;
    private const int RivalsOfASample = 8;

    private readonly Dictionary<int, double> _lengths = [];

    public Quantity Find()
    {
        if (OrthogonalSubspace<double>.Suits(analysis))
        {
            return Quantity.Exactly(0);
        }

        int count = analysis.Range.Count;
        double cost = Inquiry.CostOf(analysis);
        bool isComplete = count * ((3 * cost) + (64.0 * count)) <= Inquiry.Work;
        int samples = isComplete ? count : Inquiry.Affordable(8 * RivalsOfASample * cost, 1, MostSamples);
        double best = 0;
        foreach (int row in inquiry.Choose(count, Math.Min(samples, count)))
        {
            inquiry.Cancellation.ThrowIfCancellationRequested();
            double[] products = analysis.Range.Magnitudes(analysis.Times(Row(row)));
            products[row] = 0;

            // A row's length costs a product, so a sample is held only against the rows that it overlaps most.
            int[] rivals = new int[isComplete ? count : Math.Min(count, RivalsOfASample)];
            Selection.Largest<double>(products, rivals);
            foreach (int rival in rivals.Where(rival => products[rival] > 0))
            {
                double lengths = LengthOf(row) * LengthOf(rival);
                best = lengths > 0 ? Math.Max(best, products[rival] / lengths) : best;
            }
        }

        return Quantity.Found(Math.Min(best, 1), isComplete, upper: 1);
    }

    private double[] Row(int row) => analysis.AdjointTimes(analysis.Range.Unit(row));

    private double LengthOf(int row) =>
        _lengths.TryGetValue(row, out double length) ? length : _lengths[row] = Vectors<double>.Norm(Row(row));
}
