using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Dark and white correction, and the logarithm.</summary>
internal static class FlatField
{
    [MethodImpl(Kernel.Hot)]
    public static NdArray<float> Correct(NdArray counts, NdArray? white, NdArray? dark)
    {
        int bins = Sinogram.ShapeOf(counts)[1];
        double[] bright = MeanFrame(white, bins, "white", 1), black = MeanFrame(dark, bins, "dark", 0);
        ReadOnlySpan<double> values = counts.ConvertTo<double>().Values;
        float[] integrals = new float[values.Length];
        for (int ray = 0; ray < integrals.Length; ray++)
        {
            double passed = values[ray] - black[ray % bins], sent = bright[ray % bins] - black[ray % bins];
            integrals[ray] = passed > 0 && sent > 0 ? (float)Math.Log(sent / passed) : float.NaN;
        }

        return new(counts.Shape, integrals);
    }

    /// <summary>Each bin's mean over the frames in which it is finite.</summary>
    private static double[] MeanFrame(NdArray? field, int bins, string name, double absent)
    {
        double[] means = new double[bins];
        if (field is null)
        {
            Array.Fill(means, absent);
            return means;
        }

        if (field.IsComplex || field.Shape.Rank is not (1 or 2) || field.Shape.Sizes[^1] != bins)
        {
            throw new InvalidInputException(
                $"The {name} field must be real frames of {bins} bins, but its shape is {field.Shape}.");
        }

        ReadOnlySpan<double> values = field.ConvertTo<double>().Values;
        for (int bin = 0; bin < bins; bin++)
        {
            (double sum, int count) = (0, 0);
            for (int i = bin; i < values.Length; i += bins)
            {
                (sum, count) = double.IsFinite(values[i]) ? (sum + values[i], count + 1) : (sum, count);
            }

            means[bin] = sum / count;
        }

        return means;
    }
}
