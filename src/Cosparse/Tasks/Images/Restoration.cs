using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A restored picture, with what was chosen to make it.</summary>
public sealed class Restoration : TaskResult
{
    internal Restoration(NdArray picture, Type depth, RunSummary summary)
        : base(summary) => (Picture, Depth) = (picture, depth);

    /// <summary>
    /// The picture in the input's units, not rounded. It holds <see cref="float"/> if that type can hold every value
    /// of the input's type, and otherwise <see cref="double"/>.
    /// </summary>
    public NdArray Picture { get; }

    /// <summary>
    /// The standard deviation of the noise in each channel at the mean brightness, given or estimated.
    /// </summary>
    public double Noise { get; internal init; }

    /// <summary>
    /// All that was found or stated of the noise. It is null after <see cref="Restore.Recover"/>, for a blank page,
    /// and for a page from the checkpoint of an earlier release.
    /// </summary>
    public NoiseModel? NoiseModel { get; internal init; }

    /// <summary>The model's settings, whether given or chosen. In colour, they are those of the brightness.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The element type of the input.</summary>
    public Type Depth { get; }

    /// <summary>The picture in the input's element type, and so rounded and clipped if that is an integer.</summary>
    public NdArray InInputDepth() => Samples.InDepth(Picture, Depth);
}
