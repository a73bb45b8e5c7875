using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>A checked copy of y, with one entry for each row of M.</summary>
internal sealed class Measurements<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Measurements(LinearOperator<T> measurement, NdArray data)
    {
        Values = measurement.SamplesIn(data) is { } samples ? samples
            : measurement.Range.Fits(data.Shape) ? data.ConvertTo<T>()
            : throw new InvalidInputException(
                $"The measurements have the shape {data.Shape}, but the measurement operator gives " +
                $"{measurement.Range.Shape} values from a signal of {measurement.Domain.Shape}.");
        bool isSingle = typeof(T) == typeof(float) || data.ElementType == typeof(float) || WasSingle(Values.Values);
        Precision = isSingle ? Vectors<float>.Epsilon : Vectors<T>.Epsilon;
        HasMissing = !Vectors<T>.AreFinite(Values.Values);
        if (HasMissing && Values.Values.ContainsAny(T.PositiveInfinity, T.NegativeInfinity))
        {
            throw new InvalidInputException("The measurements hold infinity.");
        }

        if (Values.Shape.Count == 0 || (HasMissing && !IsPresent(0) && FindPresentRows().Length == 0))
        {
            throw new InvalidInputException("There are no measurements: all are missing (NaN), or the array is empty.");
        }
    }

    public NdArray<T> Values { get; }

    /// <summary>The share of y that is rounding.</summary>
    public double Precision { get; }

    public bool HasMissing { get; }

    /// <summary>The rows whose measurements are not missing.</summary>
    public int[] PresentRows => field ??= FindPresentRows();

    // Whether every value is one of single precision, and some fraction uses most of its digits.
    private static bool WasSingle(ReadOnlySpan<T> values)
    {
        bool usesDigits = false;
        foreach (T each in values)
        {
            double value = double.CreateTruncating(each);
            if ((float)value != value && !double.IsNaN(value))
            {
                return false;
            }

            usesDigits |= value * 16 % 1 != 0 && (BitConverter.SingleToInt32Bits((float)value) & 7) != 0;
        }

        return usesDigits;
    }

    private bool IsPresent(int row) => !T.IsNaN(Values.Real[row] + Values.Values[^(Values.Real.Length - row)]);

    [MethodImpl(Kernel.Hot)]
    private int[] FindPresentRows()
    {
        ReadOnlySpan<T> real = Values.Real, imaginary = Values.IsComplex ? Values.Imaginary : real;
        var rows = new List<int>(real.Length);
        for (int row = 0; row < real.Length; row++)
        {
            if (!T.IsNaN(real[row] + imaginary[row]))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }
}
