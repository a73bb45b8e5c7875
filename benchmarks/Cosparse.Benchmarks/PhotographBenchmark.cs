using System.Diagnostics;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>The time and peak memory of denoising a 24-megapixel colour picture with correlated noise.</summary>
internal sealed class PhotographBenchmark : IBenchmark
{
    private const int Height = 4000, Width = 6000;

    public string Name => "photograph";

    public void Run()
    {
        var picture = new NdArray<byte>(new Shape(Height, Width, 3));
        Span<byte> values = picture.Values;
        byte[] white = new byte[values.Length + (3 * (Width + 1))];
        new Random(1).NextBytes(white);
        for (int i = 0; i < values.Length; i++)
        {
            // Squares of several tints, under noise that neighbours share and that grows with brightness.
            int square = (i / 3 / Width / 90) + (i / 3 % Width / 70);
            int light = 30 + (square % 5 * 35) + (square * (i % 3) % 4 * 8);
            int grain = white[i] + white[i + 3] + white[i + (3 * Width)] + white[i + (3 * Width) + 3] - 510;
            values[i] = (byte)(light + (grain * (100 + light) / 4000));
        }

        white = null;
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        Restoration result = Restore.Denoise(picture);
        NdArray rounded = result.InInputDepth();
        Console.WriteLine(
            $"Denoising {rounded.Shape}, with {result.NoiseModel.Kind} noise, " +
            $"takes {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s " +
            $"and {Footprint.PeakMegabytes:F0} MB.");
    }
}
