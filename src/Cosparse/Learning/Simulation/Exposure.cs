using Cosparse.IO;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>A simulated square picture on about 0..255, as one or three channels, with and without its noise.</summary>
internal sealed record Exposure(Shape Frame, float[][] Clean, float[][] Noisy)
{
    /// <summary>The shape of the noise's curve, where it is known without measuring.</summary>
    public NoiseCurve? Curve { get; init; }

    /// <summary>How it was compressed, if it was.</summary>
    public JpegQuantization? Jpeg { get; init; }

    /// <summary>Whether the noise is the same at edges as in flat areas.</summary>
    public bool IsStationary { get; init; } = true;

    /// <summary>The picture as 8 bits hold it.</summary>
    public Exposure InBytes()
    {
        foreach (float[] channel in Clean.Concat(Noisy))
        {
            Vectors<float>.Clamp(channel, 0, byte.MaxValue);
        }

        foreach (float[] channel in Noisy)
        {
            foreach (ref float pixel in channel.AsSpan())
            {
                pixel = MathF.Round(pixel);
            }
        }

        return this;
    }
}
