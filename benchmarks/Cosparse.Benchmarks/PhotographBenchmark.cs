using System.Diagnostics;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>The time and peak memory of denoising a 24-megapixel colour picture with the defaults.</summary>
internal sealed class PhotographBenchmark : IBenchmark
{
    private const int Height = 4000, Width = 6000;

    public string Name => "photograph";

    public void Run()
    {
        var picture = new NdArray<byte>(new Shape(Height, Width, 3));
        Span<byte> values = picture.Values;
        new Random(1).NextBytes(values);
        for (int i = 0; i < values.Length; i++)
        {
            // Squares of several tints, under faint noise.
            int square = (i / 3 / Width / 90) + (i / 3 % Width / 70 * (1 + (i % 3)));
            values[i] = (byte)(30 + (square % 5 * 35) + (values[i] / 6));
        }

        long start = Stopwatch.GetTimestamp();
        Restoration result = Restore.Denoise(picture);
        NdArray rounded = result.InInputDepth();
        Console.WriteLine(
            $"Denoising {rounded.Shape} takes {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s " +
            $"and {Footprint.PeakMegabytes:F0} MB.");
    }
}
