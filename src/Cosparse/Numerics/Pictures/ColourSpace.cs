using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Three planes that are mixtures of red, green and blue.</summary>
/// <param name="mix">A row for each plane, and a column for each channel.</param>
/// <param name="unmix">Its inverse.</param>
internal sealed class ColourSpace(double[] mix, double[] unmix)
{
    private static readonly double Third = 1 / Math.Sqrt(3), Half = 1 / Math.Sqrt(2), Sixth = 1 / Math.Sqrt(6);

    /// <summary>Brightness and two differences. It is orthonormal, so white noise stays white and as strong.</summary>
    public static ColourSpace Opponent { get; } = new(
        [Third, Third, Third, Half, 0, -Half, Sixth, -2 * Sixth, Sixth],
        [Third, Half, Sixth, Third, 0, -2 * Sixth, Third, -Half, Sixth]);

    /// <summary>JPEG's luma and two chromas, without their offsets.</summary>
    public static ColourSpace YCbCr { get; } = new(
        [0.299, 0.587, 0.114, -0.168736, -0.331264, 0.5, 0.5, -0.418688, -0.081312],
        [1, 0, 1.402, 1, -0.344136, -0.714136, 1, 1.772, 0]);

    /// <summary>How much of a channel there is in a plane.</summary>
    public double Mix(int plane, int channel) => mix[(3 * plane) + channel];

    /// <summary>How much of a plane there is in a channel.</summary>
    public double Unmix(int channel, int plane) => unmix[(3 * channel) + plane];

    /// <summary>Turns channels into planes, in place. One channel stays as it is.</summary>
    public void FromChannels(float[][] channels) => Apply(mix, channels);

    /// <summary>Turns planes into channels, in place. One plane stays as it is.</summary>
    public void ToChannels(float[][] planes) => Apply(unmix, planes);

    [MethodImpl(Kernel.Hot)]
    private static void Apply(double[] m, float[][] planes)
    {
        if (planes is [float[] first, float[] second, float[] third])
        {
            for (int i = 0; i < first.Length; i++)
            {
                (double a, double b, double c) = (first[i], second[i], third[i]);
                first[i] = (float)((m[0] * a) + (m[1] * b) + (m[2] * c));
                second[i] = (float)((m[3] * a) + (m[4] * b) + (m[5] * c));
                third[i] = (float)((m[6] * a) + (m[7] * b) + (m[8] * c));
            }
        }
    }
}
