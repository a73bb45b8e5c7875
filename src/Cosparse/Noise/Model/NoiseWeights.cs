using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>Turns a <see cref="NoiseProfile"/> into the weights of a Gaussian data term.</summary>
internal static class NoiseWeights
{
    // The brightness that sets a pixel's weight is a mean over about so many pixels each way. A pixel's own noise
    // would otherwise give it less weight when it is bright, and the fit would lose light.
    private const double Smoothness = 2;

    // No pixel and no frequency is trusted more than this many times the usual: the model is never exact.
    private const double MostPixelWeight = 4, MostFrequencyWeight = 4;

    /// <summary>The usual variance over that of each pixel; null if they are all the same.</summary>
    public static float[]? Of(NoiseProfile noise, Shape frame, float[] brightness)
    {
        if (noise.Curve.IsFlat)
        {
            return null;
        }

        float[] weights = Smoothing.Gaussian(brightness, frame, Smoothness);
        double usual = noise.Variance;
        foreach (ref float value in weights.AsSpan())
        {
            value = (float)(usual / Math.Max(noise.Curve.At(value), usual / MostPixelWeight));
        }

        return weights;
    }

    /// <summary>½rᵀD·S⁻¹·Dr, where D² has the weights, and the filter S the spectrum.</summary>
    public static DataTerm<T> TermOf<T>(Shape frame, float[]? weights, NoiseSpectrum spectrum)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (spectrum.IsWhite)
        {
            return new GaussianTerm<T>(weights is null ? [] : Array.ConvertAll(weights, T.CreateTruncating));
        }

        double[] gains = new double[frame.Count];
        for (int i = 0; i < gains.Length; i++)
        {
            double power = spectrum.At(Folded(i / frame[1], frame[0]), Folded(i % frame[1], frame[1]));
            gains[i] = 1 / Math.Max(power, 1 / MostFrequencyWeight);
        }

        var filter = new FourierFilter<T>(frame, isComplex: false, gains);
        T[]? roots = weights is null
            ? null
            : Array.ConvertAll(weights, weight => T.CreateTruncating(Math.Sqrt(weight)));
        return new CorrelatedTerm<T>(roots is null ? filter.Apply : Weighted) { Length = frame.Count };

        void Weighted(ReadOnlySpan<T> residual, Span<T> result)
        {
            Vectors<T>.Multiply(roots, residual, result);
            filter.Apply(result, result);
            Vectors<T>.Multiply(roots, result, result);
        }

        static double Folded(int index, int length) => Math.Min(index, length - index) / (double)length;
    }
}
