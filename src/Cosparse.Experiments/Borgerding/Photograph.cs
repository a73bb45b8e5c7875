using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>The user's picture in grey, for an experiment whose own picture does not ship with the tool.</summary>
internal sealed class Photograph
{
    // The longest wavelet filter has so many taps.
    private const int LeastSide = 16;

    private readonly NdArray<double> _grey;

    /// <exception cref="InvalidInputException">The array is not a picture of finite, non-negative values.</exception>
    public Photograph(NdArray array)
    {
        _grey = Pictures.HasChannels(array.Shape) ? MeanOfColours(array) : array.ConvertTo<double>();
        string? fault =
            _grey.Shape.Sizes is not [>= LeastSide, >= LeastSide]
                ? $"needs a height and a width of at least {LeastSide}, but this array is {array.Shape}"
            : array.IsComplex || !_grey.Values.ToArray().All(value => value is >= 0 and < double.PositiveInfinity)
                ? "needs real, finite values that are not negative"
            : !_grey.Values.ContainsAnyExcept(0) ? "is black, so it has no SNR"
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException($"The picture {fault}.");
        }
    }

    /// <summary>The middle of the picture, up to a side, with its brightest value at 1.</summary>
    /// <exception cref="InvalidInputException">That part is black.</exception>
    public NdArray<double> Middle(int side)
    {
        NdArray<double> middle = Cropping.Middle(_grey, side);
        (Shape shape, double[] values) = (middle.Shape, middle.Values.ToArray());
        double white = values.Max();
        return white > 0
            ? new(shape, Array.ConvertAll(values, value => value / white))
            : throw new InvalidInputException($"The middle {shape} of the picture is black, so it has no SNR.");
    }

    private static NdArray<double> MeanOfColours(NdArray picture)
    {
        NdArray<double>[] colours = Pictures.Split(picture)[..Pictures.ColourCount(picture.Shape)];
        var mean = new NdArray<double>(colours[0].Shape);
        foreach (NdArray<double> colour in colours)
        {
            Vectors<double>.AddScaled(1.0 / colours.Length, colour.Real, mean.Values);
        }

        return mean;
    }
}
