using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// A user's picture, seen as planes of floats. Offset and scale come off in double precision, and an orthonormal
/// transform turns colour into brightness and two differences, which keeps white noise white and as strong.
/// </summary>
internal sealed class Picture
{
    /// <summary>A row for each plane, and a column each for red, green and blue.</summary>
    private static readonly double[][] Opponent =
    [
        [1 / Math.Sqrt(3), 1 / Math.Sqrt(3), 1 / Math.Sqrt(3)],
        [1 / Math.Sqrt(2), 0, -1 / Math.Sqrt(2)],
        [1 / Math.Sqrt(6), -2 / Math.Sqrt(6), 1 / Math.Sqrt(6)],
    ];

    /// <exception cref="InvalidInputException">It is no picture, the mask does not fit, or all is missing.</exception>
    public Picture(NdArray array, NdArray? mask = null, double? missingValue = null)
    {
        ArgumentNullException.ThrowIfNull(array);
        if (array.IsComplex || array.Shape.Sizes is not ([> 0, > 0] or [> 0, > 0, >= 1 and <= 4]))
        {
            throw new InvalidInputException(
                "A picture is a real array of height × width, with up to 4 channels last. This one is " +
                $"{array.Shape}{(array.IsComplex ? " and complex" : "")}.");
        }

        (Values, ElementType) = (Samples.Readable(array), array.ElementType);
        Frame = new(array.Shape.Sizes[..2]);
        Channels = Pictures.ChannelCount(array.Shape);
        Statistics = new(this, mask is null ? null : Pictures.MissingOf(mask, Frame));
        Filler = Statistics.Least == Statistics.Greatest ? null
            : NoData.IsCertain(Statistics.Least) ? Statistics.Least
            : NoData.IsCertain(Statistics.Greatest) ? Statistics.Greatest
            : null;
        if ((Filler ?? missingValue) is not null)
        {
            Statistics = new(this, MissingPixels.Mark(this, Statistics.Missing, missingValue))
            {
                HasInfinity = Statistics.HasInfinity,
            };
        }

        if (!double.IsFinite(4 * (Statistics.Greatest - Statistics.Least)))
        {
            throw new InvalidInputException("The picture's values span more than double precision can work with.");
        }
    }

    private Picture(Picture other, bool hasSeparateChannels, bool[]? missing)
    {
        (Values, ElementType, Frame, Channels) = (other.Values, other.ElementType, other.Frame, other.Channels);
        (Filler, HasSeparateChannels) = (other.Filler, hasSeparateChannels);
        Statistics = missing is null
            ? other.Statistics
            : new(this, missing) { HasInfinity = other.Statistics.HasInfinity };
    }

    public NdArray Values { get; }

    /// <summary>The type that the user's array had.</summary>
    public Type ElementType { get; }

    /// <summary>Height × width.</summary>
    public Shape Frame { get; }

    public int Channels { get; }

    /// <summary>The number of channels other than alpha.</summary>
    public int Colours => Pictures.ColourCount(Values.Shape);

    /// <summary>One for grey, even if it is stored as three equal channels, and three for colour.</summary>
    public int Planes => Statistics.IsGrey ? 1 : 3;

    public ImageStatistics Statistics { get; }

    /// <summary>A value that was taken for missing data without the user's saying so.</summary>
    public double? Filler { get; }

    /// <summary>Whether the planes are red, green and blue themselves.</summary>
    public bool HasSeparateChannels { get; }

    /// <summary>
    /// The picture with a plane for each channel, for noise that a mixture of channels would not keep.
    /// </summary>
    public Picture WithSeparateChannels() => new(this, hasSeparateChannels: true, missing: null);

    /// <summary>The picture with these pixels missing, which it takes over.</summary>
    public Picture WithMissing(bool[] missing) => new(this, HasSeparateChannels, missing);

    /// <summary>What zero stands for in a plane, in the picture's units.</summary>
    public double OffsetOf(int plane)
    {
        double offset = 0;
        for (int channel = 0; channel < Planes; channel++)
        {
            offset += Share(plane, channel) * Statistics.Offsets[channel];
        }

        return offset;
    }

    /// <summary>How much of a plane there is in a channel, and so of the channel in the plane.</summary>
    public double Share(int plane, int channel) =>
        Statistics.IsGrey ? 1 : HasSeparateChannels ? (plane == channel ? 1 : 0) : Opponent[plane][channel];

    /// <summary>A row's pixels, each with all its channels.</summary>
    public void ReadRow(int row, Span<double> pixels) => Samples.Read(Values, row * pixels.Length, pixels);

    /// <summary>Consecutive rows of a plane in working units, with zeros for the missing pixels.</summary>
    public void ReadPlane(int plane, int firstRow, Span<float> rows)
    {
        int width = Frame[1], channels = Channels, planes = Planes;
        using var memory = new Scratch<double>(width * channels);
        Span<double> pixels = memory.Span;
        (bool[]? missing, double[] offsets) = (Statistics.Missing, Statistics.Offsets);
        double gain = 1 / Statistics.Unit;
        Span<double> shares = [Share(plane, 0), Share(plane, 1), Share(plane, 2)];
        for (int row = 0; row * width < rows.Length; row++)
        {
            ReadRow(firstRow + row, pixels);
            for (int column = 0, at = (firstRow + row) * width; column < width; column++)
            {
                double sum = 0;
                for (int channel = 0; channel < planes; channel++)
                {
                    sum += shares[channel] * (pixels[(column * channels) + channel] - offsets[channel]);
                }

                rows[(row * width) + column] = missing is not null && missing[at + column] ? 0 : (float)(gain * sum);
            }
        }
    }
}
