using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>The time and the output of each default path as a whole process, against another build.</summary>
internal sealed class DefaultsBenchmark : IBenchmark
{
    // The two take turns until each has had the least, and then until the most, or until a path has had its seconds.
    private const int LeastTurns = 3, MostTurns = 15;
    private const double MostSeconds = 12;

    private const string Spiral = "data/mri/phantom-8coil-spiral.mat";

    private static readonly (string Name, string Arguments)[] UnderEitherModel =
    [
        ("denoise", "denoise noisy.npy"),
        ("inpaint", "inpaint holed.npy --mask holes.npy"),
        ("upscale", "upscale small.npy --factor 2"),
        ("deblur", "deblur blurred.npy --psf gaussian:1.5"),
    ];

    private static readonly (string Name, string Arguments)[] Paths =
    [
        .. UnderEitherModel.Select(path => ($"{path.Name}-cascade", path.Arguments)),
        .. UnderEitherModel.Select(path => ($"{path.Name}-goal", $"{path.Arguments} --model goal")),
        ("recover-exact", "recover k.npy --fourier-mask mask.npy --real"),
        ("recover-noisy", "recover spectrum.npy --fourier-mask sampled.npy --real"),
        ("recover-cascade", "recover spectrum.npy --fourier-mask sampled.npy --real --model cascade"),
        ("recover-goal", "recover spectrum.npy --fourier-mask sampled.npy --real --model goal"),
        ("mri-cartesian", "mri data/mri/brain-8coil-poisson.npy"),
        ("mri-full", "mri data/mri/brain-8coil-full.cfl"),
        ("mri-spiral", $"mri {Spiral}:data --trajectory {Spiral}:k"),
        ("ct-all-views", "ct data/ct/tooth.h5 --rows 0"),
        ("ct-few-views", "ct data/ct/tooth.h5 --views ::6"),
        ("ct-fbp", "ct data/ct/tooth.h5 --solver fbp"),
    ];

    public string Name => "defaults";

    public void Run()
    {
        string baseline = Environment.GetEnvironmentVariable("COSPARSE_BASELINE");
        if (!File.Exists(baseline))
        {
            Console.WriteLine("Set COSPARSE_BASELINE to the path of another build of the tool.");
            return;
        }

        if (!Workloads.AreReady())
        {
            return;
        }

        using var scratch = new Scratch();
        WriteInputs(scratch.Root);
        string chosen = Environment.GetEnvironmentVariable("COSPARSE_PATHS") ?? "";
        Console.WriteLine("The goal is no ratio of times above 1.05. Each tool counts with its best run.\n");
        Console.WriteLine("| Path | Turns | Baseline, s | This build, s | Ratio | Outputs differ by |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((string name, string arguments) in Paths)
        {
            if (chosen.Split(',').Any(part => name.Contains(part, StringComparison.Ordinal)))
            {
                Console.WriteLine($"| {name} | {Compare(scratch.Root, arguments, Path.GetFullPath(baseline))} |");
            }
        }
    }

    private static string Compare(string folder, string arguments, string baseline)
    {
        List<double> before = [], after = [];
        while (after.Count < LeastTurns || (after.Count < MostTurns && before.Sum() + after.Sum() < MostSeconds))
        {
            before.Add(ToolRun.Of(folder, $"{arguments} -o before.npy", tool: baseline).Seconds);
            after.Add(ToolRun.Of(folder, $"{arguments} -o after.npy").Seconds);
        }

        var apart = new Quality(
            ArrayFile.Read(Path.Join(folder, "after.npy")), ArrayFile.Read(Path.Join(folder, "before.npy")));
        return $"{after.Count} | {before.Min():F3} | {after.Min():F3} | {after.Min() / before.Min():F3} " +
            $"| {apart.RelativeError:0.0e0}";
    }

    /// <summary>A 512² picture, spoilt for each task; the phantom's lines; and a link to the public data.</summary>
    private static void WriteInputs(string folder)
    {
        Directory.CreateSymbolicLink(Path.Join(folder, "data"), Path.GetFullPath(Workloads.Data));
        _ = new PhantomWork(folder, zoom: 1);

        NdArray<float> picture = ArrayFile.Read(Workloads.Picture).ConvertTo<float>();
        var random = new Random(1);
        bool[] holes = [.. Enumerable.Range(0, picture.Shape.Count).Select(_ => random.Next(5) < 3)];
        Write("noisy", TestPicture.WithNoise(picture, 20, new(1)));
        Write("holes", new NdArray<bool>(picture.Shape, holes));
        Write("holed", new NdArray<float>(
            picture.Shape, [.. picture.Values.ToArray().Select((value, i) => holes[i] ? 0 : value)]));

        LinearOperator<float> blur = Convolution.Of<float>(picture.Shape, PointSpread.Gaussian(1.5), Boundary.Mirror);
        Write("blurred", TestPicture.WithNoise(blur.Apply(picture), 1, new(2)));

        var half = new Shape(picture.Shape[0] / 2, picture.Shape[1] / 2);
        var small = new NdArray<float>(half, Resampling.Resize([.. picture.Values], picture.Shape, half));
        NdArray<bool> sampled = SamplingMask.VariableDensity(half, acceleration: 3);
        Write("small", small);
        Write("sampled", sampled);
        Write("spectrum", FourierSampling.Of<float>(sampled).Apply(TestPicture.WithNoise(small, 3, new(3))));

        void Write(string name, NdArray array) => ArrayFile.Write(Path.Join(folder, $"{name}.npy"), array);
    }
}
