using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>The task of finding x from y = M·x + e, given that Ω·x is mostly zero.</summary>
/// <remarks>
/// x is complex if an operator takes complex signals or y is complex, unless <see cref="IsReal"/> or
/// <see cref="Bounds"/> says otherwise. A real operator acts on both planes of a complex signal.
/// </remarks>
/// <typeparam name="T"><see cref="double"/> for exact recovery; <see cref="float"/> is faster.</typeparam>
public sealed record Problem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Checks that the parts suit each other, and copies the measurements.</summary>
    /// <param name="measurement">M.</param>
    /// <param name="analysis">Ω.</param>
    /// <param name="data">
    /// y. NaN marks a missing one. Where M samples a grid, as a mask or a Fourier mask does, this may be the full grid.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Problem(LinearOperator<T> measurement, LinearOperator<T> analysis, NdArray data)
    {
        SignalSpace.Check(measurement, analysis);
        ArgumentNullException.ThrowIfNull(data);
        (Measurement, Analysis) = (measurement, analysis);
        Data = SamplesOf(data);
        bool isSingle = data.ElementType == typeof(float) || WasSingle(Data.Values);
        Precision = isSingle ? Vectors<float>.Epsilon : Vectors<T>.Epsilon;
        if (Data.Values.ToArray().Any(T.IsInfinity))
        {
            throw new InvalidInputException("The measurements hold infinity.");
        }

        PresentRows = FindPresentRows();
        if (PresentRows.Length == 0)
        {
            throw new InvalidInputException("There are no measurements: all are missing (NaN), or the array is empty.");
        }
    }

    /// <summary>M, which gives the data from x.</summary>
    public LinearOperator<T> Measurement { get; }

    /// <summary>Ω, which turns x into something mostly zero.</summary>
    public LinearOperator<T> Analysis { get; }

    /// <summary>Whether x is known to be real although the measurements are complex.</summary>
    public bool IsReal { get; init; }

    /// <summary>The interval in which x is known to lie. It implies a real x.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>
    /// The standard deviation of e in each real component of y. The solver then meets ‖y − Mx‖ ≤ ε, with ε this times
    /// the square root of the number of real components. Zero asks for an exact fit; null lets the solver choose.
    /// </summary>
    public double? Noise
    {
        get;
        init => field = Setting.AtLeastZero(value, "noise level");
    }

    /// <summary>
    /// How y arises from Mx. A loss other than the Gaussian needs <see cref="Grampa"/> or
    /// <see cref="AutomaticSolver"/>.
    /// </summary>
    public Loss Loss
    {
        get;
        init => field = Setting.Defined(value, "loss");
    }

    /// <summary>y, with one entry for each row of M.</summary>
    internal NdArray<T> Data { get; private init; }

    /// <summary>The rows of M whose measurements are not missing.</summary>
    internal int[] PresentRows { get; private init; }

    /// <summary>The share of y that is rounding, which limits how exact a fit can be.</summary>
    internal double Precision { get; init; }

    /// <summary>The tests, probes and factorisations of M and Ω, which copies of this problem share.</summary>
    internal SetupCache<T> Setups { get; init; } = new();

    /// <summary>The same problem with other measurements. Every other setting is kept.</summary>
    /// <param name="data">y, as the constructor takes it.</param>
    /// <remarks>
    /// If the same measurements are missing, and both sets are real or both complex, the two problems share their
    /// set-up: the tests, probes and factorisations of M and Ω. The result is that of a new problem, bit for bit.
    /// Both may be solved at once, if any operator of your own can serve several threads.
    /// </remarks>
    /// <exception cref="InvalidInputException">
    /// Sizes disagree, or a measurement is infinite, or all are missing.
    /// </exception>
    public Problem<T> WithData(NdArray data)
    {
        var fresh = new Problem<T>(Measurement, Analysis, data);
        bool isAlike =
            fresh.PresentRows.Length == fresh.Data.Shape.Count || fresh.PresentRows.SequenceEqual(PresentRows);
        return this with
        {
            Data = fresh.Data,
            PresentRows = fresh.PresentRows,
            Precision = fresh.Precision,
            Setups = isAlike ? Setups : new(),
        };
    }

    /// <summary>y without the measurements that are missing.</summary>
    internal NdArray<T> PresentData() =>
        PresentRows.Length < Data.Shape.Count ? new Gather<T>(Data.Shape, PresentRows).Apply(Data) : Data;

    /// <summary>Multiples of M and Ω on the space of x, and y, all without the measurements that are missing.</summary>
    internal (LinearOperator<T> Measurement, LinearOperator<T> Analysis, NdArray<T> Data) Matched(
        double measurementFactor = 1, double analysisFactor = 1)
    {
        LinearOperator<T> measurement = measurementFactor == 1 ? Measurement : measurementFactor * Measurement;
        LinearOperator<T> analysis = analysisFactor == 1 ? Analysis : analysisFactor * Analysis;
        int[] present = PresentRows;
        bool isWhole = present.Length == Data.Shape.Count;
        (measurement, analysis) = SignalSpace.Match(
            isWhole ? measurement : measurement.Rows(present), analysis, IsReal || Bounds is not null, Data.IsComplex);
        return (measurement, analysis, PresentData());
    }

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

    private int[] FindPresentRows()
    {
        ReadOnlySpan<T> real = Data.Real, imaginary = Data.IsComplex ? Data.Imaginary : real;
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

    private NdArray<T> SamplesOf(NdArray data) =>
        Measurement.SamplesIn(data) is { } samples ? samples
        : Measurement.Range.Fits(data.Shape) ? data.ConvertTo<T>()
        : throw new InvalidInputException(
            $"The measurements have the shape {data.Shape}, but the measurement operator gives " +
            $"{Measurement.Range.Shape} values from a signal of {Measurement.Domain.Shape}.");
}
