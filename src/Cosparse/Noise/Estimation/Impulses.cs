using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>Finds the dead and hot pixels of one channel, from their neighbours alone.</summary>
/// <param name="plane">The channel, with NaN where it is missing.</param>
/// <param name="shape">Height × width.</param>
internal sealed class Impulses(float[] plane, Shape shape)
{
    /// <summary>From this share of the pixels on, faults are in most blocks, and touch each other.</summary>
    public const double DenseShare = 0.003;

    private const int Reach = 2, Neighbours = 24, Sampled = 1500, LeastStuck = 8;

    // So many deviations from its surroundings, noise does not take a pixel to black or white.
    private const double Far = 5;

    // More of the surroundings at the same level than this are a clipped area.
    private const double MostAlike = 0.6;

    // A spike passes all its neighbours by this many times their range, and by this share of the picture's.
    private const double LeastLead = 1.5, LeastContrast = 0.2;

    // A scene's own highlights seldom pass the rest of it by more than this share of its range.
    private const double MostOvershoot = 1;

    // Optics spread more than this share of a point's height to the nearest pixels.
    private const double MostHalo = 0.08;

    /// <summary>
    /// The pixels that are stuck at black or at white. There are none unless many lie there alone, far from their
    /// surroundings, which clipped noise, shadows and print do not.
    /// </summary>
    /// <param name="level">One extreme of the picture.</param>
    /// <param name="other">The other.</param>
    /// <returns>The pixels, and a usual one of them by which the noise can judge them all.</returns>
    public (List<int> Pixels, Spike? Usual) Stuck(float level, float other)
    {
        int count = plane.AsSpan().Count(level), every = Blocks.Count(count, Sampled), far = 0;
        List<double> alone = [];
        for (int at = Next(level, 0, 1); at >= 0; at = Next(level, at + 1, every))
        {
            (int alike, int touching, double around, double distance) = Surroundings(at, level, other);
            far += alike <= MostAlike * Neighbours && distance > Far ? 1 : 0;
            alone.AddRange(alike <= MostAlike * Neighbours && distance > Far && touching <= 1 ? [around] : []);
        }

        if (alone.Count < LeastStuck || 2 * alone.Count < far)
        {
            return ([], null);
        }

        // Noise reaches the level from this distance about as often as a pixel is stuck.
        double share = (double)far * every / plane.Length, likely = Math.Sqrt(-2 * Math.Log(Math.Min(4 * share, 1)));

        // Where most pixels at the level are stuck, so is one in a busy place.
        double mostAlike = share < DenseShare && 2 * far * every < count
            ? -1
            : 1 + (Neighbours * share) + (2 * Math.Sqrt(Neighbours * share));
        List<int> stuck = [];
        for (int at = Next(level, 0, 1); at >= 0; at = Next(level, at + 1, 1))
        {
            (int alike, _, _, double distance) = Surroundings(at, level, other);
            stuck.AddRange(alike <= MostAlike * Neighbours && (distance > likely || alike <= mostAlike) ? [at] : []);
        }

        return (stuck, new(-1, level, Quantiles.Median([.. alone]), Halo: double.NegativeInfinity));
    }

    /// <summary>
    /// Lone pixels far above or below all eight neighbours. Only the noise can say whether it made them.
    /// </summary>
    public List<Spike> Spikes()
    {
        List<Spike> spikes = [];
        (double dark, double bright) = Range();
        float least = (float)(LeastContrast * (bright - dark));
        for (int row = 1, width = shape[1]; row < shape[0] - 1; row++)
        {
            for (int at = (row * width) + 1; at < ((row + 1) * width) - 1; at++)
            {
                float across = (2 * plane[at]) - plane[at - 1] - plane[at + 1];
                if (Math.Abs(across) > 2 * least && SpikeAt(at, least) is { } spike)
                {
                    double overshoot = Math.Max(spike.Value - bright, dark - spike.Value);
                    spikes.Add(spike with { IsOutOfRange = overshoot > MostOvershoot * (bright - dark) });
                }
            }
        }

        return spikes;
    }

    [MethodImpl(Kernel.Inline)]
    private Spike? SpikeAt(int at, float leastLead)
    {
        int width = shape[1];
        (float a, float b, float c, float d) = (plane[at - 1], plane[at + 1], plane[at - width], plane[at + width]);
        (float e, float f, float g, float h) =
            (plane[at - width - 1], plane[at - width + 1], plane[at + width - 1], plane[at + width + 1]);
        float low = Math.Min(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Min(Math.Min(e, f), Math.Min(g, h)));
        float high = Math.Max(Math.Max(Math.Max(a, b), Math.Max(c, d)), Math.Max(Math.Max(e, f), Math.Max(g, h)));
        (float sides, float corners) = ((a + b + c + d) / 4, (e + f + g + h) / 4);
        return Math.Max(plane[at] - high, low - plane[at]) > Math.Max(LeastLead * (high - low), leastLead)
            ? new(
                at,
                plane[at],
                (sides + corners) / 2,
                Math.Abs(sides - corners) - (MostHalo * Math.Abs(plane[at] - corners)))
            : null;
    }

    /// <summary>From the first to the last hundredth of the values.</summary>
    private (double Dark, double Bright) Range()
    {
        double[] sample = new double[Math.Min(Sampled, plane.Length)];
        int count = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            if (plane[(long)i * plane.Length / sample.Length] is not float.NaN and float value)
            {
                sample[count++] = value;
            }
        }

        Span<double> known = sample.AsSpan(..Math.Max(count, 1));
        return (Quantiles.AtRank(known, count / 100), Quantiles.AtRank(known, count * 99 / 100));
    }

    /// <summary>The place of the n-th pixel at a level, from a start on; −1 if there is none.</summary>
    [MethodImpl(Kernel.Hot)]
    private int Next(float level, int start, int n)
    {
        for (int at = start; at < plane.Length; at++)
        {
            if (plane[at] == level && --n == 0)
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>
    /// The pixels at the level nearby and next to one, the others' mean, and its distance from them in deviations.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private (int Alike, int Touching, double Around, double Distance) Surroundings(int at, float level, float other)
    {
        Span<double> values = stackalloc double[Neighbours + 1];
        (int row, int column) = Math.DivRem(at, shape[1]);
        (int alike, int touching, int count) = (-1, -1, 0);
        for (int i = Math.Max(row - Reach, 0); i <= Math.Min(row + Reach, shape[0] - 1); i++)
        {
            for (int j = Math.Max(column - Reach, 0); j <= Math.Min(column + Reach, shape[1] - 1); j++)
            {
                float value = plane[(i * shape[1]) + j];
                alike += value == level ? 1 : 0;
                touching += value == level && Math.Abs(i - row) <= 1 && Math.Abs(j - column) <= 1 ? 1 : 0;
                values[count] = value;
                count += value == level || value == other || float.IsNaN(value) ? 0 : 1;
            }
        }

        if (count < Neighbours / 3)
        {
            return (alike, touching, level, 0);
        }

        // A seventh of Gaussian values lie more than a deviation out on either side.
        double low = Quantiles.AtRank(values[..count], count / 7), high = Quantiles.AtRank(
            values[..count], count - 1 - (count / 7));
        return (
            alike, touching, (low + high) / 2, Math.Abs(level - ((low + high) / 2)) / Math.Max((high - low) / 2, 1e-9));
    }

    /// <summary>A lone pixel.</summary>
    /// <param name="At">Its place.</param>
    /// <param name="Value">Its value.</param>
    /// <param name="Around">The mean of its neighbours.</param>
    /// <param name="Halo">How much further its nearest neighbours follow it than a fault would explain.</param>
    internal sealed record Spike(int At, double Value, double Around, double Halo)
    {
        private const double LeastDeviations = 6;

        /// <summary>Whether it lies far outside the range of the rest of the picture.</summary>
        public bool IsOutOfRange { get; init; }

        /// <summary>Whether neither the noise nor a point of light could have made it.</summary>
        /// <remarks>It compares roots, in which a count's long tail is like a Gaussian's.</remarks>
        public bool IsFault(Func<double, double> variance) =>
            Math.Abs(Value - Around) > LeastDeviations * (Math.Sqrt(variance(Value)) + Math.Sqrt(variance(Around))) / 2
            && Halo < Math.Sqrt(variance(Around));
    }
}
