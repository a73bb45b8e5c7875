using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// What a step works out for a band of patches, a row for each. The gradient has one of the same form.
/// </summary>
internal readonly ref struct StepBand<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public StepBand(CascadeLayout layout, int patches, Span<T> memory)
    {
        int length = patches * layout.Filters;
        Coefficients = new(memory, patches, layout.Filters);
        Sizes = new(memory[length..], patches, layout.Filters);
        Gates = new(memory[(2 * length)..], patches, layout.Filters);
        Influences = new(memory[(3 * length)..], patches, layout.Filters);
        Patches = new(memory[(4 * length)..], patches, layout.Taps);
    }

    public MatrixSpan<T> Patches { get; }

    /// <summary>z = Ωx.</summary>
    public MatrixSpan<T> Coefficients { get; }

    /// <summary>The coefficients' sizes, compressed.</summary>
    public MatrixSpan<T> Sizes { get; }

    /// <summary>t: positive where a coefficient seems to belong to the cosupport, and negative elsewhere.</summary>
    public MatrixSpan<T> Gates { get; }

    /// <summary>φ(z), the slope of the penalty.</summary>
    public MatrixSpan<T> Influences { get; }

    public static int Length(CascadeLayout layout, int patches) => patches * ((4 * layout.Filters) + layout.Taps);
}
