using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>
/// Runs a command's task on a speck of data on a spare core, while the first reads the command line and the input. That
/// loads the model, and compiles the kernels, which depend on the register width and so cannot be compiled beforehand.
/// </summary>
internal static class WarmUp
{
    // Low enough to need no other thread, and wide enough to take the kernels of a whole picture.
    private const int Height = 16, Width = 48;

    public static void Begin(string[] arguments)
    {
        if (arguments is ["denoise" or "inpaint" or "upscale" or "deblur" or "mri" or "ct" or "recover", ..]
            && Environment.ProcessorCount > 1
            && !Array.Exists(arguments, ChoosesThreads))
        {
            new Thread(() => Run(arguments)) { IsBackground = true }.Start();
        }
    }

    public static void Run(string[] arguments)
    {
        double[] values = new double[Height * Width];
        values[(Height / 2 * Width) + (Width / 2)] = 1;
        var speck = new NdArray<double>(new(Height, Width), values);
        string? model = Array.IndexOf(arguments, "--model") is >= 0 and int at
            ? arguments.ElementAtOrDefault(at + 1)
            : null;
        switch (arguments[0])
        {
            case "mri":
                _ = Mri.Reconstruct(speck, new() { Noise = 1, MaxIterations = 1 });
                break;
            case "ct":
                _ = Ct.Reconstruct(
                    speck, new() { Center = Width / 2, Weight = 1, MaxIterations = 1, KeepStripes = true });
                break;
            case "recover" when model is null:
                _ = new AnalysisL1 { Weight = 1, MaxIterations = 1 }.Solve(new Problem<double>(
                    LinearOperator.Identity<double>(speck.Shape), FiniteDifferences.Of<double>(speck.Shape), speck));
                break;
            case string command when model is null or "cascade" or "goal":
                var options = new RestoreOptions
                {
                    Noise = 1,
                    MaxIterations = 1,
                    Model = model == "goal" ? PictureModel.Goal : null,
                };
                _ = command switch
                {
                    "denoise" => Restore.Denoise(speck, options),
                    "inpaint" => Restore.Inpaint(speck, speck, options),
                    _ => Restore.Deblur(speck, PointSpread.Gaussian(0.5), options),
                };
                break;
        }
    }

    private static bool ChoosesThreads(string word) => word.StartsWith("--threads", StringComparison.Ordinal);
}
