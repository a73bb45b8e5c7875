using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>How close an estimate is to a reference. Entries that are NaN in either are left out.</summary>
public sealed class Quality
{
    private readonly NdArray<double> _estimate;
    private readonly NdArray<double> _reference;
    private readonly double _squaredError;
    private readonly double _squaredReference;
    private readonly int _present;

    /// <summary>Compares two arrays of one shape, real or complex.</summary>
    /// <param name="estimate">The array to judge.</param>
    /// <param name="reference">The truth.</param>
    /// <param name="peak">By default 255 or 65535 for a reference of 8 or 16 bits, and otherwise its range.</param>
    /// <exception cref="InvalidInputException">The shapes differ, an entry is infinite, or none is present.</exception>
    public Quality(NdArray estimate, NdArray reference, double? peak = null)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        ArgumentNullException.ThrowIfNull(reference);
        Setting.AboveZero(peak, "peak");
        if (estimate.Shape.Squeezed() != reference.Shape.Squeezed())
        {
            throw new InvalidInputException($"The shapes differ: {estimate.Shape} and {reference.Shape}.");
        }

        _estimate = estimate.ConvertTo<double>().Reshape(reference.Shape);
        _reference = reference.ConvertTo<double>();
        Distances = new NdArray<double>(reference.Shape);
        ReadOnlySpan<double> real = _estimate.Real, imaginary = _estimate.Imaginary;
        ReadOnlySpan<double> trueReal = _reference.Real, trueImaginary = _reference.Imaginary;
        Span<double> distances = Distances.Values;
        for (int i = 0; i < distances.Length; i++)
        {
            double truth = trueImaginary.IsEmpty ? 0 : trueImaginary[i], guess = imaginary.IsEmpty ? 0 : imaginary[i];
            if (double.IsInfinity(Math.Abs(real[i]) + Math.Abs(guess) + Math.Abs(trueReal[i]) + Math.Abs(truth)))
            {
                throw new InvalidInputException("An entry is infinite.");
            }

            double squared = Square(real[i] - trueReal[i]) + Square(guess - truth);
            distances[i] = Math.Sqrt(squared);
            if (!double.IsNaN(squared))
            {
                _squaredError += squared;
                _squaredReference += Square(trueReal[i]) + Square(truth);
                _present++;
            }
        }

        Peak = _present > 0
            ? peak ?? PeakOf(reference)
            : throw new InvalidInputException("There is nothing to compare: the arrays are empty, or NaN throughout.");
    }

    /// <summary>The range of values that PSNR and MSSIM are relative to.</summary>
    public double Peak { get; }

    /// <summary>|estimate − reference| for each entry.</summary>
    internal NdArray<double> Distances { get; }

    internal int Missing => Distances.Values.Length - _present;

    /// <summary>‖estimate − reference‖ / ‖reference‖; zero for equal arrays, even of zeros.</summary>
    public double RelativeError => _squaredError == 0 ? 0 : Math.Sqrt(_squaredError / _squaredReference);

    /// <summary>The peak signal-to-noise ratio in decibels; infinite for equal arrays.</summary>
    public double Psnr => 20 * Math.Log10(Peak / Math.Sqrt(_squaredError / _present));

    /// <summary>
    /// The mean structural similarity with the settings of Wang et al.: Gaussian windows of 11 entries and deviation
    /// 1.5. It is averaged over channels, and is that of magnitudes if an array is complex; NaN if no window fits.
    /// </summary>
    public double Mssim() => _estimate.IsComplex || _reference.IsComplex
        ? StructuralSimilarity.Mean(Intensity.Magnitudes(_estimate), Intensity.Magnitudes(_reference), Peak)
        : StructuralSimilarity.Mean(_estimate, _reference, Peak);

    private static double Square(double value) => value * value;

    /// <summary>The full range of a picture's type, and otherwise the range that the values span.</summary>
    private static double PeakOf(NdArray reference)
    {
        if (Intensity.WhiteOf(reference) is double white)
        {
            return white;
        }

        (double least, double greatest) = Intensity.Range(Intensity.Of(reference).Values);
        double span = reference.IsComplex || least == greatest ? Math.Abs(greatest) : greatest - least;
        return span > 0 ? span : 1;
    }
}
