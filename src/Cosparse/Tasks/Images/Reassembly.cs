using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Turns restored planes of some shape back into a picture with the source's units and channels.</summary>
internal sealed class Reassembly(PictureNoise noise, Shape frame, RestoreOptions options)
{
    // The inverse of the stabiliser is measured on about so many pixels.
    private const int SampledPixels = 1 << 19;

    private readonly Picture _source = noise.Picture;

    public Picture Source => _source;

    /// <summary>The shape of each plane.</summary>
    public Shape Frame => frame;

    /// <summary>Whether the planes are the source's own, denoised or inpainted.</summary>
    public bool IsCleaned { get; init; }

    /// <summary>Whether the pixels that are not missing are the source's own, to the last bit.</summary>
    private bool KeepsKnownPixels => IsCleaned && noise.Kind == NoiseKind.None && options.LeavesCleanPixels;

    private bool IsSameSize => frame == _source.Frame;

    /// <summary>
    /// The clipping whose bias is to be undone, if any. Counts pile up at zero too, but their mean is right as it is.
    /// </summary>
    private Clipping? Clipping => IsCleaned && noise.Kind == NoiseKind.White && !_source.HasSeparateChannels
        && noise.Found?.Profile.Curve.Gain is null or 0
        ? _source.Statistics.ClippingOf(_source.Statistics.Unit * Math.Sqrt(noise.Profile.Variance))
        : null;

    public NdArray Join(float[][] planes)
    {
        Stabiliser.Inverse[]? inverses = _source.Stabiliser is { } stabiliser ? InversesOf(stabiliser, planes) : null;
        bool isProjected = IsCleaned && noise is { Jpeg.IsExact: true, Profile.Compression: > 0 };
        var shape = new Shape([.. frame.Sizes, .. _source.Values.Shape.Sizes[2..]]);
        NdArray result = options.MayOverwrite && IsSameSize && !isProjected
            && _source.Values.ElementType == (_source.NeedsDouble ? typeof(double) : typeof(float))
            ? _source.Values
            : _source.NeedsDouble ? new NdArray<double>(shape) : new NdArray<float>(shape);
        Clipping? clipping = Clipping;
        bool keepsLight = !KeepsKnownPixels && clipping is null && !options.HasOwnParts && options.Exponent is null;
        double[]? light = IsCleaned && (keepsLight || options.IsStabilised)
            ? ResultLevels.MeansOf(_source, _source.Values)
            : null;
        Write(planes, inverses, clipping, result);
        if (isProjected)
        {
            noise.Jpeg!.Project(_source, result, _source.Statistics.Unit * noise.SensorLevel);
        }

        bool hasNoNegatives = _source.IsUnsigned || (noise.Profile.Curve.Gain > 0 && _source.Statistics.Least >= 0);
        new ResultLevels(
            _source, result)
        { IsSameSize = IsSameSize, HasNoNegatives = hasNoNegatives, Bounds = options.Bounds }
            .Adjust(
                light ?? (keepsLight && hasNoNegatives && !IsCleaned ? ResultLevels.MeansOf(_source, result) : null));
        return result;
    }

    private void Write(float[][] planes, Stabiliser.Inverse[]? inverses, Clipping? clipping, NdArray result)
    {
        float[]? alpha = IsSameSize || _source.Channels == _source.Colours ? null : EnlargedAlpha();
        double[] pixels = new double[frame[1] * _source.Channels], values = new double[frame[1]];
        for (int row = 0; row < frame[0]; row++)
        {
            if (IsSameSize)
            {
                _source.ReadRow(row, pixels);
            }

            for (int colour = 0; colour < _source.Colours; colour++)
            {
                Mix(planes, row, colour, values);
                Place(values, row, colour, inverses?[colour], clipping, pixels);
            }

            for (int column = 0; alpha is not null && column < frame[1]; column++)
            {
                pixels[(column * _source.Channels) + _source.Colours] = alpha[(row * frame[1]) + column];
            }

            Samples.Write(pixels, result, row * pixels.Length);
        }
    }

    private Stabiliser.Inverse[] InversesOf(Stabiliser stabiliser, float[][] planes) =>
        [.. Enumerable.Range(0, _source.Colours).Select(colour => InverseOf(stabiliser, planes, colour))];

    private Stabiliser.Inverse InverseOf(Stabiliser stabiliser, float[][] planes, int colour)
    {
        (List<float> denoised, List<float> noisy) = ([], []);
        (ImageStatistics statistics, double zero) = (_source.Statistics, _source.StabilisedZero(colour));
        double[] pixels = new double[frame[1] * _source.Channels], values = new double[frame[1]];
        for (int row = 0; row < frame[0]; row += Blocks.Count(frame.Count, SampledPixels))
        {
            _source.ReadRow(row, pixels);
            Mix(planes, row, colour, values);
            for (int column = 0; column < values.Length; column++)
            {
                if (statistics.Missing?[(row * frame[1]) + column] != true)
                {
                    denoised.Add((float)(zero + values[column]));
                    noisy.Add(
                        (float)((pixels[(column * _source.Channels) + colour] - statistics.Least) / statistics.Unit));
                }
            }
        }

        return new(stabiliser, [.. denoised], [.. noisy]);
    }

    /// <summary>A row of one channel, in working units.</summary>
    private void Mix(float[][] planes, int row, int colour, Span<double> values)
    {
        values.Clear();
        for (int plane = 0; plane < planes.Length; plane++)
        {
            double share = _source.Share(plane, colour);
            ReadOnlySpan<float> source = planes[plane].AsSpan(row * values.Length, values.Length);
            for (int column = 0; column < values.Length; column++)
            {
                values[column] += share * source[column];
            }
        }
    }

    private void Place(
        ReadOnlySpan<double> values,
        int row,
        int colour,
        Stabiliser.Inverse? inverse,
        Clipping? clipping,
        Span<double> pixels)
    {
        ImageStatistics statistics = _source.Statistics;
        (double unit, double offset, double zero) =
            (statistics.Unit, statistics.Offsets[colour], _source.StabilisedZero(colour));
        (bool[]? missing, bool[]? hidden, bool keepsKnown) =
            (statistics.Missing, IsSameSize ? _source.Hidden : null, KeepsKnownPixels);
        int channels = _source.Channels;
        for (int column = 0, at = row * values.Length; column < values.Length; column++, at++)
        {
            if (!((keepsKnown && (missing is null || !missing[at])) || (hidden is not null && hidden[at])))
            {
                double value = inverse is null
                    ? offset + (unit * values[column])
                    : statistics.Least + (unit * inverse.At(zero + values[column]));
                pixels[(column * channels) + colour] = clipping is null ? value : clipping.Unbiased(value);
            }
        }
    }

    /// <summary>Alpha is no photograph, so it is only interpolated, within its own range.</summary>
    private float[] EnlargedAlpha()
    {
        float[] alpha = new float[_source.Frame.Count];
        double[] pixels = new double[_source.Frame[1] * _source.Channels];
        (float least, float greatest) = (float.MaxValue, float.MinValue);
        for (int row = 0, at = 0; row < _source.Frame[0]; row++)
        {
            _source.ReadRow(row, pixels);
            for (int i = _source.Colours; i < pixels.Length; i += _source.Channels, at++)
            {
                alpha[at] = double.IsFinite(pixels[i]) ? (float)pixels[i] : 0;
                (least, greatest) = (Math.Min(least, alpha[at]), Math.Max(greatest, alpha[at]));
            }
        }

        float[] enlarged = Resampling.Resize(alpha, _source.Frame, frame);
        Vectors<float>.Clamp(enlarged, least, greatest);
        return enlarged;
    }
}
