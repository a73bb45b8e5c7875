using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>What a sinogram says of its object and its noise, before anything is reconstructed.</summary>
internal sealed class SinogramStatistics
{
    // The shadow's height just past the detector, as a share of its usual height, above which it is cut off.
    private const double TruncatedShare = 0.08;

    [MethodImpl(Kernel.Hot)]
    public SinogramStatistics(Sinogram sinogram)
    {
        (double mass, double energy, double total) = (0, 0, 0);
        foreach (float value in sinogram.Values)
        {
            (mass, energy, total) = (mass + Math.Abs(value), energy + (value * value), total + value);
        }

        if (energy == 0)
        {
            return;
        }

        // A disc of radius R and density μ has the mass πR²μ in each view, and the energy 16R³μ²/3.
        double radius = 16 / (3 * Math.PI * Math.PI) * mass * mass / (energy * sinogram.Views);
        (Height, Density) = (energy / mass, mass / (sinogram.Views * Math.PI * radius * radius));
        Roughness = RoughnessAbove(sinogram, 0.3 * Height);
        IsNegative = total < 0.5 * mass && StandsOut;
        IsTransposed = StandsOut && HasEvenColumns(sinogram);

        double beyond = Math.Max(Beyond(sinogram, 0, 3), Beyond(sinogram, sinogram.Bins - 1, sinogram.Bins - 4));
        IsTruncated = beyond > (TruncatedShare * Height) + (2 * Roughness);
        Rim = (Column(sinogram, 0, 0.5) + Column(sinogram, sinogram.Bins - 1, 0.5)) / 2;
        IsInverted = total > 0 && Rim > (1.05 * total / sinogram.Values.Length) + Roughness;
    }

    /// <summary>The usual line integral through the object; zero if there is nothing.</summary>
    public double Height { get; }

    /// <summary>The object's usual value at a pixel.</summary>
    public double Density { get; }

    /// <summary>
    /// The standard deviation of what varies from bin to bin behind the object. Beside the noise, that holds the detail
    /// that is too fine for the pixels, which a reconstruction should not try to fit either.
    /// </summary>
    public double Roughness { get; }

    /// <summary>Whether there is more than noise.</summary>
    public bool StandsOut => Height > 3 * Roughness;

    /// <summary>Whether the bins, and not the views, all see the same mass.</summary>
    public bool IsTransposed { get; }

    /// <summary>The usual value at the detector's ends.</summary>
    public double Rim { get; }

    /// <summary>Whether the object goes on past the detector in many views.</summary>
    public bool IsTruncated { get; }

    /// <summary>Whether the ends are higher than the rest, as they are before the logarithm is taken.</summary>
    public bool IsInverted { get; }

    /// <summary>Whether a large part lies below zero.</summary>
    public bool IsNegative { get; }

    [MethodImpl(Kernel.Hot)]
    private static bool HasEvenColumns(Sinogram sinogram)
    {
        double[] rows = new double[sinogram.Views], columns = new double[sinogram.Bins];
        for (int view = 0; view < rows.Length; view++)
        {
            ReadOnlySpan<float> values = sinogram[view];
            for (int bin = 0; bin < values.Length; bin++)
            {
                (rows[view], columns[bin]) = (rows[view] + values[bin], columns[bin] + values[bin]);
            }
        }

        return Intensity.Range(columns) is var (low, high) && low > 0.8 * high
            && Intensity.Range(rows) is var (least, greatest) && least < 0.5 * greatest;
    }

    private static double Column(Sinogram sinogram, int bin, double share)
    {
        float[] column = new float[sinogram.Views];
        for (int view = 0; view < column.Length; view++)
        {
            column[view] = sinogram[view][bin];
        }

        return Quantiles.Of(column, share);
    }

    /// <summary>The height two bins past an end. Where rays graze an outline, its square falls in a line.</summary>
    private static double Beyond(Sinogram sinogram, int end, int inside)
    {
        double outer = Math.Max(0, Column(sinogram, end, 0.8)), inner = Math.Max(outer, Column(sinogram, inside, 0.8));
        return Math.Sqrt(Math.Max(0, (outer * outer) - (2.0 / 3 * ((inner * inner) - (outer * outer)))));
    }

    /// <summary>From fourth differences, which multiply the variance of white noise by 70.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double RoughnessAbove(Sinogram sinogram, double least)
    {
        (double sum, int count) = (0, 0);
        for (int view = 0; view < sinogram.Views; view++)
        {
            ReadOnlySpan<float> y = sinogram[view];
            for (int bin = 2; bin < y.Length - 2; bin++)
            {
                float near = y[bin - 1] + y[bin + 1], far = y[bin - 2] + y[bin + 2];
                if (Math.Abs(y[bin] + near + far) > 5 * least && !sinogram.IsMissing[(view * y.Length) + bin])
                {
                    double difference = (6 * y[bin]) - (4 * near) + far;
                    (sum, count) = (sum + (difference * difference), count + 1);
                }
            }
        }

        return Math.Sqrt(sum / (70.0 * Math.Max(count, 1)));
    }
}
