using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// J of Hawe, Kleinsteuber and Diepold's equation (39): half the mean, over the patches s, of the square of
/// Σᵢ ((Ωs)ᵢ² + ν)^(p/2) / p. The square makes a few patches that fit badly count for more than many that fit well.
/// </summary>
internal sealed class SparsityCost(PatchSample patches, AtomSpace space, double exponent, double smoothing)
    : ICost, ITerms
{
    private readonly double[] _values = new double[patches.GroupCount];
    private float[] _atoms = [], _parts = [];

    /// <summary>The length of each group's part of the gradient; 0 if only the cost is wanted.</summary>
    private int _partLength;

    int ITerms.Count => patches.GroupCount;

    string ITerms.Identity => patches.Digest();

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        _atoms = space.ToPixels(point);
        _partLength = gradient.IsEmpty ? 0 : _atoms.Length;
        Terms.Compute(this);
        if (!gradient.IsEmpty)
        {
            Vectors<double>.AddScaled(1 / (exponent * patches.Count), space.ToCoordinates(SumOfParts()), gradient);
        }

        return Vectors<double>.Sum(_values) / (2 * exponent * exponent * patches.Count);
    }

    /// <summary>The only step that sees the patches. Each group of them is a term.</summary>
    void ITerms.Compute(int first, int count)
    {
        int length = _values.Length * _partLength;
        _parts = _parts.Length < length ? new float[length] : _parts;
        Terms.Run<SparsityKernel>(
            new(patches, _atoms, (float)exponent, (float)smoothing, _values, _parts.AsSpan(0, length)), first, count);
    }

    void ITerms.CarryInputs(Carrier carry)
    {
        carry.Values<int>(new(ref _partLength));
        carry.Values<float>(_atoms);
    }

    void ITerms.CarryResult(int term, Carrier carry)
    {
        carry.Values(_values.AsSpan(term, 1));
        carry.Values(PartOf(term));
    }

    private Span<float> PartOf(int group) => _parts.AsSpan(group * _partLength, _partLength);

    private double[] SumOfParts()
    {
        double[] slopes = new double[_partLength];
        for (int group = 0; group < _values.Length; group++)
        {
            ReadOnlySpan<float> part = PartOf(group);
            for (int i = 0; i < part.Length; i++)
            {
                slopes[i] += part[i];
            }
        }

        return slopes;
    }
}
