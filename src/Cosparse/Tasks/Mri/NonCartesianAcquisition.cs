using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Samples along a trajectory. Each is weighted by the root of the area of k-space that it stands for, so that the
/// normal operator is near 1 wherever there are samples, as it is on a grid.
/// </summary>
internal sealed class NonCartesianAcquisition : Acquisition
{
    private const int DensitySteps = 12, PowerSteps = 12;

    private static readonly int[] CalibrationSides = [24, 20, 16, 12, 8];

    // A little over Nyquist's ½ costs nothing, since few objects fill the field of view.
    private const double MostGap = 0.8;

    // The frequencies at the rim of a fit are poor, so the fit is wider than the region by this on each side.
    private const int Rim = 4;

    private readonly Trajectory _trajectory;
    private readonly int[] _kept;
    private readonly double[] _points;
    private readonly Nufft<float> _sampling;
    private readonly int _calibrationSide;

    public NonCartesianAcquisition(Trajectory trajectory)
    {
        _trajectory = trajectory;

        // An image smaller than the trajectory allows has no place for the frequencies past its own.
        (_kept, _points) = Within(trajectory.Points, 0.51, 0.51);
        if (_kept.Length == 0)
        {
            throw new InvalidInputException($"No sample lies within the frequencies of a {trajectory.Image} image.");
        }

        _sampling = new(trajectory.Image, _points, gridding => RootsOfAreas(gridding, trajectory.Image));
        Lipschitz = 1.05 * _sampling.PowerIterate(new SeededRandom(0).Signs<float>(2 * Image.Count), PowerSteps);
        NoiseGain = new CoilNoise(SquaredRadii()).Outer.Average(sample => _sampling.Gains[sample]);

        // The region's corners must lie within the disc that spokes and spirals cover.
        _calibrationSide = Array.Find(CalibrationSides, side => Math.Sqrt(2) * side <= Math.Min(Image[0], Image[1])
            && trajectory.LargestGap(Image[0], Image[1], side / 2) <= MostGap);
    }

    public override LinearOperator<float> Sampling => _sampling;

    public override double Lipschitz { get; }

    public override double NoiseGain { get; }

    public override bool IsCartesian => false;

    public override NdArray<double> SamplesOf(NdArray kspace, Action<Notice> warn)
    {
        Shape shape = kspace.Shape, expected = _trajectory.Samples;
        int count = expected.Count, coils = shape.Count == count ? 1 : shape.Rank > 1 ? shape[0] : 0;
        if (coils == 0 || !new Space(expected).Fits(coils == 1 ? shape : new(shape.Sizes[1..])))
        {
            throw new InvalidInputException(
                $"The trajectory has {expected} samples, so k-space must be {expected} or coils×{expected}, " +
                $"not {shape}.");
        }

        if (_trajectory.IsSizeGuessed)
        {
            warn(new(
                "size-assumed",
                $"The trajectory suggests an image of {Image}. If the object does not fit, give a larger size."));
        }

        NdArray<double> all = kspace as NdArray<double> ?? kspace.ConvertTo<double>();
        NdArray<double> samples = ComplexMatrices.Zeros(coils, _kept.Length);
        ReadOnlySpan<float> gains = _sampling.Gains;
        for (int plane = 0; plane < all.Planes * coils; plane++)
        {
            Span<double> source = all.Values.Slice(plane * count, count);
            Span<double> target = samples.Values[(plane * _kept.Length)..];
            if (!source.ContainsAnyExcept(double.NaN))
            {
                continue;
            }

            for (int i = 0; i < _kept.Length; i++)
            {
                target[i] = gains[i] * source[_kept[i]];
            }
        }

        return samples;
    }

    public override double[] SquaredRadii()
    {
        double[] radii = new double[_kept.Length];
        for (int i = 0; i < radii.Length; i++)
        {
            radii[i] = (_points[i] * _points[i]) + (_points[radii.Length + i] * _points[radii.Length + i]);
        }

        return radii;
    }

    /// <summary>Fits a small image to each coil's central samples, and takes the middle of its spectrum.</summary>
    public override CalibrationRegion Calibration(NdArray<double> samples, Action<Notice> warn)
    {
        int coils = samples.Shape[0], side = _calibrationSide, wide = side + (2 * Rim);
        NdArray<double> values = ComplexMatrices.Zeros(coils, side, side);
        if (side == 0)
        {
            return new(values, (0, 0), (0, 0));
        }

        (int[] central, double[] points) =
            Within(_points, ((wide / 2) - 1.0) / Image[0], ((wide / 2) - 1.0) / Image[1]);
        for (int i = 0; i < points.Length; i++)
        {
            points[i] *= (double)Image[i / central.Length] / wide;
        }

        var small = new Nufft<float>(
            new(wide, wide), points, _ => Array.ConvertAll(central, i => _sampling.Gains[i]));
        var middle = new SampledSpectrum<float>(
            small.Domain,
            [.. Enumerable.Range(0, side * side).Select(i => ((Rim + (i / side)) * wide) + Rim + (i % side))]);
        var solver = new ConjugateGradients<float>(small.Domain.Length);
        float[] data = new float[small.Range.Length], residual = new float[small.Domain.Length];
        float[] spectrum = new float[middle.Range.Length];
        for (int coil = 0; coil < coils; coil++)
        {
            for (int i = 0; i < central.Length; i++)
            {
                Complex sample = samples.At((coil * _kept.Length) + central[i]);
                (data[i], data[central.Length + i]) = ((float)sample.Real, (float)sample.Imaginary);
            }

            float[] image = new float[residual.Length];
            small.ApplyAdjoint(data, residual);
            solver.Solve(new LeastSquaresSystem(small), image, residual, new(Steps: 12, Reduction: 1e-4), default);
            middle.Apply(image, spectrum);
            for (int i = 0; i < side * side; i++)
            {
                values.Set((coil * side * side) + i, new(spectrum[i], spectrum[(side * side) + i]));
            }
        }

        // The noise is uneven over the region, so the ratio errs on the high side.
        double gain = central.Average(i => _sampling.Gains[i]);
        return new(values, (side / 2, side / 2), (0, 0)) { NoiseRatio = 1.5 * NoiseGain / gain };
    }

    private static (int[] Indices, double[] Points) Within(double[] points, double down, double across)
    {
        int count = points.Length / 2;
        bool IsInside(int i) => Math.Abs(points[i]) <= down && Math.Abs(points[count + i]) <= across;
        int[] kept = [.. Enumerable.Range(0, count).Where(IsInside)];
        return (kept, [.. Array.ConvertAll(kept, i => points[i]), .. Array.ConvertAll(kept, i => points[count + i])]);
    }

    /// <summary>
    /// The iteration of Pipe and Menon, "Sampling density compensation in MRI: rationale and an iterative numerical
    /// solution". An area is in cells of the image's own grid, and no sample stands for more than one.
    /// </summary>
    private static float[] RootsOfAreas(Gridding<float> gridding, Shape image)
    {
        float[] areas = new float[gridding.Count], density = new float[gridding.Count];
        float[] grid = new float[gridding.Grid.Count];
        double mass = gridding.Dimming(0, 0) * gridding.Dimming(1, 0);
        float even = (float)(mass * mass * image.Count / grid.Length);
        Array.Fill(areas, 1);
        for (int step = 0; step < DensitySteps; step++)
        {
            gridding.Spread(areas, grid);
            gridding.Interpolate(grid, density);
            for (int i = 0; i < areas.Length; i++)
            {
                areas[i] = Math.Min(1, areas[i] * even / density[i]);
            }
        }

        return Array.ConvertAll(areas, MathF.Sqrt);
    }

    private sealed class LeastSquaresSystem(LinearOperator<float> measurement) : ISymmetricSystem<float>
    {
        public void Multiply(ReadOnlySpan<float> x, Span<float> result) => measurement.Normal(x, result);

        public void Precondition(ReadOnlySpan<float> residual, Span<float> result) => residual.CopyTo(result);
    }
}
