using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Measurements by several receiver coils, each of which sees the signal through its own sensitivity.
/// </summary>
public static class CoilEncoding
{
    /// <summary>x ↦ sampling(map·x) for each coil's map, as coils × samples.</summary>
    /// <param name="sampling">What one coil measures, such as an operator from <see cref="FourierSampling"/>.</param>
    /// <param name="maps">
    /// Coils × the signal's shape. With a further axis of sets in front, x has that axis too, and each coil sees the
    /// sum over the sets.
    /// </param>
    /// <exception cref="InvalidInputException">The maps do not suit the signal, or are not finite.</exception>
    public static LinearOperator<T> Of<T>(LinearOperator<T> sampling, NdArray maps)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(sampling);
        NdArray<T> values = LinearOperator.Finite<T>(maps, "array of coil maps");
        Shape signal = sampling.Domain.Shape;
        int leading = maps.Shape.Rank - signal.Rank;
        if (leading is not (1 or 2) || new Shape(maps.Shape.Sizes[leading..]) != signal || maps.Shape.Count == 0)
        {
            throw new InvalidInputException(
                $"Coil maps must be coils×{signal} or sets×coils×{signal}, not {maps.Shape}.");
        }

        if (sampling.OnComplex() is not { Domain.IsComplex: true, Range.IsComplex: true } complex)
        {
            throw new InvalidInputException("Coils need a sampling of complex signals.");
        }

        var shape = new Shape([leading == 2 ? maps.Shape[0] : 1, .. maps.Shape.Sizes[(leading - 1)..]]);
        return new SensitivityEncoding<T>(complex, new(shape, new Space(maps.Shape, true).VectorOf<T>(values), true));
    }
}
