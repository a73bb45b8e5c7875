using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A plane whose blur is not known.</summary>
/// <param name="Shape">Height × width.</param>
/// <param name="Values">The pixels, with a guess for each that is missing.</param>
/// <param name="Noise">The standard deviation of their noise.</param>
internal sealed record BlurredPlane(Shape Shape, float[] Values, double Noise)
{
    /// <summary>The root mean square of the detail, that the values are to be scaled to.</summary>
    public const double Contrast = 0.1;

    /// <summary>1 where a pixel is missing and 0 elsewhere; null if none is.</summary>
    public float[]? Missing { get; init; }

    /// <summary>1 where a pixel is saturated, and so only a lower bound; null if none is.</summary>
    public float[]? Saturated { get; init; }

    /// <summary>The plane at a lower resolution, in which the marks become shares.</summary>
    public BlurredPlane Reduced(double factor)
    {
        var shape = new Shape((int)Math.Round(Shape[0] / factor), (int)Math.Round(Shape[1] / factor));
        return shape == Shape ? this : Map(shape, Noise / factor, plane => Resampling.Resize(plane, Shape, shape));
    }

    public BlurredPlane Cut(Window window) => Map(window.Shape, Noise, plane => window.Cut(plane, Shape[1]));

    private BlurredPlane Map(Shape shape, double noise, Func<float[], float[]> map) => new(shape, map(Values), noise)
    {
        Missing = Missing is null ? null : map(Missing),
        Saturated = Saturated is null ? null : map(Saturated),
    };
}
