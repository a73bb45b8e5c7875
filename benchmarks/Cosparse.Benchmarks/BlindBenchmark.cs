using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>Deblurring with no kernel: its quality on real shake, and its time on 512² pixels.</summary>
internal sealed class BlindBenchmark : IBenchmark
{
    private const int Border = 20, MostShift = 8;

    public string Name => "blind";

    public void Run()
    {
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { } data)
        {
            Console.WriteLine("Set COSPARSE_TEST_DATA to the folder of public data.");
            return;
        }

        string folder = Path.Join(data, "images", "shake");
        Console.WriteLine("| Photograph | Kernel | Input, dB | Result, dB | Warnings |\n|---|---|--:|--:|---|");
        List<(double Before, double After)> scores = [];
        foreach (string file in Directory.GetFiles(folder, "*_img.png").Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(file);
            NdArray shaken = ArrayFile.Read(file), truth = ArrayFile.Read(Path.Join(folder, name[..3] + ".png"));
            BlurEstimate estimate = BlindBlur.Estimate(shaken);
            scores.Add((AlignedPsnr(shaken, truth), AlignedPsnr(Deblur(shaken, estimate), truth)));
            Console.WriteLine(
                $"| {name} | {estimate.PointSpread.Shape} | {scores[^1].Before:F2} | {scores[^1].After:F2} | " +
                $"{string.Join(", ", estimate.Notices.Select(notice => notice.Code))} |");
        }

        Console.WriteLine($"| Mean | | {scores.Average(s => s.Before):F2} | {scores.Average(s => s.After):F2} | |\n");
        Time(
            ArrayFile.Read(Path.Join(data, "images", "set12", "10.png")),
            ArrayFile.Read(Path.Join(folder, "kernel4.png")));
    }

    private static NdArray Deblur(NdArray picture, BlurEstimate estimate) =>
        BlindBlur.Restore(picture, estimate, new(), progress: null, CancellationToken.None).Picture;

    private static void Time(NdArray scene, NdArray shake)
    {
        NdArray<double> kernel = shake.ConvertTo<double>(), blurred = new(scene.Shape);
        Vectors<double>.Scale(1 / Vectors<double>.Sum(kernel.Values), kernel.Values, kernel.Values);
        Convolution.Of<double>(scene.Shape, kernel, Boundary.Mirror)
            .Apply(scene.ConvertTo<double>().Values, blurred.Values);
        Vectors<double>.AddScaled(2, new SeededRandom(1).Gaussian<double>(scene.Shape.Count), blurred.Values);
        BlurEstimate estimate = BlindBlur.Estimate(blurred);
        double[] times = Race.BestMilliseconds(
            TimeSpan.FromSeconds(4), () => BlindBlur.Estimate(blurred), () => Deblur(blurred, estimate));
        Console.WriteLine("| Picture | Kernel | Finding it, s | Restoring, s | In all, s |\n|---|---|--:|--:|--:|");
        Console.WriteLine(
            $"| {scene.Shape} | {estimate.PointSpread.Shape} | {times[0] / 1000:F2} | {times[1] / 1000:F2} | " +
            $"{times.Sum() / 1000:F2} |");
    }

    /// <summary>Inside the border, after the best shift to a quarter of a pixel, which no picture can fix.</summary>
    private static double AlignedPsnr(NdArray estimate, NdArray reference)
    {
        (NdArray<double> x, NdArray<double> truth) = (estimate.ConvertTo<double>(), reference.ConvertTo<double>());
        Vectors<double>.Clamp(x.Values, 0, 255);
        (double Down, double Across) whole = Around((0, 0), MostShift, 1).MinBy(Error);
        return 10 * Math.Log10(255 * 255 / Around(whole, 3, 0.25).Min(Error));

        static IEnumerable<(double, double)> Around((double Down, double Across) middle, int steps, double step) =>
            from i in Enumerable.Range(-steps, (2 * steps) + 1)
            from j in Enumerable.Range(-steps, (2 * steps) + 1)
            select (middle.Down + (i * step), middle.Across + (j * step));

        double Error((double Down, double Across) shift)
        {
            (int top, int left, int width) = ((int)Math.Floor(shift.Down), (int)Math.Floor(shift.Across), x.Shape[1]);
            (double sum, int count) = (0, 0);
            for (int row = Border; row < x.Shape[0] - Border; row++)
            {
                for (int column = Border; column < width - Border; column++, count++)
                {
                    int at = ((row + top) * width) + column + left;
                    double gap = double.Lerp(Along(at), Along(at + width), shift.Down - top) - truth[row, column];
                    sum += gap * gap;
                }
            }

            return sum / count;

            double Along(int at) => double.Lerp(x.Values[at], x.Values[at + 1], shift.Across - left);
        }
    }
}
