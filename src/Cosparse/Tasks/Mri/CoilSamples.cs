using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A slice's samples, mixed into virtual coils and scaled to about 1 by a power of two.</summary>
internal sealed class CoilSamples
{
    public CoilSamples(NdArray kspace, Acquisition acquisition, MriOptions options, Action<Notice> warn)
    {
        NdArray<double> samples = acquisition.SamplesOf(kspace, warn);
        (Acquisition, ScanCoils, Scale) = (acquisition, samples.Shape[0], Normalise(samples));
        var noise = new CoilNoise(acquisition.SquaredRadii());
        bool[] dead = noise.Dead(samples);
        if (dead.Contains(true))
        {
            warn(new(
                "dead-coils",
                "These coils hold no signal, and were left out (counting from 0): " +
                $"{string.Join(", ", Enumerable.Range(0, dead.Length).Where(coil => dead[coil]))}."));
        }

        Coils = new(samples, dead, options.NoiseSamples, options.MaxCoils, warn);
        Values = Coils.Mix(samples);
        Noise = options.Noise * acquisition.NoiseGain / Scale ?? noise.Level(Values);
    }

    public Acquisition Acquisition { get; }

    public VirtualCoils Coils { get; }

    /// <summary>The number of coils before they were mixed.</summary>
    public int ScanCoils { get; }

    /// <summary>Virtual coils × samples.</summary>
    public NdArray<double> Values { get; }

    /// <summary>What 1 stands for in the user's units.</summary>
    public double Scale { get; }

    /// <summary>The noise level as given, or as the outermost samples show it.</summary>
    public double Noise { get; }

    /// <summary>The centre of a separate scan with the same coils, and the noise level on that scan's scale.</summary>
    public (CalibrationRegion Region, double Noise) CalibrationFrom(NdArray reference, Action<Notice> warn)
    {
        Shape expected = new([ScanCoils, .. Acquisition.Image.Sizes]);
        if (CartesianAcquisition.GridOf(reference) != expected)
        {
            throw new InvalidInputException($"The calibration scan must be {expected}, not {reference.Shape}.");
        }

        var separate = new CartesianAcquisition(reference);
        NdArray<double> samples = separate.SamplesOf(reference, warn);
        double noise = Noise * (Scale / Normalise(samples));
        return (separate.Calibration(Coils.Mix(samples), warn), noise);
    }

    private static double Normalise(NdArray<double> samples)
    {
        double largest = Vectors<double>.MaxAbs(samples.Values);
        if (!double.IsFinite(Vectors<double>.Norm(samples.Values)) || largest == 0)
        {
            throw new InvalidInputException(
                largest == 0 ? "Nothing was sampled: k-space is zero everywhere." : "A sample is NaN or infinite.");
        }

        double scale = Math.ScaleB(1, Math.ILogB(largest));
        Vectors<double>.Scale(1 / scale, samples.Values, samples.Values);
        return scale;
    }
}
