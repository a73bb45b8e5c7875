using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A restored picture, with what was chosen to make it.</summary>
public sealed class Restoration
{
    private readonly Type _inputType;

    internal Restoration(NdArray picture, Type inputType, string model) =>
        (Picture, _inputType, Model) = (picture, inputType, model);

    /// <summary>
    /// The picture in the input's units, not rounded. It holds <see cref="float"/> if that type can hold every value
    /// of the input's type, and otherwise <see cref="double"/>.
    /// </summary>
    public NdArray Picture { get; }

    /// <summary>The short name of the kind of model, such as <c>goal</c>.</summary>
    public string Model { get; }

    /// <summary>The standard deviation of the noise in each channel, as given or estimated.</summary>
    public double Noise { get; internal init; }

    /// <summary>The most iterations that a plane of colour took.</summary>
    public int Iterations { get; internal init; }

    /// <summary>False if the picture was still changing when the iterations ran out.</summary>
    public bool Converged { get; internal init; }

    /// <summary>‖y − Mx‖ over the known pixels, for the model's estimate x.</summary>
    public double Residual { get; internal init; }

    /// <summary>The model's settings, whether given or chosen. In colour, they are those of the brightness.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = new Dictionary<string, double>();

    /// <summary>What the user should know about this result, in plain sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The picture rounded and clipped to 8 or 16 bits if the input had those, as a PNG needs it; otherwise as it is.
    /// </summary>
    public NdArray InInputDepth() => Picture is NdArray<float> values
        ? _inputType == typeof(byte) ? Samples.Rounded<byte>(values)
        : _inputType == typeof(ushort) ? Samples.Rounded<ushort>(values)
        : Picture
        : Picture;
}
