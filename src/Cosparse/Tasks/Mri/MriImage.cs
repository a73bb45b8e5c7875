using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A reconstructed slice, with what was chosen to make it.</summary>
public sealed class MriImage
{
    internal MriImage(NdArray<float> image, string solver) => (Image, Solver) = (image, solver);

    /// <summary>
    /// Height × width. It is complex, or with two sets of maps their root sum of squares. With estimated maps, its
    /// magnitude is on the scale of the root sum of squares of the coils' images under the unitary transform.
    /// </summary>
    public NdArray<float> Image { get; }

    /// <summary>The short name of the solver, such as <c>fista</c> or <c>l1</c>.</summary>
    public string Solver { get; }

    /// <summary>The iterations of the solver's main loop.</summary>
    public int Iterations { get; internal init; }

    /// <summary>False if the image was still changing when the iterations ran out.</summary>
    public bool Converged { get; internal init; }

    /// <summary>‖y − Mx‖, after whitening, compression and density compensation.</summary>
    public double Residual { get; internal init; }

    /// <summary>The settings that were used, whether given or chosen, in the units of the data.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = new Dictionary<string, double>();

    /// <summary>What the user should know about this result, in plain sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
