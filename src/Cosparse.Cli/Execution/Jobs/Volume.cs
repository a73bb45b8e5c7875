using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>Makes the pages of one output as <see cref="Jobs"/>, and writes each as its turn comes.</summary>
internal static class Volume
{
    /// <summary>The output with all its pages, not yet in place. If a page fails, nothing is left of it.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="count">The number of pages, which is at least one.</param>
    /// <param name="serializer">Carries a result between ranks.</param>
    /// <param name="run">Makes a page's result, on any thread of any rank.</param>
    /// <param name="open">Starts the output, on the rank that writes it.</param>
    /// <param name="take">Is given each result in order, and returns the array to write.</param>
    /// <param name="noun">What the bar calls the pages.</param>
    public static VolumeWriter Write<T>(
        Invocation invocation,
        int count,
        Serializer<T> serializer,
        Func<int, Invocation, T> run,
        Func<VolumeWriter> open,
        Func<int, T, NdArray> take,
        string noun = "pages")
    {
        VolumeWriter? writer = null;
        try
        {
            Jobs.InOrder(
                invocation, noun, count, serializer, run, (page, made) => (writer ??= open()).Add(take(page, made)));
            return writer!;
        }
        catch
        {
            writer?.Dispose();
            throw;
        }
    }
}
