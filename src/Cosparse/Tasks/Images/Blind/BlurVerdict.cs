using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Decides whether a picture is sharp, and whether its kernel can be trusted.</summary>
internal static class BlurVerdict
{
    private const int LeastSide = 48;
    private const double LeastEnergyOfSharp = 0.2;

    private static BlurEstimate Sharp => new(
        BlurKernel.Point.Trimmed(),
        isSharp: true,
        new Notice("no-blur-found", "No blur was found, so the picture was left as it is."));

    /// <summary>The verdict on a picture that needs no estimate; otherwise null.</summary>
    public static BlurEstimate? Beforehand(Picture picture) =>
        picture.Statistics.Least == picture.Statistics.Greatest ? Sharp
        : Math.Min(picture.Frame[0], picture.Frame[1]) < LeastSide
            ? Refused($"A picture needs {LeastSide} pixels a side to show its blur.")
        : null;

    public static BlurEstimate Of(BlurredPlane plane, BlurKernel kernel) =>
        Vectors<float>.Dot(kernel.Values, kernel.Values) > LeastEnergyOfSharp ? Sharp
        : kernel.Reach >= BlindDeconvolution.RadiusIn(plane.Shape) ? Refused("The kernel did not settle to a size.")
        : new(kernel.Trimmed(), isSharp: false);

    private static BlurEstimate Refused(string cause) => new(
        BlurKernel.Point.Trimmed(),
        isSharp: false,
        new Notice("kernel-doubtful", $"{cause} The picture was left as it is."));
}
