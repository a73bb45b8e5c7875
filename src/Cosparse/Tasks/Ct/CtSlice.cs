using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A reconstructed slice, with what was chosen to make it.</summary>
public sealed class CtSlice
{
    internal CtSlice(NdArray<float> picture) => Picture = picture;

    /// <summary>The sinogram's units per pixel, inside the circle that fits the square; zero outside.</summary>
    public NdArray<float> Picture { get; }

    /// <summary>The bin that the axis of rotation falls on, as given or found.</summary>
    public double Center { get; internal init; }

    /// <summary>The weight of the total variation, as given or chosen; null where none was needed.</summary>
    public double? Weight { get; internal init; }

    /// <summary>The iterations at that weight, without those that chose it.</summary>
    public int Iterations { get; internal init; }

    /// <summary>False if the slice was still changing when the iterations ran out.</summary>
    public bool Converged { get; internal init; }

    /// <summary>‖y − Mx‖ over the rays that are not missing, after the stripes are removed.</summary>
    public double Residual { get; internal init; }

    /// <summary>What the user should know about this result, in plain sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
