using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A reconstructed slice, with what was chosen to make it.</summary>
/// <remarks>Its residual is taken after whitening, compression and density compensation.</remarks>
public sealed class MriSlice : TaskResult
{
    internal MriSlice(NdArray<float> picture, RunSummary summary)
        : base(summary) => Picture = picture;

    /// <summary>
    /// Height × width. It is complex, or with two sets of maps their root sum of squares. With estimated maps, its
    /// magnitude is on the scale of the root sum of squares of the coils' images under the unitary transform.
    /// </summary>
    public NdArray<float> Picture { get; }

    /// <summary>
    /// The settings, given or chosen, in the units of the data: <c>coils</c>, <c>sets</c>, <c>noise</c>, the solver's
    /// own such as <c>weight</c>, and with estimated maps <c>calibrationHeight</c> and <c>calibrationWidth</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = new Dictionary<string, double>();
}
