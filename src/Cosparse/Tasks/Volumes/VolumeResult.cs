namespace Cosparse.Tasks;

/// <summary>How a whole volume was made. It has converged if every slice has, and its residual is over all.</summary>
/// <typeparam name="TSlice">The result for one page or slice.</typeparam>
public sealed class VolumeResult<TSlice> : TaskResult
    where TSlice : TaskResult
{
    internal VolumeResult(TSlice middle, int middleIndex, RunSummary summary)
        : base(summary) => (Middle, MiddleIndex) = (middle, middleIndex);

    /// <summary>The slice whose settings stand for all: the middle one, or one near it if that is empty.</summary>
    public TSlice Middle { get; }

    /// <summary>Its place among the slices that were made, counting from zero.</summary>
    public int MiddleIndex { get; }
}
