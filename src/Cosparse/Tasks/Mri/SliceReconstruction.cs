using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// One slice, from its samples to its image. Inside, the samples are scaled to about 1 by a power of two.
/// </summary>
internal sealed class SliceReconstruction
{
    private readonly Acquisition _acquisition;
    private readonly MriOptions _options;
    private readonly IProgress<SolverProgress>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly List<string> _warnings = [];
    private readonly Dictionary<string, double> _parameters = [];
    private readonly VirtualCoils _coils;
    private readonly NdArray<double> _samples;
    private readonly int _scanCoils;
    private readonly double _scale;
    private double _noise;

    public SliceReconstruction(
        NdArray kspace,
        Acquisition acquisition,
        MriOptions options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        (_acquisition, _options, _progress, _cancellation) = (acquisition, options, progress, cancellation);
        if (options.Model is not null && IsGeneral)
        {
            throw new InvalidInputException("A trained model takes the place of an analysis operator and a solver.");
        }

        NdArray<double> samples = acquisition.SamplesOf(kspace, _warnings.Add);
        (_scanCoils, _scale) = (samples.Shape[0], Normalise(samples));
        var noise = new CoilNoise(acquisition.SquaredRadii());
        bool[] dead = noise.Dead(samples);
        if (dead.Contains(true))
        {
            _warnings.Add("These coils hold no signal, and were left out (counting from 0): " +
                $"{string.Join(", ", Enumerable.Range(0, dead.Length).Where(coil => dead[coil]))}.");
        }

        _coils = new(samples, dead, options.NoiseSamples, options.Coils, _warnings.Add);
        _samples = _coils.Mix(samples);
        _noise = options.Noise * acquisition.NoiseGain / _scale ?? noise.Level(_samples);
    }

    private bool IsGeneral => _options.Analysis is not null || _options.Solver is not null;

    /// <summary>
    /// Signal inflates both estimates of the noise, by the outer samples and by the calibration region.
    /// </summary>
    private bool RegionTellsNoise => _options is { Noise: null, Calibration: null };

    public MriImage Run()
    {
        _progress?.Report(new("calibrating", 0, 0));
        (NdArray<float> maps, NdArray<float> blurred) = Calibrate();
        _parameters["coils"] = _coils.Count;
        _parameters["sets"] = maps.Shape[0];
        _parameters["noise"] = _noise * _scale / _acquisition.NoiseGain;

        NdArray<float> data = _samples.ConvertTo<float>();
        var measurement = new SensitivityEncoding<float>(_acquisition.Sampling, maps);
        Estimate estimate = IsGeneral
            ? SolveGenerally(measurement, maps.Shape[0], data, () => Shrink(maps, blurred, data, null))
            : Shrink(maps, blurred, data, _options.Weight / _scale);
        NdArray<float> image = Combine(estimate.Images, maps);
        return new(FieldOfView.Crop(image, _options.Size ?? image.Shape), estimate.Solver)
        {
            Iterations = estimate.Iterations,
            Converged = estimate.Converged,
            Residual = _scale * Misfit(measurement, estimate.Images, data),
            Parameters = _parameters,
            Warnings = _warnings,
        };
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

    private static double Misfit(LinearOperator<float> measurement, float[] x, NdArray<float> data)
    {
        float[] predicted = new float[data.Values.Length];
        measurement.Apply(x, predicted);
        return Vectors<float>.Distance(predicted, data.Values);
    }

    private (NdArray<float> Maps, NdArray<float> Blurred) Calibrate()
    {
        Shape image = _acquisition.Image;
        CalibrationRegion region = _acquisition.Calibration(_samples, _warnings.Add);
        double noise = _noise;
        if (_options.Calibration is { } reference)
        {
            Shape expected = new(_scanCoils, image[0], image[1]);
            if (CartesianAcquisition.GridOf(reference) != expected)
            {
                throw new InvalidInputException($"The calibration scan must be {expected}, not {reference.Shape}.");
            }

            var separate = new CartesianAcquisition(reference);
            NdArray<double> samples = separate.SamplesOf(reference, _warnings.Add);
            noise *= _scale / Normalise(samples);
            region = separate.Calibration(_coils.Mix(samples), _warnings.Add);
        }

        NdArray<float> blurred = region.Blurred(image);
        if (_options.Maps is { } given)
        {
            if (_coils.Count > 1 && Espirit.Suits(region) && RegionTellsNoise)
            {
                _noise = Math.Min(_noise, new Espirit(region).Noise * region.NoiseRatio);
            }

            return (Mixed(given), blurred);
        }

        if (_coils.Count == 1)
        {
            var even = new NdArray<float>(new(1, 1, image[0], image[1]), isComplex: true);
            even.Real.Fill(1);
            return (even, blurred);
        }

        var espirit = new Espirit(region);
        (_parameters["calibrationHeight"], _parameters["calibrationWidth"]) = (region.Height, region.Width);
        noise = Math.Min(noise, espirit.Noise);
        _noise = RegionTellsNoise ? Math.Min(_noise, espirit.Noise * region.NoiseRatio) : _noise;
        _cancellation.ThrowIfCancellationRequested();

        // Only a grid folds the object. Off it, a second set would just take up errors of the trajectory.
        return (espirit.Maps(blurred, noise, _options.Sets ?? (_acquisition.IsCartesian ? null : 1)), blurred);
    }

    /// <summary>The user's maps, for the virtual coils.</summary>
    private NdArray<float> Mixed(NdArray given)
    {
        Shape one = new([_scanCoils, .. _acquisition.Image.Sizes]), shape = given.Shape;
        int sets = shape.Rank == 4 ? shape[0] : 1, count = one.Count;
        if (sets == 0 || new Shape(shape.Sizes[(shape.Rank == 4 ? 1 : 0)..]).Squeezed() != one.Squeezed())
        {
            throw new InvalidInputException($"The coil maps must be {one} or sets×{one} for this scan, not {shape}.");
        }

        double[] values = new Space(shape, true).VectorOf<double>(LinearOperator.Finite<double>(given, "coil map"));
        var all = new NdArray<double>(new([sets, _coils.Count, .. one.Sizes[1..]]), isComplex: true);
        for (int set = 0; set < sets; set++)
        {
            var own = new NdArray<double>(one, isComplex: true);
            ComplexPlanes<double>.Of(values, set, count).CopyTo(ComplexPlanes<double>.Of(own.Values));
            ComplexPlanes<double>.Of(_coils.Mix(own).Values)
                .CopyTo(ComplexPlanes<double>.Of(all.Values, set, all.Shape.Count / sets));
        }

        return Vectors<double>.MaxAbs(all.Values) > 0
            ? all.ConvertTo<float>()
            : throw new InvalidInputException("The coil maps are zero everywhere.");
    }

    private Estimate Shrink(NdArray<float> maps, NdArray<float> blurred, NdArray<float> data, double? weight)
    {
        var demodulation = new Demodulation(maps, blurred);
        var measurement = new SensitivityEncoding<float>(_acquisition.Sampling, demodulation.Maps);

        // Estimated sets are orthogonal, and the user's need not be.
        double curvature = _options.Maps is not null && maps.Shape[0] > 1
            ? measurement.SquaredNormBound()
            : _acquisition.Curvature;
        var solver = new ShrinkageSolver(measurement, data.Values, curvature, _acquisition.IsComplete, _noise, weight);

        // With no aliasing only noise is left to remove, and the cascade is far better at that than the frame.
        CascadeModel? model = solver.Weight == 0 ? null
            : _options.Model ?? (_acquisition.IsComplete && !IsGeneral ? PictureModel.Cascade : null);
        (float[] x, int iterations, bool converged) =
            solver.Solve(_options.Iterations, model, _progress, _cancellation);
        if (!IsGeneral)
        {
            _parameters["weight"] = solver.Weight * _scale;
            if (!converged)
            {
                _warnings.Add("The image was still changing when the iterations ran out. Allow more of them.");
            }
        }

        return new(demodulation.Undo(x), model is null ? "fista" : "fista+cascade", iterations, converged);
    }

    /// <summary>
    /// Hands the problem to one of the general solvers, in the user's units. With no weight, it is to fit the data as
    /// closely as the default image does: that follows the noise, and can be met whatever error the maps have.
    /// </summary>
    private Estimate SolveGenerally(
        LinearOperator<float> measurement, int sets, NdArray<float> data, Func<Estimate> usual)
    {
        Shape image = _acquisition.Image;
        LinearOperator<float> analysis = _options.Analysis?.Invoke(image) ?? FiniteDifferences.Of<float>(image);
        if (sets > 1)
        {
            analysis = LinearOperator.Stack<float>([.. Enumerable.Range(0, sets).Select(set => analysis *
                new Gather<float>(measurement.Domain.Shape, [.. Enumerable.Range(set * image.Count, image.Count)]))]);
        }

        Solver solver = _options.Solver ?? new AnalysisL1 { Weight = _options.Weight };
        double? noise = solver is AnalysisL1 { Weight: not null } or Grampa { Weight: not null }
            ? null
            : _scale * Misfit(measurement, usual().Images, data) / Math.Sqrt(data.Values.Length);
        var measured = new NdArray<float>(data.Shape, isComplex: true);
        Vectors<float>.Scale(_scale, data.Values, measured.Values);

        // One coil that needs no map is the sampling alone, which solvers have faster ways for.
        measurement = _coils.Count == 1 && _options.Maps is null ? _acquisition.Sampling : measurement;
        var problem = new Problem<float>(measurement, analysis, measured) { Noise = noise };
        Recovery<float> result = solver.Solve(problem, _progress, _cancellation);

        _warnings.AddRange(result.Warnings);
        foreach ((string name, double value) in result.Parameters)
        {
            _parameters.TryAdd(name, value);
        }

        float[] x = new float[measurement.Domain.Length];
        Vectors<float>.Scale(1 / _scale, result.Estimate.Values, x);
        return new(x, result.Solver, result.Iterations, result.Converged);
    }

    /// <summary>The image in the user's units, from one for each set.</summary>
    private NdArray<float> Combine(float[] x, NdArray<float> maps)
    {
        (int sets, int pixels) = (maps.Shape[0], _acquisition.Image.Count);
        var image = new NdArray<float>(_acquisition.Image, isComplex: sets == 1);
        bool isShaded = _coils.IsWhitened && _options.Maps is null;
        if (sets == 1 && !isShaded)
        {
            Vectors<float>.Scale(_scale, x, image.Values);
            return image;
        }

        // Whitening changes the shading of the root sum of squares, so that is taken over the scan's own coils.
        double[] own = RootSumOfSquares(Array.ConvertAll(x, value => (double)value), pixels);
        double[] wanted = isShaded ? RootSumOfSquares(_coils.Unmix(CoilImages(x, maps)).Values, pixels) : own;
        Span<float> values = image.Values;
        for (int i = 0; i < values.Length; i++)
        {
            double share = sets > 1 ? 1 : x[i] == 0 ? 0 : x[i] / own[i % pixels];
            values[i] = (float)(_scale * share * wanted[i % pixels]);
        }

        return image;
    }

    private NdArray<double> CoilImages(float[] x, NdArray<float> maps)
    {
        var encoding = new SensitivityEncoding<float>(new Identity<float>(_acquisition.Image).OnComplex(), maps);
        return encoding.Apply(new NdArray<float>(encoding.Domain.Shape, x, isComplex: true)).ConvertTo<double>();
    }

    private static double[] RootSumOfSquares(ReadOnlySpan<double> planes, int pixels)
    {
        double[] sums = new double[pixels];
        for (int i = 0; i < planes.Length; i++)
        {
            sums[i % pixels] += planes[i] * planes[i];
        }

        return Array.ConvertAll(sums, Math.Sqrt);
    }

    private sealed record Estimate(float[] Images, string Solver, int Iterations, bool Converged);
}
