using System.Globalization;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Benchmarks;

/// <summary>
/// Reading npy against NumPy and PNG against Pillow, from files that they wrote, in the system's cache.
/// </summary>
internal sealed class FileBenchmark : IBenchmark
{
    private const double Seconds = 1;

    public string Name => "files";

    public void Run()
    {
        string versions =
            Python.Run("import numpy, PIL; print(f'NumPy {numpy.__version__}, Pillow {PIL.__version__}')");
        Console.WriteLine($"{versions ?? "NumPy or Pillow was not found. Set PYTHON to an interpreter with both"}.\n");
        Console.WriteLine("| File | Shape | Cosparse ms | Peer ms | Ratio |\n|---|---|--:|--:|--:|");
        NdArray<double> large = Noisy(2048, 1), colour = Noisy(2048, 3), small = Noisy(512, 1);
        var waves = new NdArray<float>(large.Shape, Noisy(2048, 2).ConvertTo<float>().Values.ToArray(), true);
        Time("npy, float64", small, ".npy");
        Time("npy, float64", large, ".npy");
        Time("npy, complex64", waves, ".npy");
        Time("PNG, grey", small.ConvertTo<byte>(), ".png");
        Time("PNG, 16-bit grey", Noisy(2048, 1, gain: 16).ConvertTo<ushort>(), ".png");
        Time("PNG, RGB", colour.ConvertTo<byte>(), ".png");
    }

    /// <summary>The phantom with a little noise, which compresses about as a photograph does.</summary>
    private static NdArray<double> Noisy(int side, int channels, double gain = 1)
    {
        NdArray<double> phantom = Phantom.SheppLogan(side).ConvertTo<double>();
        double[] values = new SeededRandom(1).Gaussian<double>(side * side * channels);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = gain * (40 + (160 * phantom.Values[i / channels]) + (3 * values[i]));
        }

        return new(channels == 1 ? new(side, side) : new(side, side, channels), values);
    }

    private static void Time(string kind, NdArray array, string extension)
    {
        string path = Path.Join(Path.GetTempPath(), Path.GetRandomFileName() + extension);
        ArrayFile.Write(path, array);
        string answer = Python.Run($"""
            import time, numpy
            from PIL import Image
            path = r'{path}'
            if path.endswith('.png'):
                Image.open(path).copy().save(path)
            read = numpy.load if path.endswith('.npy') else lambda path: Image.open(path).load()
            times = []
            while len(times) < 5 or sum(times) < {Seconds.ToString(CultureInfo.InvariantCulture)}:
                start = time.perf_counter()
                read(path)
                times.append(time.perf_counter() - start)
            print(1000 * min(times))
            """);
        double theirs = answer is null ? double.NaN : double.Parse(answer, CultureInfo.InvariantCulture);
        double ours = Race.BestMilliseconds(TimeSpan.FromSeconds(Seconds), () => ArrayFile.Read(path))[0];
        File.Delete(path);
        Console.WriteLine($"| {kind} | {array.Shape} | {ours:G3} | {theirs:G3} | {ours / theirs:F2} |");
    }
}
