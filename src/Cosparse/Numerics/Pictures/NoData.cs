using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>The values that stand for missing pixels in the files of programs that do not use NaN.</summary>
internal static class NoData
{
    private const float NetCdfFill = 9.96921e36f;
    private const double Vast = 1e30;

    /// <summary>Whether no scene has this value: the end of a floating-point range, or netCDF's fill.</summary>
    public static bool IsCertain(double value) =>
        Math.Abs(value) is (>= 3.399e38 and <= 3.403e38) or >= 1.79e308 || (float)value == NetCdfFill;

    /// <summary>Whether it is a custom of maps and surveys, which a measurement could also have.</summary>
    public static bool IsCustomary(double value) => value is -9999 or -99999;

    /// <summary>The first value of a picture in which every value marks a missing pixel; null for any other.</summary>
    public static double? ValueIfBlank(NdArray picture, double? given)
    {
        NdArray values = Samples.Readable(picture);
        double marker = MarkerIn(values, given);
        double[] value = new double[1];
        for (int i = values.Shape.Count - 1; i >= 0; i--)
        {
            Samples.Read(values, i, value);
            if (!(double.IsNaN(value[0]) || IsCertain(value[0]) || value[0] == marker))
            {
                return null;
            }
        }

        return value[0];
    }

    /// <summary>Measurements with NaN in place of each certain value; the same array if it has none.</summary>
    public static NdArray AsNaN(NdArray measurements, Action<Notice> warn) => measurements switch
    {
        NdArray<double> values when !(Vectors<double>.MaxAbs(values.Values) < Vast) => Marked(values, warn),
        NdArray<float> values when !(Vectors<float>.MaxAbs(values.Values) < Vast) => Marked(values, warn),
        _ => measurements,
    };

    /// <summary>A given value as an array would store it; NaN, which equals nothing, if none is given.</summary>
    public static double MarkerIn(NdArray values, double? given) =>
        values is NdArray<float> ? (float)(given ?? double.NaN) : given ?? double.NaN;

    private static NdArray<T> Marked<T>(NdArray<T> measurements, Action<Notice> warn)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Among other vast values, these are measurements like the rest.
        T[] values = measurements.Values.ToArray(), vast = Array.FindAll(values, IsVast);
        if (vast.Length == 0 || !vast.All(each => T.IsFinite(each) && IsCertain(double.CreateChecked(each))))
        {
            return measurements;
        }

        warn(new(
            "missing-marker",
            FormattableString.Invariant($"The value {vast[0]:G4} marks missing data, and was read as NaN.")));
        T[] marked = Array.ConvertAll(values, each => IsVast(each) ? T.NaN : each);
        return new(measurements.Shape, marked, measurements.IsComplex);

        static bool IsVast(T value) => T.Abs(value) >= Vectors<T>.Of(Vast);
    }
}
