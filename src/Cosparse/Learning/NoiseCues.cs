using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>What a camera cascade is told of the stabilised noise, whose strength is 1.</summary>
internal sealed class NoiseCues(NoiseProfile noise)
{
    // No frequency counts as free of noise: whitening would blow it up.
    private const double LeastPower = 0.005;

    private const int RingCues = NoiseSpectrum.Rings - 1, OtherCues = 3;

    private readonly NoiseSpectrum[] _planes = Array.ConvertAll(
        noise.Planes, plane => NoiseSpectrum.Of(cell => LeastPower + (plane.Powers[cell] / noise.Strength)));

    public static int CountFor(int planes) => (RingCues * planes) + OtherCues;

    /// <summary>Numbers of the order of 1, which are all near zero for white Gaussian noise.</summary>
    public double[] Values() =>
    [
        .. _planes.SelectMany(plane => Enumerable.Range(1, RingCues).Select(ring => Math.Log(plane.Ring(ring)) / 3)),
        Math.Abs(_planes[0].Correlation(0, 1) - _planes[0].Correlation(1, 0)),
        noise.Compression,
        2 * noise.Sparsity,
    ];

    /// <summary>The noise's deviation in each cosine of a patch at a level.</summary>
    public double[] Deviations(int plane, int patchSize, int level)
    {
        double[][] shares = PatchShares.Of(patchSize, level);
        double[] deviations = new double[patchSize * patchSize];
        for (int k = 0; k < deviations.Length; k++)
        {
            deviations[k] = Math.Sqrt(_planes[plane].Filtered(shares[k / patchSize], shares[k % patchSize]));
        }

        return deviations;
    }

    /// <summary>How each cosine along a patch's side weighs the bands of a spectrum.</summary>
    private static class PatchShares
    {
        private static readonly double[][]?[] Known =
            new double[][]?[(CascadeLayout.MostPatchSize + 1) * (CascadeLayout.MostLevel + 1)];

        public static double[][] Of(int size, int level) => Known[(size * (CascadeLayout.MostLevel + 1)) + level] ??=
            [.. Enumerable.Range(0, size).Select(cosine => Of(size, level, cosine))];

        private static double[] Of(int size, int level, int cosine)
        {
            double[] taps = new double[size << level];
            for (int i = 0; i < taps.Length; i++)
            {
                taps[i] = Cosines.At(size, cosine, i >> level) / Math.Sqrt(1 << level);
            }

            return NoiseSpectrum.Shares(frequency =>
            {
                // Each cosine is even or odd about the patch's middle, so its transform is real or imaginary there.
                double sum = 0;
                for (int i = 0; i < taps.Length; i++)
                {
                    double angle = Math.Tau * frequency * (i - ((taps.Length - 1) / 2.0));
                    sum += taps[i] * (cosine % 2 == 0 ? Math.Cos(angle) : Math.Sin(angle));
                }

                return sum * sum;
            });
        }
    }
}
