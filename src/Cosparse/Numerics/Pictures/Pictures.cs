using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Takes pictures apart and puts them together. Channels come last: grey and alpha, RGB, or RGBA.</summary>
internal static class Pictures
{
    /// <summary>Whether a shape is height × width × 2, 3 or 4, which is taken for a picture and not a volume.</summary>
    public static bool HasChannels(Shape shape) => shape.Sizes is [_, _, >= 2 and <= 4];

    public static int ChannelCount(Shape shape) => shape.Rank == 3 ? shape[2] : 1;

    /// <summary>The number of channels other than alpha.</summary>
    public static int ColourCount(Shape shape) => ChannelCount(shape) < 3 ? 1 : 3;

    /// <summary>Copies a channel of a readable picture to one of a picture of floats or doubles, row by row.</summary>
    public static void CopyChannel(NdArray source, int from, NdArray target, int to)
    {
        (int width, int given, int made) = (source.Shape[1], ChannelCount(source.Shape), ChannelCount(target.Shape));
        double[] pixels = new double[width * given], others = new double[width * made];
        for (int row = 0; row < source.Shape[0]; row++)
        {
            Samples.Read(source, row * pixels.Length, pixels);
            Samples.Read(target, row * others.Length, others);
            for (int column = 0; column < width; column++)
            {
                others[(column * made) + to] = pixels[(column * given) + from];
            }

            Samples.Write(others, target, row * others.Length);
        }
    }

    /// <summary>The entries at one index of an axis, without that axis.</summary>
    public static NdArray<double> Slice(NdArray<double> array, int axis, int index)
    {
        ReadOnlySpan<int> sizes = array.Shape.Sizes;
        var slice = new NdArray<double>(new Shape([.. sizes[..axis], .. sizes[(axis + 1)..]]), array.IsComplex);
        int stride = new Shape(sizes[(axis + 1)..]).Count;
        Span<double> source = array.Values, target = slice.Values;
        for (int run = 0; run * stride < target.Length; run++)
        {
            source.Slice(((run * sizes[axis]) + index) * stride, stride).CopyTo(target[(run * stride)..]);
        }

        return slice;
    }

    public static NdArray<double>[] Split(NdArray picture)
    {
        NdArray<double> values = picture.ConvertTo<double>();
        return [.. Enumerable.Range(0, picture.Shape[2]).Select(channel => Slice(values, 2, channel))];
    }

    /// <summary>Interleaves channels of one shape. The picture is complex if the first channel is.</summary>
    public static NdArray<double> Join(IReadOnlyList<NdArray> channels)
    {
        var shape = new Shape([.. channels[0].Shape.Sizes, channels.Count]);
        var picture = new NdArray<double>(shape, channels[0].IsComplex);
        Span<double> target = picture.Values;
        for (int channel = 0; channel < channels.Count; channel++)
        {
            ReadOnlySpan<double> source = channels[channel].ConvertTo<double>().Values;
            for (int i = 0; i < Math.Min(source.Length, target.Length / channels.Count); i++)
            {
                target[(i * channels.Count) + channel] = source[i];
            }
        }

        return picture;
    }

    /// <summary>Each pixel's greatest channel, in a real picture.</summary>
    public static NdArray<double> Greatest(NdArray<double> picture)
    {
        var greatest = new NdArray<double>(new Shape(picture.Shape.Sizes[..2]));
        for (int i = 0, channels = picture.Shape[2]; i < greatest.Values.Length; i++)
        {
            greatest.Values[i] = Intensity.Range(picture.Values.Slice(i * channels, channels)).Greatest;
        }

        return greatest;
    }

    /// <summary>Each pixel's mean over its colours.</summary>
    public static NdArray<double> Brightness(NdArray picture)
    {
        NdArray<double>[] channels = Split(picture);
        for (int colour = 1; colour < ColourCount(picture.Shape); colour++)
        {
            Span<double> mean = channels[0].Values;
            Vectors<double>.Combine(colour / (colour + 1.0), mean, 1 / (colour + 1.0), channels[colour].Values, mean);
        }

        return channels[0];
    }

    /// <summary>The pixels of a frame that a mask marks: any that is not zero, NaN included.</summary>
    /// <exception cref="InvalidInputException">The mask has another size, or is complex.</exception>
    public static bool[] MissingOf(NdArray mask, Shape frame)
    {
        ReadOnlySpan<int> sizes = mask.Shape.Sizes;
        if (sizes is not ([_, _] or [_, _, >= 1 and <= 4]) || !sizes[..2].SequenceEqual(frame.Sizes) || mask.IsComplex)
        {
            throw new InvalidInputException(mask.IsComplex
                ? "A mask cannot be complex."
                : $"The mask is {mask.Shape}, but the picture is {frame}.");
        }

        return Marked(mask);
    }

    /// <summary>A mask that is set where a picture is neither black nor wholly transparent.</summary>
    public static NdArray<bool> ToMask(NdArray picture) => new(new Shape(picture.Shape.Sizes[..2]), Marked(picture));

    [MethodImpl(Kernel.Hot)]
    private static bool[] Marked(NdArray picture)
    {
        int width = picture.Shape[1], channels = ChannelCount(picture.Shape);
        int colours = ColourCount(picture.Shape);
        NdArray values = Samples.Readable(picture);
        bool[] marked = new bool[picture.Shape[0] * width];
        double[] pixels = new double[width * channels];
        for (int start = 0; start < marked.Length; start += width)
        {
            Samples.Read(values, start * channels, pixels);
            for (int column = 0; column < width; column++)
            {
                ReadOnlySpan<double> pixel = pixels.AsSpan(column * channels, channels);
                marked[start + column] = (pixel[0] != 0 || pixel[colours / 2] != 0 || pixel[colours - 1] != 0)
                    && (channels == colours || pixel[colours] != 0);
            }
        }

        return marked;
    }
}
