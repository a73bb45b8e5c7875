using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Estimates noise from the outermost samples, where signal is weakest. What signal there is counts as noise.
/// </summary>
internal sealed class CoilNoise
{
    // The share of the samples that count as outer, and the most of them that are looked at.
    private const double OuterShare = 0.1;
    private const int MostSamples = 2000;

    // A coil is faulty if it is this many times as noisy as most, and its innermost samples are no stronger for it.
    private const double Loudness = 2;

    private readonly int[] _inner, _outer;

    public CoilNoise(double[] squaredRadii)
    {
        int[] order = [.. Enumerable.Range(0, squaredRadii.Length)];
        Array.Sort(squaredRadii, order);
        int outer = (int)Math.Ceiling(OuterShare * order.Length), step = Blocks.Count(outer, MostSamples);
        _inner = order[..Math.Min(order.Length, Math.Max(25, order.Length / 50))];
        _outer = new int[outer / step];
        for (int i = 0; i < _outer.Length; i++)
        {
            _outer[i] = order[^(1 + (i * step))];
        }
    }

    /// <summary>The samples that the estimate rests on.</summary>
    public IReadOnlyList<int> Outer => _outer;

    /// <summary>The standard deviation in each real component, as the root mean square over the coils.</summary>
    public double Level(NdArray<double> samples)
    {
        double sum = 0;
        for (int coil = 0; coil < samples.Shape[0]; coil++)
        {
            sum += Variance(samples, coil, _outer);
        }

        return Math.Sqrt(sum / samples.Shape[0]);
    }

    /// <summary>
    /// The coils that recorded nothing, or loud noise alone. A quiet one with no signal does no harm.
    /// </summary>
    public bool[] Dead(NdArray<double> samples)
    {
        int coils = samples.Shape[0];
        bool[] dead = new bool[coils];
        double[] outer = new double[coils];
        List<double> live = [];
        for (int coil = 0; coil < coils; coil++)
        {
            var own = ComplexPlanes<double>.Of(samples.Values, coil, samples.Shape[1]);
            dead[coil] = Vectors<double>.Norm(own.Real) + Vectors<double>.Norm(own.Imaginary) == 0;
            if (!dead[coil])
            {
                live.Add(outer[coil] = Variance(samples, coil, _outer));
            }
        }

        double usual = live.Count > 0 ? Quantiles.LowMedian([.. live]) : 0;
        for (int coil = 0; coil < coils; coil++)
        {
            dead[coil] = dead[coil] || (outer[coil] > Loudness * Loudness * usual
                && Variance(samples, coil, _inner) < Loudness * outer[coil]);
        }

        return dead;
    }

    /// <summary>By the median, which a spike does not move: that of |n|² is 2·ln 2 times the variance.</summary>
    private static double Variance(NdArray<double> samples, int coil, int[] chosen)
    {
        var own = ComplexPlanes<double>.Of(samples.Values, coil, samples.Shape[1]);
        double[] energies = new double[chosen.Length];
        for (int i = 0; i < chosen.Length; i++)
        {
            (double real, double imaginary) = (own.Real[chosen[i]], own.Imaginary[chosen[i]]);
            energies[i] = (real * real) + (imaginary * imaginary);
        }

        return Quantiles.HighMedian(energies) / (2 * Math.Log(2));
    }
}
