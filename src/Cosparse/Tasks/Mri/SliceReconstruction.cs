using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>One slice, from its samples to its image, by the default parts or by the user's.</summary>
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
    private readonly int[] _outliers = [];

    public SliceReconstruction(
        NdArray kspace, MriOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        (_options, _progress, _cancellation) = (options, progress, cancellation);
        if (options.Priors is not null ? (options.Model ?? (object?)options.Analysis) is not null
            : options is { Model: not null, Analysis: not null })
        {
            throw new InvalidInputException("Give one of a trained model, an analysis operator, and a list of priors.");
        }

        _samples = new(kspace, Acquisition.Of(kspace, options), options, _warnings.Add);
        progress?.Report(new("calibrating", 0, 0));
        _maps = CoilMaps.Of(_samples, options, _warnings.Add, cancellation);
        (_data, _measurement) = (_samples.Values.ConvertTo<float>(), new(Acquisition.Sampling, _maps.Values));
        if (options.Loss == Loss.Robust)
        {
            _outliers = Outliers.Find(
                new Problem<float>(_measurement, _data), options.Solver?.Seed ?? options.Seed, progress, cancellation);
            Array.ForEach(_outliers, sample => _data.Real[sample] = _data.Imaginary[sample] = 0);
            _parameters["outliers"] = _outliers.Length;
            _warnings.AddRange(RobustRun.NoticeOf(_outliers.Length, _data.Shape.Count) is { } many ? [many] : []);
        }
    }

    private Acquisition Acquisition => _samples.Acquisition;

    /// <summary>Whether one of the solvers on one Ω is to solve, on the maps as they are.</summary>
    private bool IsGeneral => _options is { Priors: null, Model: null, Solver: not IterativeSolver }
        && (_options.Analysis is not null || _options.Solver is not null);

    private bool HasOwnParts =>
        _options is not { Priors: null, Model: null or CascadeModel, Analysis: null, Solver: null or AutomaticSolver };

    private Demodulation Demodulation => field ??= new(_maps.Values, _maps.Blurred);

    private Parts Parts => new(PriorsOf, _options.Solver, _options.Weight, _options.MaxIterations)
    {
        Seed = _options.Seed,
        Suited = problem => problem.Priors is [{ IsSmooth: true }] ? new Lbfgs() : new ProximalGradient(),
    };

    private Func<Shape, IReadOnlyList<Prior<float>>>? PriorsOf =>
        _options is { Priors: null, Model: null, Analysis: null } ? null : all =>
        [
            .. (_options.Priors?.Invoke(Acquisition.Image)
                ?? [_options.Model is { } model
                    ? Prior.Learned<float>(model, Acquisition.Image)
                    : Prior.L1(_options.Analysis!(Acquisition.Image))])
                .Select(prior => all.Rank == 2 ? prior : Prior.Along(all, [1, 2], _ => prior)),
        ];

    public MriSlice Run()
    {
        if (_maps.Source is { } region)
        {
            (_parameters["calibrationHeight"], _parameters["calibrationWidth"]) = (region.Height, region.Width);
        }

        _parameters["coils"] = _samples.Coils.Count;
        _parameters["sets"] = _maps.Sets;
        _parameters["noise"] = _maps.Noise * _samples.Scale / Acquisition.NoiseGain;

        (float[] x, RunSummary summary) =
            IsGeneral ? SolveGenerally() : HasOwnParts ? SolveWithOwnParts() : Shrink(_options.Weight / _samples.Scale);
        return new(ToPicture(x), summary with { Notices = _warnings }) { Parameters = _parameters };
    }

    public PosedTask Pose()
    {
        (Problem<float> problem, Solver solver) = PoseInUsersUnits();
        return new(problem, solver, x => ToPicture(FromUsersUnits(x)));
    }

    private NdArray<float> ToPicture(float[] x)
    {
        NdArray<float> image = SetCombination.Of(x, _maps, _samples);
        return FieldOfView.Crop(image, _options.Size ?? image.Shape);
    }

    /// <summary>
    /// The problem in the demodulated images, with Mᴴy for a start, on a multiple of the samples' scale.
    /// </summary>
    private Problem<float> Demodulated(double scale)
    {
        var measurement = new SensitivityEncoding<float>(Acquisition.Sampling, Demodulation.Maps);
        NdArray<float> data = Scaled(scale), start = new(measurement.Domain.Shape, isComplex: true);
        measurement.ApplyAdjoint(data.Values, start.Values);
        return new Problem<float>(measurement, data) { Noise = scale * _maps.Noise, Start = start }.Without(_outliers);
    }

    private NdArray<float> Scaled(double scale)
    {
        NdArray<float> data = scale == 1 ? _data : new(_data.Shape, isComplex: true);
        Vectors<float>.Scale(scale, _data.Values, data.Values);
        return data;
    }

    // Estimated sets are orthogonal, and the user's need not be.
    private double LipschitzOf(Problem<float> problem) =>
        _maps is { AreGiven: true, Sets: > 1 } ? problem.Measurement.SquaredNormBound() : Acquisition.Lipschitz;

    private Estimate Shrink(double? weight)
    {
        Problem<float> problem = Demodulated(scale: 1);
        var parts = new MriDefault(problem, LipschitzOf(problem), Acquisition.IsComplete, weight);

        // With no aliasing only noise is left to remove, and the cascade is far better at that than the frame.
        CascadeModel? model = parts.Weight == 0 || IsGeneral
            ? null
            : (CascadeModel?)_options.Model ?? (Acquisition.IsComplete ? PictureModel.Cascade : null);
        (Recovery<float> result, int iterations, bool converged) =
            parts.Solve(IsGeneral ? null : _options.MaxIterations, model, _progress, _cancellation);
        if (!IsGeneral)
        {
            _parameters["weight"] = parts.Weight * _samples.Scale;
            if (!converged)
            {
                _warnings.Add(new(
                    "not-converged", "The image was still changing when the iterations ran out. Allow more of them."));
            }
        }

        return new(
            Demodulation.Undo(result.Estimate.Values),
            new(model is null ? "fista" : "fista+cascade", converged, iterations, _samples.Scale * result.Residual));
    }

    private (Problem<float> Problem, Solver Solver) PoseInUsersUnits()
    {
        Problem<float> bare = Demodulated(_samples.Scale);
        (Problem<float> problem, Solver solver) =
            Parts.Pose(bare with { Start = null }, MriDefault.PriorOn, bare.Start);
        return (problem, solver);
    }

    private float[] FromUsersUnits(Span<float> demodulated)
    {
        Vectors<float>.Scale(1 / _samples.Scale, demodulated, demodulated);
        return Demodulation.Undo(demodulated);
    }

    private Estimate SolveWithOwnParts()
    {
        (Problem<float> problem, Solver solver) = PoseInUsersUnits();
        Recovery<float> result = solver.Solve(problem, _progress, _cancellation);
        return new(FromUsersUnits(result.Estimate.Values), Noted(result, Parts.NameOf(problem, result.Solver)));
    }

    private RunSummary Noted(Recovery<float> result, string name)
    {
        _warnings.AddRange(result.Notices.Where(notice => notice.Code != "missing-data"));
        foreach ((string key, double value) in result.Parameters)
        {
            _parameters.TryAdd(key, value);
        }

        return new(name, result.Converged, result.Iterations, result.Residual);
    }

    /// <summary>
    /// Hands the problem to one of the general solvers, in the user's units. With no weight, it is to fit the data as
    /// closely as the default image does: that follows the noise, and can be met whatever error the maps have.
    /// </summary>
    private Estimate SolveGenerally()
    {
        Solver solver = _options.Solver ?? new AnalysisL1
        {
            Weight = _options.Weight,
            MaxIterations = _options.MaxIterations,
            Seed = _options.Seed,
        };
        double? noise = solver is AnalysisL1 { Weight: not null } or Grampa { Weight: not null }
            ? null
            : Shrink(weight: null).Summary.Residual / Math.Sqrt(_data.Values.Length);

        // One coil that needs no map is the sampling alone, which solvers have faster ways for.
        LinearOperator<float> measurement =
            _samples.Coils.Count == 1 && !_maps.AreGiven ? Acquisition.Sampling : _measurement;
        var problem = new Problem<float>(measurement, AnalysisOfEachSet(), Scaled(_samples.Scale)) { Noise = noise };
        Recovery<float> result = solver.Solve(problem.Without(_outliers), _progress, _cancellation);
        float[] x = new float[measurement.Domain.Length];
        Vectors<float>.Scale(1 / _samples.Scale, result.Estimate.Values, x);
        return new(x, Noted(result, result.Solver));
    }

    private LinearOperator<float> AnalysisOfEachSet()
    {
        Shape image = Acquisition.Image, all = _measurement.Domain.Shape;
        LinearOperator<float> analysis = _options.Analysis?.Invoke(image) ?? FiniteDifferences.Of<float>(image);
        return _maps.Sets == 1 ? analysis : analysis.Along(all, [1, 2]);
    }

    /// <summary>An image for each set of maps, on the samples' scale.</summary>
    private sealed record Estimate(float[] Images, RunSummary Summary);
}
