using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>Vectors of an operator's range, read row by row whether the rows are real or complex.</summary>
internal static class Coefficients
{
    /// <summary>A·x as a new vector.</summary>
    /// <exception cref="InvalidInputException">The result is not finite.</exception>
    public static double[] Times(this LinearOperator<double> source, ReadOnlySpan<double> x)
    {
        double[] image = new double[source.Range.Length];
        source.Apply(x, image);
        return Vectors<double>.AreFinite(image)
            ? image
            : throw new InvalidInputException("An operator gave NaN or infinity. Check its values and its scale.");
    }

    /// <summary>Aᴴ·y as a new vector.</summary>
    public static double[] AdjointTimes(this LinearOperator<double> source, ReadOnlySpan<double> y)
    {
        double[] signal = new double[source.Domain.Length];
        source.ApplyAdjoint(y, signal);
        return signal;
    }

    /// <summary>The magnitude of each row's coefficient.</summary>
    public static double[] Magnitudes(this Space range, ReadOnlySpan<double> values)
    {
        double[] magnitudes = new double[range.Count];
        for (int row = 0; row < magnitudes.Length; row++)
        {
            magnitudes[row] = range.IsComplex
                ? double.Hypot(values[row], values[magnitudes.Length + row])
                : Math.Abs(values[row]);
        }

        return magnitudes;
    }

    public static double LargestMagnitude(this Space range, ReadOnlySpan<double> values) =>
        Vectors<double>.MaxAbs(range.Magnitudes(values));

    /// <summary>Each coefficient over its magnitude where the indicator is 1, and 0 elsewhere.</summary>
    public static double[] Signs(this Space range, ReadOnlySpan<double> values, ReadOnlySpan<double> indicator)
    {
        double[] magnitudes = range.Magnitudes(values), signs = new double[values.Length];
        for (int i = 0; i < signs.Length; i++)
        {
            signs[i] = values[i] == 0 ? 0 : indicator[i] * values[i] / magnitudes[i % magnitudes.Length];
        }

        return signs;
    }

    /// <summary>The rows whose coefficients are at most a level in magnitude.</summary>
    public static int[] RowsWithin(this Space range, ReadOnlySpan<double> values, double level)
    {
        double[] magnitudes = range.Magnitudes(values);
        return [.. Enumerable.Range(0, magnitudes.Length).Where(row => magnitudes[row] <= level)];
    }

    /// <summary>A vector that is zero but for one number.</summary>
    public static double[] Unit(this Space range, int index, double value = 1)
    {
        double[] unit = new double[range.Length];
        unit[index] = value;
        return unit;
    }

    /// <summary>A vector that is 1 on every plane of these rows, and 0 elsewhere.</summary>
    public static double[] Indicator(this Space range, ReadOnlySpan<int> rows)
    {
        double[] indicator = new double[range.Length];
        int lastPlane = range.Length - range.Count;
        foreach (int row in rows)
        {
            indicator[row] = indicator[lastPlane + row] = 1;
        }

        return indicator;
    }

    /// <summary>The rows that are not among these, in increasing order.</summary>
    public static int[] RowsOutside(this Space range, ReadOnlySpan<int> rows) =>
        range.RowsWithin(range.Indicator(rows), 0);
}
