using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Takes a large constant out of x where Ω does not see it. Tolerances are relative to y, so the constant would
/// otherwise hide the contrast.
/// </summary>
internal static class Origin
{
    // The constant is taken out if what is left of y is less than this share.
    private const double MostContrast = 0.02;

    /// <summary>Subtracts the constant's part from y and returns the constant; or returns zero.</summary>
    public static double Move<T>(LinearOperator<T> measurement, LinearOperator<T> analysis, T[] y)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var rest = new T[y.Length];
        double offset = measurement.FitConstant(y, rest).Level;

        // Too little contrast would be lost in the rounding of the constant.
        double contrast = Vectors<T>.Norm(rest) / Vectors<T>.Norm(y);
        if (!(contrast < MostContrast && contrast > 1e6 * Vectors<T>.Epsilon))
        {
            return 0;
        }

        // A matrix with a large mean makes any constant swamp y, even one that is no larger than the rest of x.
        if (Vectors<T>.Norm(rest) > 10 * MostContrast * Math.Abs(offset) * Math.Sqrt(measurement.HutchinsonTrace()))
        {
            return 0;
        }

        var coefficients = new T[analysis.Range.Length];
        analysis.Apply(measurement.Domain.Ones<T>(), coefficients);
        if (Vectors<T>.MaxAbs(coefficients) > 16 * Vectors<T>.Epsilon * Math.Sqrt(analysis.SquaredNormBound()))
        {
            return 0;
        }

        rest.CopyTo(y, 0);
        return offset;
    }

    /// <summary>Adds the constant back to the real part of x.</summary>
    public static void Restore<T>(double offset, Span<T> real)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int i = 0; offset != 0 && i < real.Length; i++)
        {
            real[i] += Vectors<T>.Of(offset);
        }
    }
}
