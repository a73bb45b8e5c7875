using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// The space in which atoms are sought: all patches, or those of mean zero. Atoms are optimised as coordinates in an
/// orthonormal basis of it, where full rank is what the barrier can ask for.
/// </summary>
internal sealed class AtomSpace
{
    private readonly int _side;
    private readonly double[] _basis;

    public AtomSpace(int side, bool isZeroMean)
    {
        _side = side;
        _basis = Cosines(side)[(isZeroMean ? Pixels : 0)..];
        new ObliqueManifold(Pixels).Normalize(_basis);
    }

    public int Pixels => _side * _side;

    public int Dimension => _basis.Length / Pixels;

    /// <summary>Rows of coordinates as rows of pixels.</summary>
    public float[] ToPixels(ReadOnlySpan<double> coordinates) =>
        Array.ConvertAll(Product(coordinates.ToArray(), Dimension, transpose: false), pixel => (float)pixel);

    /// <summary>The coordinates of the nearest rows in the space: the adjoint of <see cref="ToPixels"/>.</summary>
    public double[] ToCoordinates(double[] pixels) => Product(pixels, Pixels, transpose: true);

    /// <summary>The coordinates of so many atoms of an overcomplete DCT, with lengths near 1.</summary>
    public double[] OvercompleteDct(int count)
    {
        int frequencies = (int)Math.Ceiling(Math.Sqrt(count + 1));
        double[] all = Cosines(frequencies), chosen = new double[count * Pixels];
        for (int atom = 0; atom < count; atom++)
        {
            int index = 1 + (atom * ((frequencies * frequencies) - 1) / count);
            Array.Copy(all, index * Pixels, chosen, atom * Pixels, Pixels);
        }

        new ObliqueManifold(Pixels).Normalize(chosen);
        return ToCoordinates(chosen);
    }

    /// <summary>Products of two cosines, with so many frequencies on each axis. The first is constant.</summary>
    private double[] Cosines(int frequencies)
    {
        double[] atoms = new double[frequencies * frequencies * Pixels];
        for (int i = 0; i < atoms.Length; i++)
        {
            (int atom, int pixel) = Math.DivRem(i, Pixels);
            atoms[i] = Cosine(atom / frequencies, pixel / _side) * Cosine(atom % frequencies, pixel % _side);
        }

        return atoms;

        double Cosine(int frequency, int place) => Math.Cos(Math.PI * frequency * (place + 0.5) / frequencies);
    }

    private double[] Product(double[] rows, int length, bool transpose)
    {
        var basis = new ProductFactor<double>(new(_basis, Dimension, Pixels), transpose);
        int count = rows.Length / length;
        double[] result = new double[count * basis.Columns];
        MatrixProduct.Multiply(new(new(rows, count, length)), basis, new(result, count, basis.Columns));
        return result;
    }
}
