using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// One slice of a scan. Each part has the form that the option of the same name in <c>MriOptions</c> needs.
/// </summary>
public sealed class KSpaceSlice
{
    internal KSpaceSlice(NdArray samples) => Samples = samples;

    /// <summary>Coils × height × width, or with a trajectory coils × its samples.</summary>
    public NdArray Samples { get; }

    /// <summary>Where a radial or spiral scan was sampled, if the file says.</summary>
    public NdArray? Trajectory { get; internal init; }

    /// <summary>The height and width of the image, if the file says.</summary>
    public Shape? Size { get; internal init; }

    /// <summary>Sets × coils × height × width, if the scan was opened with a file of maps.</summary>
    public NdArray? Maps { get; internal init; }

    /// <summary>A separate scan for the coil maps, if the file holds one.</summary>
    public NdArray? Calibration { get; internal init; }

    /// <summary>Coils × samples of noise alone, if the file holds some.</summary>
    public NdArray? NoiseSamples { get; internal init; }
}
