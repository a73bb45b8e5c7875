using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The cosine transforms of a sample of a plane's 8×8 blocks, each as its power in a few bands.</summary>
internal sealed class BlockSpectra
{
    private const int Side = 8;
    private const int Area = Side * Side;
    private const int MostBlocks = 24_000;

    // A frequency's band follows from the sum of its two indices.
    private const int FirstMiddle = 6;
    private const int FirstHigh = 9;
    private const int FirstTop = 12;

    private static readonly Matrix<float> Cosines = MakeCosines();

    private readonly List<Block> _blocks = [];

    /// <summary>Samples the blocks that have no missing pixel. Every plane of a picture gives the same ones.</summary>
    public BlockSpectra(Picture picture, int plane)
    {
        (int height, int width) = (picture.Frame[0], picture.Frame[1]);
        if (Math.Min(height, width) < Side)
        {
            return;
        }

        // An odd step does not lock onto the blocks of a JPEG.
        int step = (int)Math.Ceiling(Math.Sqrt((height - Side + 1.0) * (width - Side + 1) / MostBlocks)) | 1;
        float[] strip = new float[Side * width];
        Matrix<float> pixels = new(((width - Side) / step) + 1, Area), spectra = new(pixels.Rows, Area);
        for (int top = 0; top + Side <= height; top += step)
        {
            picture.ReadPlane(plane, top, strip);
            ReadOnlySpan<bool> missing = picture.Survey.Missing is { } all ? all.AsSpan(top * width) : [];
            int count = Gather(strip, missing, step, pixels);
            MatrixProduct.Multiply(pixels.Block(..count, ..), Cosines, spectra.Block(..count, ..));
            for (int i = 0; i < count; i++)
            {
                _blocks.Add(Describe(pixels.Row(i), spectra.Row(i)));
            }
        }
    }

    public IReadOnlyList<Block> Blocks => _blocks;

    [MethodImpl(Kernel.Hot)]
    private static int Gather(float[] strip, ReadOnlySpan<bool> missing, int step, Matrix<float> pixels)
    {
        int width = strip.Length / Side, count = 0;
        for (int left = 0; left + Side <= width; left += step)
        {
            Span<float> block = pixels.Row(count);
            bool isWhole = true;
            for (int row = 0; row < Side && isWhole; row++)
            {
                strip.AsSpan((row * width) + left, Side).CopyTo(block.Slice(row * Side, Side));
                isWhole = missing.IsEmpty || !missing.Slice((row * width) + left, Side).Contains(true);
            }

            count += isWhole ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Kernel.Hot)]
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

    private static Matrix<float> MakeCosines()
    {
        static double Cosine(int pixel, int frequency) =>
            Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / Side) * Math.Cos(Math.PI * (pixel + 0.5) * frequency / Side);

        var cosines = new Matrix<float>(Area, Area);
        for (int i = 0; i < Area * Area; i++)
        {
            (int pixel, int frequency) = Math.DivRem(i, Area);
            cosines[pixel, frequency] =
                (float)(Cosine(pixel / Side, frequency / Side) * Cosine(pixel % Side, frequency % Side));
        }

        return cosines;
    }

    /// <summary>
    /// A block's mean, its mean power in each band, and the share of pixels that repeat the last. The top band is the
    /// far corner of the high one.
    /// </summary>
    internal readonly record struct Block(float Mean, float Low, float Middle, float High, float Top, float Repeats);
}
