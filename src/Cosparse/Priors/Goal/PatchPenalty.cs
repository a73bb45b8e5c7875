using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// λ·Σ g(z) over patches' coefficients, less its value at zero. Visiting a tile replaces each by its derivative.
/// </summary>
/// <param name="Weight">λ.</param>
/// <param name="Smoothing">ν.</param>
/// <param name="Exponent">p for g(z) = (z² + ν)^(p/2), or 0 for g(z) = log(1 + z²/ν).</param>
internal readonly record struct PatchPenalty(double Weight, double Smoothing, double Exponent) : ICoefficientStep<float>
{
    // One logarithm serves the product of four terms, which this keeps finite.
    private const float GreatestTerm = 4e9f;

    /// <summary>λ·g′(z)/z.</summary>
    public double StiffnessAt(double z) => Weight * (Exponent == 0 ? 2 : Exponent)
        * Math.Pow((z * z) + Smoothing, (Exponent / 2) - 1);

    double ICoefficientStep<float>.Visit<TV>(in CoefficientTile<float> tile) =>
        Weight * (Exponent == 0 ? Logarithm<TV>(tile.Values) : Power<TV>(tile.Values));

    [MethodImpl(Kernel.Inline)]
    private static TV Term<TV>(ref float values, nint i, TV inverse, TV slope)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV z = TV.Load(in values, i), term = TV.MultiplyAdd(z * inverse, z, TV.Create(1));
        (slope * z / term).Store(ref values, i);
        return TV.Min(term, TV.Create(GreatestTerm));
    }

    [MethodImpl(Kernel.Hot)]
    private double Logarithm<TV>(Span<float> tile)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV inverse = TV.Create((float)(1 / Smoothing)), slope = TV.Create((float)StiffnessAt(0)), sum = default;
        ref float values = ref tile[0];
        nint i = 0, lanes = TV.Count;
        for (; i + (4 * lanes) <= tile.Length; i += 4 * lanes)
        {
            TV first = Term(ref values, i, inverse, slope) * Term(ref values, i + lanes, inverse, slope);
            TV second = Term(ref values, i + (2 * lanes), inverse, slope);
            sum += TV.Log(first * second * Term(ref values, i + (3 * lanes), inverse, slope));
        }

        for (; i < tile.Length; i += lanes)
        {
            sum += TV.Log(Term(ref values, i, inverse, slope));
        }

        return TV.Sum(sum);
    }

    [MethodImpl(Kernel.Hot)]
    private double Power<TV>(Span<float> tile)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV smoothing = TV.Create((float)Smoothing), half = TV.Create((float)(Exponent / 2)), sum = default;
        TV slope = TV.Create((float)(Weight * Exponent)), atZero = TV.Exp(half * TV.Log(smoothing));
        ref float values = ref tile[0];
        for (nint i = 0; i < tile.Length; i += TV.Count)
        {
            TV z = TV.Load(in values, i), square = TV.MultiplyAdd(z, z, smoothing);
            TV power = TV.Exp(half * TV.Log(square));
            (slope * z * power / square).Store(ref values, i);
            sum += power - atZero;
        }

        return TV.Sum(sum);
    }
}
