using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// μ·r of Hawe, Kleinsteuber and Diepold's equations (16) and (42): r = −Σ log(1 − (ωᵢ·ωⱼ)²) over all pairs of atoms.
/// It is infinite when two atoms coincide.
/// </summary>
internal sealed class CoherenceBarrier(int dimension, double weight) : ICost
{
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        int count = point.Length / dimension;
        var atoms = new Matrix<double>(count, dimension, point);
        using var work = new Scratch<double>(count * count);
        var pairs = new MatrixSpan<double>(work.Span, count, count);
        MatrixProduct.Multiply<double>(new(atoms), new(atoms, isTransposed: true), pairs);
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            pairs[i, i] = 0;
            for (int j = 0; j < i; j++)
            {
                double cosine = pairs[i, j], room = 1 - (cosine * cosine);
                if (!(room > 0))
                {
                    return double.PositiveInfinity;
                }

                total -= Math.Log(room);
                pairs[i, j] = pairs[j, i] = 2 * cosine / room;
            }
        }

        if (!gradient.IsEmpty)
        {
            MatrixProduct.Multiply<double>(
                new(pairs), new(atoms), new(gradient, count, dimension), weight, accumulate: true);
        }

        return weight * total;
    }
}
