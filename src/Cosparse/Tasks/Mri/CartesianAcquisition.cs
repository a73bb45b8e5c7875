using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Samples on a grid. A place counts as sampled where some coil is not zero and no working coil is NaN.
/// </summary>
internal sealed class CartesianAcquisition : Acquisition
{
    // More than this adds time and no accuracy.
    private const int MostCalibrationSide = 48, MostCalibrationArea = 900;

    // The centre is taken to be elsewhere if a sample there has this many times the energy of any near the middle.
    private const double Dominance = 25;
    private const int Near = 4;

    // Real values whose sum is this share of the sum of their sizes are taken for a picture.
    private const double OneSided = 0.9;

    private readonly int _coils, _height, _width;
    private readonly int[] _places, _sampleAt;
    private readonly int _missing;

    public CartesianAcquisition(NdArray kspace)
    {
        Shape grid = GridOf(kspace);
        (_coils, _height, _width) = (grid[0], grid[1], grid[2]);
        _sampleAt = new int[_height * _width];
        _missing = kspace is NdArray<float> single ? Mark(single) : Mark(InDouble(kspace));

        List<int> places = [];
        for (int place = 0; place < _sampleAt.Length; place++)
        {
            bool isSampled = _sampleAt[place] > 0;
            _sampleAt[place] = isSampled ? places.Count : -1;
            if (isSampled)
            {
                places.Add(place);
            }
        }

        _places = places.Count > 0
            ? [.. places]
            : throw new InvalidInputException("Nothing was sampled: k-space is zero or NaN everywhere.");
        Sampling = new SampledSpectrum<float>(new(new(_height, _width), isComplex: true), _places);
    }

    public override LinearOperator<float> Sampling { get; }

    public override bool IsComplete => _places.Length > 0.98 * _sampleAt.Length;

    public override bool IsCartesian => true;

    /// <summary>Coils × height × width.</summary>
    public static Shape GridOf(NdArray kspace) => kspace.Shape.Sizes switch
    {
        [> 1 and int height, > 1 and int width] => new(1, height, width),
        [> 0, > 1, > 1] => kspace.Shape,
        _ => throw new InvalidInputException(
            $"K-space must be height×width or coils×height×width, not {kspace.Shape}."),
    };

    public override NdArray<double> SamplesOf(NdArray kspace, Action<Notice> warn)
    {
        if (_missing > 0)
        {
            warn(new(
                "missing-data", $"K-space holds NaN at {_missing} of its places, which were taken as not sampled."));
        }

        NdArray<double> samples = kspace is NdArray<float> single ? Gather(single) : Gather(InDouble(kspace));
        if (IsLikeAPicture(samples))
        {
            warn(new(
                "kspace-without-phase",
                "The values are real and hardly ever negative, like a picture or magnitudes. K-space is complex, " +
                "and without its phase the image is little more than a dot."));
        }

        return samples;
    }

    public override double[] SquaredRadii()
    {
        double[] radii = new double[_places.Length];
        for (int i = 0; i < radii.Length; i++)
        {
            double down = (double)((_places[i] / _width) - (_height / 2)) / _height;
            double across = (double)((_places[i] % _width) - (_width / 2)) / _width;
            radii[i] = (down * down) + (across * across);
        }

        return radii;
    }

    /// <summary>Grows a rectangle from the centre, a side at a time, for as long as it is fully sampled.</summary>
    public override CalibrationRegion Calibration(NdArray<double> samples, Action<Notice> warn)
    {
        (int row, int column) = Math.DivRem(Centre(samples), _width);
        if (Math.Abs(row - (_height / 2)) > 0.4 * _height || Math.Abs(column - (_width / 2)) > 0.4 * _width)
        {
            warn(new(
                "kspace-off-center",
                $"The strongest sample is at the edge of k-space, at ({row}, {column}). If frequency zero comes " +
                "first, apply fftshift. If the scan is radial or spiral, give its trajectory."));
        }

        (int top, int left) = (row, column);
        int height = IsSampled(row, column, 1, 1) ? 1 : 0, width = height;
        for (int side = 0, failures = 0; failures < 4 && height * width is > 0 and < MostCalibrationArea; side++)
        {
            (int t, int l, int h, int w) = (side % 4) switch
            {
                0 => (top - 1, left, height + 1, width),
                1 => (top, left - 1, height, width + 1),
                2 => (top, left, height + 1, width),
                _ => (top, left, height, width + 1),
            };
            bool grows = h <= Math.Min(_height, MostCalibrationSide) && w <= Math.Min(_width, MostCalibrationSide)
                && IsSampled(t, l, h, w);
            (top, left, height, width, failures) = grows ? (t, l, h, w, 0) : (top, left, height, width, failures + 1);
        }

        int coils = samples.Shape[0];
        NdArray<double> values = ComplexMatrices.Create(coils, height * width, (coil, i) =>
            samples.At((coil * _places.Length) + SampleAt(top + (i / width), left + (i % width))));
        return new(
            values.Reshape(new(coils, height, width)),
            Centre: (row - top, column - left),
            Frequency: (row - (_height / 2), column - (_width / 2)));
    }

    private static bool IsLikeAPicture(NdArray<double> samples)
    {
        if (samples.IsComplex && samples.Imaginary.ContainsAnyExcept(0))
        {
            return false;
        }

        (double sum, double sizes) = (0, 0);
        foreach (double value in samples.Real)
        {
            (sum, sizes) = (sum + value, sizes + Math.Abs(value));
        }

        return sum > OneSided * sizes;
    }

    private static NdArray<double> InDouble(NdArray kspace) => kspace as NdArray<double> ?? kspace.ConvertTo<double>();

    private int Centre(NdArray<double> samples)
    {
        double[] energies = new double[_places.Length];
        ReadOnlySpan<double> values = samples.Values;
        for (int start = 0; start < values.Length; start += energies.Length)
        {
            for (int i = 0; i < energies.Length; i++)
            {
                energies[i] += values[start + i] * values[start + i];
            }
        }

        int strongest = 0;
        double central = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            (int row, int column) = Math.DivRem(_places[i], _width);
            bool isNear = Math.Abs(row - (_height / 2)) <= Near && Math.Abs(column - (_width / 2)) <= Near;
            central = isNear ? Math.Max(central, energies[i]) : central;
            strongest = energies[i] > energies[strongest] ? i : strongest;
        }

        return energies[strongest] > Dominance * central ? _places[strongest] : (_height / 2 * _width) + (_width / 2);
    }

    private int SampleAt(int row, int column) =>
        _sampleAt[((row + _height) % _height * _width) + ((column + _width) % _width)];

    private bool IsSampled(int top, int left, int height, int width)
    {
        for (int i = 0; i < height * width; i++)
        {
            if (SampleAt(top + (i / width), left + (i % width)) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes the table positive where a place was sampled, and counts the places that NaN rules out.</summary>
    [MethodImpl(Kernel.Hot)]
    private int Mark<T>(NdArray<T> kspace)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] marks = _sampleAt;
        int missing = 0;
        for (int plane = 0; plane < kspace.Planes * _coils; plane++)
        {
            ReadOnlySpan<T> values = kspace.Values.Slice(plane * marks.Length, marks.Length);
            int first = 0;
            while (first < values.Length && !(T.Abs(values[first]) > T.Zero))
            {
                first++;
            }

            for (int i = 0; first < values.Length && i < values.Length; i++)
            {
                if (T.IsNaN(values[i]))
                {
                    missing += marks[i] >= 0 ? 1 : 0;
                    marks[i] = int.MinValue;
                }

                marks[i] |= values[i] != T.Zero ? 1 : 0;
            }
        }

        return missing;
    }

    private NdArray<double> Gather<T>(NdArray<T> kspace)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] places = _places;
        NdArray<double> samples = ComplexMatrices.Zeros(_coils, places.Length);
        for (int plane = 0; plane < kspace.Planes * _coils; plane++)
        {
            ReadOnlySpan<T> source = kspace.Values[(plane * _sampleAt.Length)..];
            Span<double> target = samples.Values[(plane * places.Length)..];
            for (int i = 0; i < places.Length; i++)
            {
                double value = double.CreateTruncating(source[places[i]]);
                target[i] = double.IsNaN(value) ? 0 : value;
            }
        }

        return samples;
    }
}
