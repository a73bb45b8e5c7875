using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>What people do to a picture before it is restored: enlarging, smoothing and sharpening.</summary>
internal static class Afterwards
{
    /// <summary>The exposure after a linear filter, which half of the time touches its noise alone.</summary>
    public static Exposure Filter(Exposure exposure, SeededRandom random)
    {
        (Shape frame, int kind) = (exposure.Frame, random.Next(5));
        Func<float[], float[]> filter = kind < 2
            ? Enlarging(frame, random.Scale(1.15, 3.5), isSmooth: kind == 0)
            : Convolving(frame, Taps(kind, random));
        bool keepsScene = kind >= 2 && random.Chance(0.5);
        float[][] clean = keepsScene ? exposure.Clean : Array.ConvertAll(exposure.Clean, channel => filter(channel));
        float[][] noisy = Array.ConvertAll(TrueNoise.Errors(exposure), error => filter(error));
        for (int channel = 0; channel < noisy.Length; channel++)
        {
            Vectors<float>.Combine(keepsScene ? 2 : 1, noisy[channel], 1, clean[channel], noisy[channel]);
        }

        return exposure with { Clean = clean, Noisy = noisy, Jpeg = null };
    }

    private static Func<float[], float[]> Enlarging(Shape frame, double factor, bool isSmooth)
    {
        int side = frame[0];
        var part = new Window(0, 0, new((int)(side / factor), (int)(side / factor)));
        return plane => isSmooth
            ? Resampling.Resize(part.Cut(plane, side), part.Shape, frame) :
            [
                .. Enumerable.Range(0, frame.Count)
                    .Select(at => plane[((int)(at / side / factor) * side) + (int)(at % side / factor)]),
            ];
    }

    /// <summary>A box, or random weights with a stronger middle.</summary>
    private static double[,] Taps(int kind, SeededRandom random)
    {
        int down = 1 + random.Next(4), across = random.Chance(0.6) ? Math.Max(down, 2) : 2 + random.Next(4);
        double[,] taps = random.Chance(0.5) ? new double[down, across] : new double[across, down];
        (int rows, int columns) = (taps.GetLength(0), taps.GetLength(1));
        double[] weights = [.. Enumerable.Range(0, taps.Length).Select(_ => kind < 4 ? 1 : random.Between(-0.4, 1))];
        weights[(rows / 2 * columns) + (columns / 2)] += kind < 4 ? 0 : 1 + Math.Max(-weights.Sum(), 0);
        for (int i = 0; i < weights.Length; i++)
        {
            taps[i / columns, i % columns] = weights[i] / weights.Sum();
        }

        return taps;
    }

    private static Func<float[], float[]> Convolving(Shape frame, double[,] taps) => plane =>
    {
        float[] result =
            new float[plane.Length], wrapped = [.. plane, .. plane.AsSpan(0, taps.GetLength(0) * frame[1])];
        for (int i = 0; i < taps.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, taps.GetLength(1));
            Vectors<float>.AddScaled(
                taps[row, column], wrapped.AsSpan((row * frame[1]) + column, plane.Length), result);
        }

        return result;
    };
}
