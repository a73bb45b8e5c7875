using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// κ·h of Hawe, Kleinsteuber and Diepold's equations (15) and (41): h = −log det(ΩᵀΩ/k) / (n log n) for k atoms of
/// n entries. It is 1 for a tight frame, and infinite when Ω loses rank.
/// </summary>
internal sealed class RankBarrier(int dimension, double weight) : ICost
{
    private readonly Cholesky<double> _factor = new(dimension);
    private readonly Matrix<double> _gram = new(dimension, dimension);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        int count = point.Length / dimension;
        var atoms = new Matrix<double>(count, dimension, point);
        MatrixProduct.Multiply(atoms, atoms, _gram, transposeA: true, scale: 1.0 / count);
        if (!_factor.TryFactor(_gram))
        {
            return double.PositiveInfinity;
        }

        double scale = -weight / (dimension * Math.Log(dimension));
        for (int atom = 0; atom < count && !gradient.IsEmpty; atom++)
        {
            _factor.Solve(atoms.Row(atom));
            Vectors<double>.AddScaled(2 * scale / count, atoms.Row(atom), gradient.Slice(atom * dimension, dimension));
        }

        return scale * _factor.LogDeterminant;
    }
}
