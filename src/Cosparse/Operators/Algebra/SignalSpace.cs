using System.Numerics;

namespace Cosparse.Operators;

/// <summary>Brings a measurement and an analysis operator onto one space of signals.</summary>
internal static class SignalSpace
{
    /// <summary>Refuses operators that take signals of different shapes.</summary>
    public static void Check<T>(LinearOperator<T> measurement, LinearOperator<T> analysis)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentNullException.ThrowIfNull(analysis);
        if (!measurement.Domain.Fits(analysis.Domain.Shape))
        {
            throw new InvalidInputException(
                $"The measurement operator takes a signal of {measurement.Domain.Shape}, " +
                $"but the analysis operator takes one of {analysis.Domain.Shape}.");
        }
    }

    /// <summary>
    /// Both on complex signals if either operator or the data call for that and allow it; otherwise on real.
    /// </summary>
    public static (LinearOperator<T> Measurement, LinearOperator<T> Analysis) Match<T>(
        LinearOperator<T> measurement, LinearOperator<T> analysis, bool isReal, bool isDataComplex)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        measurement = isDataComplex ? measurement.OnComplex() : measurement;
        bool isComplex = !isReal
            && (measurement.Domain.IsComplex || analysis.Domain.IsComplex)
            && measurement.OnComplex().Domain.IsComplex
            && analysis.OnComplex().Domain.IsComplex;
        return isComplex ? (measurement.OnComplex(), analysis.OnComplex()) : (measurement.OnReal(), analysis.OnReal());
    }
}
