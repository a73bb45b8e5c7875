using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>One slice, from its samples to its image, by the default method or by a general solver.</summary>
internal sealed class SliceReconstruction
{
    private readonly MriOptions _options;
    private readonly IProgress<SolverProgress>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly List<Notice> _warnings = [];
    private readonly Dictionary<string, double> _parameters = [];
    private readonly CoilSamples _samples;
    private readonly CoilMaps _maps;
    private readonly NdArray<float> _data;
    private readonly SensitivityEncoding<float> _measurement;

    public SliceReconstruction(
        NdArray kspace, MriOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        (_options, _progress, _cancellation) = (options, progress, cancellation);
        if (options.Model is not null && IsGeneral)
        {
            throw new InvalidInputException("A trained model takes the place of an analysis operator and a solver.");
        }

        _samples = new(kspace, Acquisition.Of(kspace, options), options, _warnings.Add);
        progress?.Report(new("calibrating", 0, 0));
        _maps = CoilMaps.Of(_samples, options, _warnings.Add, cancellation);
        (_data, _measurement) = (_samples.Values.ConvertTo<float>(), new(Acquisition.Sampling, _maps.Values));
    }

    private Acquisition Acquisition => _samples.Acquisition;

    private bool IsGeneral => _options.Analysis is not null || _options.Solver is not null;

    public MriSlice Run()
    {
        if (_maps.Source is { } region)
        {
            (_parameters["calibrationHeight"], _parameters["calibrationWidth"]) = (region.Height, region.Width);
        }

        _parameters["coils"] = _samples.Coils.Count;
        _parameters["sets"] = _maps.Sets;
        _parameters["noise"] = _maps.Noise * _samples.Scale / Acquisition.NoiseGain;

        (float[] x, RunSummary summary) = IsGeneral ? SolveGenerally() : Shrink(_options.Weight / _samples.Scale);
        NdArray<float> image = SetCombination.Of(x, _maps, _samples);
        summary = summary with { Residual = Residual(x), Notices = _warnings };
        return new(FieldOfView.Crop(image, _options.Size ?? image.Shape), summary) { Parameters = _parameters };
    }

    /// <summary>‖y − Mx‖ in the user's units.</summary>
    private double Residual(float[] x)
    {
        float[] predicted = new float[_data.Values.Length];
        _measurement.Apply(x, predicted);
        return _samples.Scale * Vectors<float>.Distance(predicted, _data.Values);
    }

    private Estimate Shrink(double? weight)
    {
        var demodulation = new Demodulation(_maps.Values, _maps.Blurred);
        var measurement = new SensitivityEncoding<float>(Acquisition.Sampling, demodulation.Maps);

        // Estimated sets are orthogonal, and the user's need not be.
        double curvature = _maps is { AreGiven: true, Sets: > 1 }
            ? measurement.SquaredNormBound()
            : Acquisition.Curvature;
        var solver =
            new ShrinkageSolver(measurement, _data.Values, curvature, Acquisition.IsComplete, _maps.Noise, weight);

        // With no aliasing only noise is left to remove, and the cascade is far better at that than the frame.
        CascadeModel? model = solver.Weight == 0 || IsGeneral ? null
            : (CascadeModel?)_options.Model ?? (Acquisition.IsComplete ? PictureModel.Cascade : null);
        (float[] x, int iterations, bool converged) =
            solver.Solve(IsGeneral ? null : _options.MaxIterations, model, _progress, _cancellation);
        if (!IsGeneral)
        {
            _parameters["weight"] = solver.Weight * _samples.Scale;
            if (!converged)
            {
                _warnings.Add(new(
                    "not-converged", "The image was still changing when the iterations ran out. Allow more of them."));
            }
        }

        return new(demodulation.Undo(x), new(model is null ? "fista" : "fista+cascade", converged, iterations));
    }

    /// <summary>
    /// Hands the problem to one of the general solvers, in the user's units. With no weight, it is to fit the data as
    /// closely as the default image does: that follows the noise, and can be met whatever error the maps have.
    /// </summary>
    private Estimate SolveGenerally()
    {
        Solver solver = _options.Solver
            ?? new AnalysisL1 { Weight = _options.Weight, MaxIterations = _options.MaxIterations };
        double? noise = solver is AnalysisL1 { Weight: not null } or Grampa { Weight: not null }
            ? null
            : Residual(Shrink(weight: null).Images) / Math.Sqrt(_data.Values.Length);
        var measured = new NdArray<float>(_data.Shape, isComplex: true);
        Vectors<float>.Scale(_samples.Scale, _data.Values, measured.Values);

        // One coil that needs no map is the sampling alone, which solvers have faster ways for.
        LinearOperator<float> measurement =
            _samples.Coils.Count == 1 && !_maps.AreGiven ? Acquisition.Sampling : _measurement;
        var problem = new Problem<float>(measurement, AnalysisOfEachSet(), measured) { Noise = noise };
        Recovery<float> result = solver.Solve(problem, _progress, _cancellation);

        _warnings.AddRange(result.Notices);
        foreach ((string name, double value) in result.Parameters)
        {
            _parameters.TryAdd(name, value);
        }

        float[] x = new float[measurement.Domain.Length];
        Vectors<float>.Scale(1 / _samples.Scale, result.Estimate.Values, x);
        return new(x, new(result.Solver, result.Converged, result.Iterations));
    }

    private LinearOperator<float> AnalysisOfEachSet()
    {
        Shape image = Acquisition.Image, all = _measurement.Domain.Shape;
        LinearOperator<float> analysis = _options.Analysis?.Invoke(image) ?? FiniteDifferences.Of<float>(image);
        return _maps.Sets == 1 ? analysis : LinearOperator.Stack<float>(
        [
            .. Enumerable.Range(0, _maps.Sets).Select(set =>
                analysis * new Gather<float>(all, [.. Enumerable.Range(set * image.Count, image.Count)])),
        ]);
    }

    /// <summary>An image for each set of maps, on the samples' scale.</summary>
    private sealed record Estimate(float[] Images, RunSummary Summary);
}
