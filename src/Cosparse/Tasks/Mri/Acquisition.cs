using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>Where a slice's k-space was sampled. It is the same for every coil.</summary>
internal abstract class Acquisition
{
    /// <summary>What one coil measures of its image, with any density compensation.</summary>
    public abstract LinearOperator<float> Sampling { get; }

    /// <summary>Height × width.</summary>
    public Shape Image => Sampling.Domain.Shape;

    /// <summary>The largest eigenvalue of the sampling's normal operator.</summary>
    public virtual double Lipschitz => 1;

    /// <summary>The factor by which density compensation changes the noise of the outer samples.</summary>
    public virtual double NoiseGain => 1;

    /// <summary>Whether nearly every frequency was sampled, so that there is no aliasing to remove.</summary>
    public virtual bool IsComplete => false;

    /// <summary>Whether the samples lie on a grid, so that what is past the field of view folds into it.</summary>
    public abstract bool IsCartesian { get; }

    public static Acquisition Of(NdArray kspace, MriOptions options)
    {
        if (options.Trajectory is { } trajectory)
        {
            Shape? size = options.Size ?? (options.Maps?.Shape is { Rank: >= 2 } maps ? new(maps.Sizes[^2..]) : null);
            return new NonCartesianAcquisition(new Trajectory(trajectory, size));
        }

        return new CartesianAcquisition(kspace);
    }

    /// <summary>The samples of a scan as coils × samples, with zeros for a coil that recorded nothing.</summary>
    public abstract NdArray<double> SamplesOf(NdArray kspace, Action<Notice> warn);

    /// <summary>The squared distance of each sample from the centre, in cycles per pixel.</summary>
    public abstract double[] SquaredRadii();

    /// <summary>The fully sampled centre of k-space, which may be as small as nothing.</summary>
    public abstract CalibrationRegion Calibration(NdArray<double> samples, Action<Notice> warn);
}
