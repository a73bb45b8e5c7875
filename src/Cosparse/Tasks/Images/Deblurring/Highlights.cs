using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Takes the lights that saturate a blurred picture out of it. A light may be far brighter than white, and no prior of
/// photographs expects that. Left in, its streak rings through the whole result.
/// </summary>
internal sealed class Highlights
{
    // The overshoot of an edge stays below this many times white.
    private const float LeastLight = 2;

    // A pixel is drowned if less of its blur than this falls on pixels that are not saturated.
    private const float MostSeen = 1e-3f;

    // Most tiles show by the first count that they hold no light.
    private const int FirstIterations = 15, Iterations = 60, TileSide = 640;

    // A light's spill is known only roughly. Pixels are left out where it passes this many deviations of the noise, and
    // this share of white.
    private const double MostSpill = 25, LeastSpill = 0.02;

    // Up to this share, saturated pixels are simply left out. More would leave holes that nothing holds to white.
    private const double MostLeftOut = 0.002;

    private readonly Picture _picture;
    private readonly Camera _camera;
    private readonly double _black, _white;
    private readonly List<(int Sample, double Excess)> _lights = [];

    /// <param name="noise">The picture, which may have been denoised, and what noise it has left.</param>
    /// <param name="original">The picture as it was measured.</param>
    /// <param name="white">Its level of saturation.</param>
    /// <param name="camera">The blur.</param>
    /// <param name="cancellation">Is heeded between iterations.</param>
    public Highlights(PictureNoise noise, Picture original, double white, Camera camera, CancellationToken cancellation)
    {
        (_picture, _camera, _white, Saturated) = (noise.Picture, camera, white, new bool[original.Frame.Count]);
        ImageStatistics statistics = _picture.Statistics;
        _black = statistics.Least - (0.01 * statistics.Unit);
        double mostSpill = Math.Max(MostSpill * noise.WhiteLevel(0) * statistics.Unit / (white - _black), LeastSpill);
        bool[] missing = statistics.Missing is { } known ? [.. known] : new bool[Saturated.Length];
        NdArray<double>? values = null;
        for (int colour = 0; colour < _picture.Planes; colour++)
        {
            float[] data = Channel(original, colour);
            (float[] lights, float[] spill) = Separate(data, cancellation);
            for (int at = 0; at < lights.Length; at++)
            {
                missing[at] |= spill[at] > (data[at] >= 1 ? LeastSpill : mostSpill);
                for (int channel = colour; channel < _picture.Colours; channel += _picture.Planes)
                {
                    int sample = (at * _picture.Channels) + channel;
                    _lights.AddRange(lights[at] > 0 ? [(sample, lights[at] * (white - _black))] : []);
                    (values ??= _picture.Values.ConvertTo<double>()).Values[sample] -= spill[at] * (white - _black);
                }
            }
        }

        bool areFew = Saturated.AsSpan().Count(true) <= MostLeftOut * missing.Length;
        missing = areFew ? [.. missing.Zip(Saturated, (isMissing, isSaturated) => isMissing || isSaturated)] : missing;
        Rest = noise;
        if (missing.Contains(false))
        {
            Picture rest = _picture.WithValues(values ?? _picture.Values, missing);
            Rest = noise with { Picture = rest, Saturated = areFew ? null : Saturated };
        }
    }

    /// <summary>The picture without what the lights spill, and with the pixels that they drown missing.</summary>
    public PictureNoise Rest { get; }

    /// <summary>The pixels that are saturated in any channel.</summary>
    public bool[] Saturated { get; }

    /// <summary>Whether any light is far brighter than white.</summary>
    public bool HasLights => _lights.Count > 0;

    /// <summary>Puts the lights into a result of floats or doubles, at white or above.</summary>
    public void AddTo(NdArray result, Bounds? bounds)
    {
        (double lower, double upper) = (bounds?.Lower ?? double.MinValue, bounds?.Upper ?? double.MaxValue);
        foreach ((int sample, double excess) in _lights)
        {
            Samples.Write([Math.Clamp(_white + excess, lower, upper)], result, sample);
        }
    }

    private static float[]? LightsIn(Camera camera, float[] data, CancellationToken cancellation)
    {
        float[] x = camera.Spread(Array.ConvertAll(data, value => float.IsNaN(value) ? 0.5f : value));
        foreach (int iteration in RichardsonLucy.Iterate(camera.Blur, data, x).Take(Iterations))
        {
            cancellation.ThrowIfCancellationRequested();
            if (iteration == FirstIterations && camera.Crop(x).Max() < LeastLight)
            {
                return null;
            }
        }

        // Nothing shows how bright the inside of a wide light is, only that it is white.
        float[] seen = new float[x.Length];
        camera.Blur.ApplyAdjoint(Array.ConvertAll(data, value => value >= 1 ? 0f : 1f), seen);
        return [.. x.Select((value, at) => value > LeastLight ? value - 1 : seen[at] < MostSeen ? 1e-6f : 0)];
    }

    /// <summary>A channel from 0 to its saturation at 1, with NaN where it is missing.</summary>
    private float[] Channel(Picture original, int colour)
    {
        float[] data = new float[Saturated.Length];
        original.ReadBrightness(colour, data);
        (double least, double unit) = (original.Statistics.Least, original.Statistics.Unit);
        float level = (float)((_white - least) / unit);
        for (int at = 0; at < data.Length; at++)
        {
            Saturated[at] |= data[at] >= level;
            data[at] = data[at] >= level ? 1 : (float)((least + (unit * data[at]) - _black) / (_white - _black));
        }

        return data;
    }

    /// <summary>What the lights have above white, and the blur of that; both are empty if there is none.</summary>
    private (float[] Lights, float[] Spill) Separate(float[] data, CancellationToken cancellation)
    {
        (Shape frame, int margin) = (_picture.Frame, 2 * _camera.KernelSide);
        var tiling = new Tiling(frame, Math.Max(TileSide, 4 * margin), margin);
        Camera camera = _camera.WithFrame(tiling.Shape);
        (float[] lights, float[] spill) = ([], []);
        for (int tile = 0; tile < tiling.Count; tile++)
        {
            float[] part = tiling[tile].Window.Cut(data, frame[1]);
            if (part.Contains(1) && LightsIn(camera, part, cancellation) is { } excess)
            {
                (lights, spill) = lights.Length > 0
                    ? (lights, spill)
                    : (new float[data.Length], new float[data.Length]);
                float[] blurred = new float[part.Length];
                camera.Blur.Apply(excess, blurred);
                tiling.AddFaded(tile, 1, camera.Crop(excess), lights);
                tiling.AddFaded(tile, 1, blurred, spill);
            }
        }

        return (lights, spill);
    }
}
