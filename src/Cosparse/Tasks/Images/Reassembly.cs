using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Turns restored planes of some shape back into a picture with the source's units and channels.</summary>
internal sealed class Reassembly(Picture source, Shape frame, RestoreOptions options)
{
    /// <summary>Whether the pixels that are not missing are the source's own, to the last bit.</summary>
    public bool KeepsKnownPixels { get; init; }

    /// <summary>The clipping whose bias is to be undone, if any.</summary>
    public Clipping? Clipping { get; init; }

    public NdArray Join(float[][] planes)
    {
        bool isSameSize = frame == source.Frame;
        float[]? alpha = isSameSize || source.Channels == source.Colours ? null : EnlargedAlpha();
        var shape = new Shape([.. frame.Sizes, .. source.Values.Shape.Sizes[2..]]);
        NdArray result = options.MayOverwrite && isSameSize && source.Values is NdArray<float> or NdArray<double>
            ? source.Values
            : source.Values is NdArray<double> ? new NdArray<double>(shape) : new NdArray<float>(shape);
        double[] pixels = new double[frame[1] * source.Channels];
        for (int row = 0; row < frame[0]; row++)
        {
            if (isSameSize)
            {
                source.ReadRow(row, pixels);
            }

            for (int colour = 0; colour < source.Colours; colour++)
            {
                Mix(planes, row, colour, pixels);
            }

            for (int column = 0; alpha is not null && column < frame[1]; column++)
            {
                pixels[(column * source.Channels) + source.Colours] = alpha[(row * frame[1]) + column];
            }

            Samples.Write(pixels, result, row * pixels.Length);
        }

        return result;
    }

    private void Mix(float[][] planes, int row, int colour, Span<double> pixels)
    {
        (double unit, double offset) = (source.Statistics.Unit, source.Statistics.Offsets[colour]);
        double lower = options.Bounds?.Lower ?? double.MinValue, upper = options.Bounds?.Upper ?? double.MaxValue;
        Span<double> shares = [source.Share(0, colour), source.Share(1, colour), source.Share(2, colour)];
        bool[]? missing = source.Statistics.Missing;
        for (int column = 0, width = frame[1], channels = source.Channels; column < width; column++)
        {
            int at = (row * width) + column;
            double sum = 0;
            for (int plane = 0; plane < planes.Length; plane++)
            {
                sum += shares[plane] * planes[plane][at];
            }

            ref double sample = ref pixels[(column * channels) + colour];
            double value = KeepsKnownPixels && (missing is null || !missing[at]) ? sample : offset + (unit * sum);
            value = Clipping is null ? value : Clipping.Unbiased(value);
            sample = value < lower ? lower : value > upper ? upper : value;
        }
    }

    /// <summary>Alpha is no photograph, so it is only interpolated, within its own range.</summary>
    private float[] EnlargedAlpha()
    {
        float[] alpha = new float[source.Frame.Count];
        double[] pixels = new double[source.Frame[1] * source.Channels];
        (float least, float greatest) = (float.MaxValue, float.MinValue);
        for (int row = 0, at = 0; row < source.Frame[0]; row++)
        {
            source.ReadRow(row, pixels);
            for (int i = source.Colours; i < pixels.Length; i += source.Channels, at++)
            {
                alpha[at] = double.IsFinite(pixels[i]) ? (float)pixels[i] : 0;
                (least, greatest) = (Math.Min(least, alpha[at]), Math.Max(greatest, alpha[at]));
            }
        }

        float[] enlarged = Resampling.Resize(alpha, source.Frame, frame);
        Vectors<float>.Clamp(enlarged, least, greatest);
        return enlarged;
    }
}
