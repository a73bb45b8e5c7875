using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>The virtual coils' sensitivities, given or estimated, with all else that calibration finds.</summary>
/// <param name="Values">Sets × coils × height × width.</param>
/// <param name="Blurred">The coils' images at low resolution.</param>
/// <param name="Noise">The noise level of the samples.</param>
internal sealed record CoilMaps(NdArray<float> Values, NdArray<float> Blurred, double Noise)
{
    public int Sets => Values.Shape[0];

    /// <summary>Whether they are the user's own.</summary>
    public bool AreGiven { get; init; }

    /// <summary>The region from which they were estimated, if they were.</summary>
    public CalibrationRegion? Source { get; init; }

    public static CoilMaps Of(
        CoilSamples samples, MriOptions options, Action<Notice> warn, CancellationToken cancellation)
    {
        Acquisition acquisition = samples.Acquisition;
        (CalibrationRegion region, double regionNoise) = (acquisition.Calibration(samples.Values, warn), samples.Noise);
        if (options.Calibration is { } reference)
        {
            (region, regionNoise) = samples.CalibrationFrom(reference, warn);
        }

        // Signal inflates both estimates of the noise, by the outer samples and by the calibration region.
        bool regionTellsNoise = options is { Noise: null, Calibration: null };
        double LesserNoise(Espirit espirit) => Math.Min(samples.Noise, espirit.Noise * region.NoiseRatio);

        NdArray<float> blurred = region.Blurred(acquisition.Image);
        if (options.Maps is { } given)
        {
            bool asksRegion = regionTellsNoise && samples.Coils.Count > 1 && Espirit.Suits(region);
            double noise = asksRegion ? LesserNoise(new(region)) : samples.Noise;
            return new(Mixed(given, samples), blurred, noise) { AreGiven = true };
        }

        if (samples.Coils.Count == 1)
        {
            var even = new NdArray<float>(new([1, 1, .. acquisition.Image.Sizes]), isComplex: true);
            even.Real.Fill(1);
            return new(even, blurred, samples.Noise);
        }

        var estimator = new Espirit(region);
        cancellation.ThrowIfCancellationRequested();

        // Only a grid folds the object. Off it, a second set would just take up errors of the trajectory.
        int? sets = options.Sets ?? (acquisition.IsCartesian ? null : 1);
        NdArray<float> maps = estimator.Maps(blurred, Math.Min(regionNoise, estimator.Noise), sets);
        return new(maps, blurred, regionTellsNoise ? LesserNoise(estimator) : samples.Noise) { Source = region };
    }

    /// <summary>The user's maps, for the virtual coils.</summary>
    private static NdArray<float> Mixed(NdArray given, CoilSamples samples)
    {
        Shape one = new([samples.ScanCoils, .. samples.Acquisition.Image.Sizes]), shape = given.Shape;
        int sets = shape.Rank == 4 ? shape[0] : 1, count = one.Count;
        if (sets == 0 || new Shape(shape.Sizes[(shape.Rank == 4 ? 1 : 0)..]).Squeezed() != one.Squeezed())
        {
            throw new InvalidInputException($"The coil maps must be {one} or sets×{one} for this scan, not {shape}.");
        }

        double[] values = new Space(shape, true).VectorOf<double>(LinearOperator.Finite<double>(given, "coil map"));
        var all = new NdArray<double>(new([sets, samples.Coils.Count, .. one.Sizes[1..]]), isComplex: true);
        for (int set = 0; set < sets; set++)
        {
            var own = new NdArray<double>(one, isComplex: true);
            ComplexPlanes<double>.Of(values, set, count).CopyTo(ComplexPlanes<double>.Of(own.Values));
            ComplexPlanes<double>.Of(samples.Coils.Mix(own).Values)
                .CopyTo(ComplexPlanes<double>.Of(all.Values, set, all.Shape.Count / sets));
        }

        return Vectors<double>.MaxAbs(all.Values) > 0
            ? all.ConvertTo<float>()
            : throw new InvalidInputException("The coil maps are zero everywhere.");
    }
}
