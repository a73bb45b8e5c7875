using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// A user's picture, seen as planes of floats. Offset and scale come off in double precision, and an orthonormal
/// transform turns colour into brightness and two differences, which keeps white noise white and as strong.
/// </summary>
internal sealed class Picture
{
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
        bool[]? masked = mask is null ? null : Pictures.MissingOf(mask, Frame);
        Hidden = MissingPixels.Transparent(this, masked);
        Statistics =
            new(this, Hidden is null ? masked : [.. Hidden.Select((isHidden, at) => isHidden || masked?[at] == true)]);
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
        (Filler, Hidden, HasSeparateChannels) = (other.Filler, other.Hidden, hasSeparateChannels);
        Statistics = missing is null
            ? other.Statistics
            : new(this, missing) { HasInfinity = other.Statistics.HasInfinity };
    }

    public NdArray Values { get; private init; }

    /// <summary>Whether a float cannot hold the result.</summary>
    public bool NeedsDouble => Samples.NeedsDouble(ElementType);

    /// <summary>The type that the user's array had.</summary>
    public Type ElementType { get; private init; }

    public bool IsUnsigned => StoredType.Of(ElementType).Kind is 'u' or 'b';

    /// <summary>Height × width.</summary>
    public Shape Frame { get; }

    public int Channels { get; }

    /// <summary>The number of channels other than alpha.</summary>
    public int Colours => Pictures.ColourCount(Values.Shape);

    /// <summary>One for grey, even if it is stored as three equal channels, and three for colour.</summary>
    public int Planes => Statistics.IsGrey ? 1 : 3;

    public ImageStatistics Statistics { get; private init; }

    /// <summary>The wholly transparent pixels, if there are any. They count as missing, and need no filling.</summary>
    public bool[]? Hidden { get; }

    /// <summary>The missing pixels that are not hidden; null if there is none.</summary>
    public bool[]? Holes => Hidden is null ? Statistics.Missing
        : Statistics.Missing!.Select(
            (isMissing, at) => isMissing && !Hidden[at]).ToArray() is var holes && holes.Contains(true) ? holes
        : null;

    /// <summary>What each channel's brightness goes through on its way to the planes, if anything.</summary>
    public Stabiliser? Stabiliser { get; private init; }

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

    /// <summary>The picture with planes in which the noise has, at every brightness, its level at the mean.</summary>
    public Picture Stabilised(NoiseProfile noise) => new(this, HasSeparateChannels, missing: null)
    {
        Stabiliser = new(noise.Curve, Math.Sqrt(noise.Variance), noise.Brightness),
    };

    /// <summary>The picture with other values and other missing pixels, in the same working units.</summary>
    public Picture WithValues(NdArray values, bool[]? missing) => new(this, HasSeparateChannels, missing: null)
    {
        Values = values,
        Statistics = Statistics.With(missing, Frame.Count),
    };

    /// <summary>One colour as a grey picture, with the same alpha and the same missing pixels.</summary>
    public Picture Channel(int colour)
    {
        var shape = new Shape([.. Frame.Sizes, .. Channels > Colours ? (int[])[2] : []]);
        NdArray values = NeedsDouble ? new NdArray<double>(shape) : new NdArray<float>(shape);
        Pictures.CopyChannel(Values, colour, values, 0);
        if (Channels > Colours)
        {
            Pictures.CopyChannel(Values, Colours, values, 1);
        }

        return new(values, Holes is { } holes ? new NdArray<bool>(Frame, holes) : null) { ElementType = ElementType };
    }

    /// <summary>What the stabiliser makes of a channel's zero in working units.</summary>
    public double StabilisedZero(int channel) =>
        Stabiliser?.Forward((Statistics.Offsets[channel] - Statistics.Least) / Statistics.Unit) ?? 0;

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
        Statistics.IsGrey ? 1 : HasSeparateChannels
            ? (plane == channel ? 1 : 0) : ColourSpace.Opponent.Mix(plane, channel);

    /// <summary>A row's pixels, each with all its channels.</summary>
    public void ReadRow(int row, Span<double> pixels) => Samples.Read(Values, row * pixels.Length, pixels);

    /// <summary>A plane as the estimates of noise read it.</summary>
    public PlaneRows RowsOf(int plane, bool[]? ignored) =>
        new(Frame, ignored, (first, rows) => ReadPlane(plane, first, rows));

    /// <summary>The standard deviation of the first plane.</summary>
    public double Contrast() => Intensity.Deviation(ReadPlane(0), Statistics.Known);

    /// <summary>A plane in working units, with zeros for the missing pixels.</summary>
    public float[] ReadPlane(int plane)
    {
        float[] values = new float[Frame.Count];
        ReadPlane(plane, 0, values);
        return values;
    }

    /// <summary>Consecutive rows of that.</summary>
    public void ReadPlane(int plane, int firstRow, Span<float> rows)
    {
        int width = Frame[1], channels = Channels;
        using Scratch<double> memory = new(width * channels), more = new(width);
        Span<double> pixels = memory.Span, sums = more.Span;
        (bool[]? missing, Stabiliser? stabiliser, double gain) = (Statistics.Missing, Stabiliser, 1 / Statistics.Unit);
        for (int row = 0; row * width < rows.Length; row++)
        {
            ReadRow(firstRow + row, pixels);
            sums.Clear();
            for (int channel = 0; channel < Planes; channel++)
            {
                (double share, double zero) = (Share(plane, channel), StabilisedZero(channel));
                double offset = stabiliser is null ? Statistics.Offsets[channel] : Statistics.Least;
                for (int column = 0; share != 0 && column < width; column++)
                {
                    double value = gain * (pixels[(column * channels) + channel] - offset);
                    sums[column] += share * (stabiliser is null ? value : stabiliser.Forward(value) - zero);
                }
            }

            for (int column = 0, at = (firstRow + row) * width; column < width; column++)
            {
                rows[(row * width) + column] = missing is not null && missing[at + column] ? 0 : (float)sums[column];
            }
        }
    }

    /// <summary>A channel from 0 at the least value to 1 at the greatest, with NaN for the missing pixels.</summary>
    public void ReadBrightness(int channel, Span<float> values)
    {
        (bool[]? missing, double least, double unit) = (Statistics.Missing, Statistics.Least, Statistics.Unit);
        double[] pixels = new double[Frame[1] * Channels];
        for (int row = 0, at = 0; row < Frame[0]; row++)
        {
            ReadRow(row, pixels);
            for (int i = channel; i < pixels.Length; i += Channels, at++)
            {
                values[at] = missing is not null && missing[at] ? float.NaN : (float)((pixels[i] - least) / unit);
            }
        }
    }
}
