using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>The cosine transforms of a sample of a plane's 8×8 blocks, each as its power in a few bands.</summary>
internal sealed class BlockSpectra
{
    private const int Side = 8;
    private const int Area = Side * Side;

    // In all planes together.
    private const int MostBlocks = 24_000;

    // A frequency's band follows from the sum of its two indices.
    private const int FirstMiddle = 6;
    private const int FirstHigh = 9;
    private const int FirstTop = 12;

    private static readonly Matrix<float> Basis = Cosines.OfSquare<float>(Side);

    /// <summary>Samples the blocks that have no missing pixel. Every plane of a picture gives the same ones.</summary>
    public BlockSpectra(PlaneRows plane, int planes)
    {
        (int height, int width) = (plane.Shape[0], plane.Shape[1]);
        if (Math.Min(height, width) < Side)
        {
            return;
        }

        // An odd step does not lock onto the blocks of a JPEG.
        int step = (int)Math.Ceiling(Math.Sqrt((height - Side + 1.0) * (width - Side + 1) * planes / MostBlocks)) | 1;
        float[] strip = new float[Side * width];
        Matrix<float> pixels = new(((width - Side) / step) + 1, Area), spectra = new(pixels.Rows, Area);
        var blocks = new Block[pixels.Rows * (((height - Side) / step) + 1)];
        int found = 0;
        for (int top = 0; top + Side <= height; top += step)
        {
            plane.Read(top, strip);
            ReadOnlySpan<bool> missing = plane.MissingFrom(top);
            int count = Gather(strip, missing, step, pixels.Entries, pixels.Stride);
            MatrixProduct.Multiply(pixels.Block(..count, ..), Basis, spectra.Block(..count, ..));
            ReadOnlySpan<float> own = pixels.Entries, transformed = spectra.Entries;
            for (int i = 0, stride = pixels.Stride; i < count; i++)
            {
                blocks[found++] = Describe(own[(i * stride)..], transformed[(i * stride)..]);
            }
        }

        Blocks = blocks[..found];
    }

    public Block[] Blocks { get; } = [];

    private static int Gather(float[] strip, ReadOnlySpan<bool> missing, int step, Span<float> pixels, int stride)
    {
        int width = strip.Length / Side, count = 0;
        for (int left = 0; left + Side <= width; left += step)
        {
            bool isWhole = true;
            for (int i = 0, start = count * stride; i < Area; i++)
            {
                int at = ((i / Side) * width) + left + (i % Side);
                pixels[start + i] = strip[at];
                isWhole &= missing.IsEmpty || !missing[at];
            }

            count += isWhole ? 1 : 0;
        }

        return count;
    }

    private static Block Describe(ReadOnlySpan<float> pixels, ReadOnlySpan<float> spectrum)
    {
        float low = 0, middle = 0, high = 0, top = 0;
        int repeats = 0;
        for (int i = 1; i < Area; i++)
        {
            float power = spectrum[i] * spectrum[i];
            int order = (i / Side) + (i % Side);
            low += order < FirstMiddle ? power : 0;
            middle += order is >= FirstMiddle and < FirstHigh ? power : 0;
            high += order >= FirstHigh ? power : 0;
            top += order >= FirstTop ? power : 0;
            repeats += pixels[i] == pixels[i - 1] ? 1 : 0;
        }

        return new(spectrum[0] / Side, low / 20, middle / 22, high / 21, top / 6, repeats / (Area - 1f));
    }

    /// <summary>
    /// A block's mean, its mean power in each band, and the share of pixels that repeat the last. The top band is the
    /// far corner of the high one.
    /// </summary>
    internal readonly record struct Block(float Mean, float Low, float Middle, float High, float Top, float Repeats);
}
