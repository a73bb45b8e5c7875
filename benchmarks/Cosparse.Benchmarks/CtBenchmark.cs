using System.Globalization;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>
/// The projectors, and the tooth from every sixth view beside scikit-image. COSPARSE_TEST_DATA names the folder that
/// holds ct/tooth.h5.
/// </summary>
internal sealed class CtBenchmark : IBenchmark
{
    // The bins from the first on have the axis in their middle, where scikit-image needs it.
    private const int Side = 512;
    private const int FirstBin = 40;
    private const int ComparedRadius = 250;

    private const string Peer = """
        import time
        import numpy as np
        from skimage.restoration import denoise_tv_chambolle
        from skimage.transform import iradon_sart
        views, angles, x = np.load(folder + "/views.npy").T.astype(float), np.load(folder + "/angles.npy"), None
        start = time.perf_counter()
        for sweep in range(30):
            x = iradon_sart(views, angles, image=x, relaxation=0.5, clip=(0, np.inf))
            x = denoise_tv_chambolle(x, weight=0.03 * x.max())
        print(time.perf_counter() - start)
        np.save(folder + "/slice.npy", x)
        """;

    public string Name => "ct";

    public void Run()
    {
        TimeProjectors();
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { Length: > 0 } data)
        {
            Console.WriteLine("\nThe tooth needs COSPARSE_TEST_DATA.");
            return;
        }

        using DataExchange tooth = DataExchange.TryOpen(Path.Combine(data, "ct", "tooth.h5"));
        var options = new CtOptions { Center = Side / 2 };
        CtOptions linear = options with { Method = CtMethod.FilteredBackProjection, KeepStripes = true };
        (NdArray all, double[] allAngles) = Views(tooth, every: 1);
        NdArray reference = Tomography.Reconstruct(all, linear with { Angles = allAngles }).Picture;
        (NdArray few, double[] angles) = Views(tooth, every: 6);

        Console.WriteLine($"\n| The tooth from {angles.Length} views | dB | Seconds |\n|---|--:|--:|");
        Time("Filtered back-projection", linear);
        Time("Total variation", options);
        if (RunPeer(few, angles) is (NdArray slice, double seconds))
        {
            Print("scikit-image, SART with TV", slice, seconds);
        }
        else
        {
            Console.WriteLine("\nThe comparison needs Python with scikit-image.");
        }

        void Time(string method, CtOptions settings)
        {
            CtSlice result = null;
            double[] times = Race.BestMilliseconds(
                TimeSpan.Zero, () => result = Tomography.Reconstruct(few, settings with { Angles = angles }));
            Print(method, result.Picture, times[0] / 1000);
        }

        void Print(string method, NdArray picture, double time) =>
            Console.WriteLine($"| {method} | {new Quality(Inside(picture), Inside(reference)).Psnr:F2} | {time:F2} |");
    }

    private static void TimeProjectors()
    {
        double[] angles = Beam.EvenAngles(0, 360, 180);
        float[] x = new SeededRandom(1).Gaussian<float>(Side * Side), y = new float[angles.Length * Side];
        float[] back = new float[x.Length];
        Console.WriteLine($"| {Side}², {angles.Length} views | Forward, ms | Adjoint, ms |\n|---|--:|--:|");
        Time("Parallel beam", Projection.ParallelBeam<float>(Side, angles));
        Time("Fan beam", Projection.FanBeam<float>(Side, angles, distance: 2 * Side));

        void Time(string beam, LinearOperator<float> projector)
        {
            double[] times = Race.BestMilliseconds(
                TimeSpan.FromSeconds(0.3), () => projector.Apply(x, y), () => projector.ApplyAdjoint(y, back));
            Console.WriteLine($"| {beam} | {times[0]:F1} | {times[1]:F1} |");
        }
    }

    private static (NdArray Sinogram, double[] Angles) Views(DataExchange scan, int every)
    {
        NdArray<float> all = Tomography.Attenuation(FirstRow(scan.Data), FirstRow(scan.White), FirstRow(scan.Dark));
        double[] angles = [.. scan.ReadAngles().Where((_, view) => view % every == 0)];
        float[] values = [.. all.Values.ToArray().Where((_, ray) => ray / Side % every == 0)];
        return (new NdArray<float>(new(angles.Length, Side), values), angles);

        static NdArray FirstRow(Hdf5Dataset frames) => Axes.Reshape(
            frames.Read(Box.Whole(frames.Shape).With(1, 0, 1).With(2, FirstBin, Side)), new(frames.Shape[0], Side));
    }

    private static NdArray<double> Inside(NdArray slice)
    {
        double[] values =
        [
            .. slice.ConvertTo<double>().Values.ToArray()
                .Where((_, i) => double.Hypot((i / Side) - (Side / 2), (i % Side) - (Side / 2)) < ComparedRadius),
        ];
        return new(new(values.Length), values);
    }

    private static (NdArray Slice, double Seconds)? RunPeer(NdArray sinogram, double[] angles)
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        try
        {
            ArrayFile.Write(Path.Combine(folder, "views.npy"), sinogram);
            ArrayFile.Write(Path.Combine(folder, "angles.npy"), new NdArray<double>(new(angles.Length), angles));
            return Python.Run($"folder = r'{folder}'\n{Peer}") is string time
                ? (ArrayFile.Read(Path.Combine(folder, "slice.npy")), double.Parse(time, CultureInfo.InvariantCulture))
                : null;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
