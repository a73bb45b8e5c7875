using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Keeps a large picture's peak memory at that of its largest stage. Left alone on a roomy machine, the collector lets
/// the dead vectors of several stages pile up, which doubles the peak.
/// </summary>
internal static class Garbage
{
    // From this size on, a collection takes no time beside a stage.
    private const int LeastPixels = 2_000_000;

    public static void ClearAfterStage(Shape canvas)
    {
        if (canvas.Count >= LeastPixels)
        {
            GC.Collect();
        }
    }
}
