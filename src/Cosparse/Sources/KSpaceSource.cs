using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>An MRI scan that is read a slice at a time: a <c>KSpaceFile</c>, or a list of arrays.</summary>
public abstract class KSpaceSource
{
    private protected KSpaceSource()
    {
    }

    internal abstract int Count { get; }

    internal Origin Origin { get; set; } = new(null);

    /// <summary>The slices of a list, each as <c>Mri.Reconstruct</c> takes it.</summary>
    /// <exception cref="InvalidInputException">The list is empty.</exception>
    public static KSpaceSource Of(IReadOnlyList<NdArray> slices) => new Listed(ArrayLists.NotEmpty(slices, "slice"));

    internal abstract KSpaceData ReadData(int slice);

    private sealed class Listed(IReadOnlyList<NdArray> slices) : KSpaceSource
    {
        internal override int Count => slices.Count;

        internal override KSpaceData ReadData(int slice) => new(slices[slice]);
    }
}

/// <summary>One slice's samples, and what its source knows of the MRI options of the same names.</summary>
internal sealed record KSpaceData(
    NdArray Samples,
    NdArray? Trajectory = null,
    Shape? Size = null,
    NdArray? Maps = null,
    NdArray? Calibration = null,
    NdArray? NoiseSamples = null);
