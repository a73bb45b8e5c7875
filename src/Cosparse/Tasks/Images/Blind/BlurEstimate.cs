using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The blur that <see cref="BlindBlur.Estimate"/> found in a picture.</summary>
public sealed class BlurEstimate
{
    internal BlurEstimate(NdArray<double> pointSpread, bool isSharp, params IReadOnlyList<Notice> notices) =>
        (PointSpread, IsSharp, Notices) = (pointSpread, isSharp, notices);

    /// <summary>
    /// The kernel, for <see cref="Restore.Deblur"/>. Its sides are odd, and it sums to 1. It is 1×1 if the picture is
    /// sharp, or if no kernel was found that is safe to use.
    /// </summary>
    public NdArray<double> PointSpread { get; }

    /// <summary>Whether the picture shows no blur.</summary>
    public bool IsSharp { get; }

    /// <summary><c>no-blur-found</c> if it is sharp, or <c>kernel-doubtful</c> with the cause; usually none.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The noise in the picture's brightness that stands for the kernel's error.</summary>
    internal double Error { get; init; }
}
