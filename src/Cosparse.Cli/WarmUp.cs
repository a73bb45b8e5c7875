using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>
/// Restores a speck of a picture on a spare core, while the first reads the command line and the input. That loads
/// the model and compiles its kernels, which depend on the processor and so cannot be compiled beforehand.
/// </summary>
internal static class WarmUp
{
    // Low enough to need no other thread, and wide enough to take the kernels of a whole picture.
    private const int Height = 16, Width = 48;

    public static void Begin(string[] arguments)
    {
        if (arguments is ["denoise" or "inpaint" or "upscale" or "deblur", ..]
            && Environment.ProcessorCount > 1
            && !Array.Exists(arguments, ChoosesModelOrThreads))
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static bool ChoosesModelOrThreads(string word) =>
        word.StartsWith("--model", StringComparison.Ordinal) || word.StartsWith("--threads", StringComparison.Ordinal);

    private static void Run()
    {
        double[] speck = new double[Height * Width];
        speck[0] = 1;
        _ = Restore.Denoise(new NdArray<double>(new(Height, Width), speck), new() { Noise = 1 });
    }
}
