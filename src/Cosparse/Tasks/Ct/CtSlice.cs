using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A reconstructed slice, with what was chosen to make it.</summary>
/// <remarks>Its residual is taken without the stripes, and its iterations omit those that chose the weight.</remarks>
public sealed class CtSlice : TaskResult
{
    internal CtSlice(NdArray<float> picture, RunSummary summary)
        : base(summary) => Picture = picture;

    /// <summary>The sinogram's units per pixel, inside the circle that fits the square; zero outside.</summary>
    public NdArray<float> Picture { get; }

    /// <summary>The bin that the axis of rotation falls on, as given or found.</summary>
    public double Center { get; internal init; }

    /// <summary>The weight of the total variation, as given or chosen; null where none was needed.</summary>
    public double? Weight { get; internal init; }

    /// <summary>How many rays were left out as wild; null unless the loss is the robust one.</summary>
    public int? Outliers { get; internal init; }
}
