using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Chooses the parts that restore one plane: the user's, or a model with the solver that suits it.</summary>
internal sealed class PlaneSolver
{
    // How far GOAL may miss noiseless data, as a share of the contrast. They were chosen with the constants of its
    // plan.
    private const double InpaintingSlack = 0.015, UpscalingSlack = 0.04, DeblurringSlack = 0.005;

    private readonly RestoreOptions _options;
    private readonly PictureModel _model;

    // The planes of a picture share the cascade's memory.
    private CascadePrior? _cascade;
    private string? _name;

    public PlaneSolver(RestoreOptions options)
    {
        _options = options;
        _model = options.Model ?? (options.AsksForGoal ? PictureModel.Goal : PictureModel.Cascade);
        if (options.Priors is not null && (options.Model is not null || options.ShapesGoal))
        {
            throw new InvalidInputException(
                "Priors take the place of a model and its settings. Give one or the other.");
        }

        if (_model is CascadeModel && (options.ShapesGoal || (options is { Weight: not null, HasOwnParts: false })))
        {
            throw new InvalidInputException(
                "A cascade has no weight, exponent, smoothing or stride. Give the noise level, or use the goal model.");
        }
    }

    /// <summary>The user's parts. A model that was named counts as their prior.</summary>
    public Parts Parts => new(
        _options.Priors ?? (_options.Model is null && !_options.ShapesGoal ? null : shape => [ModelOn(shape)]),
        _options.Solver,
        _options.Weight,
        _options.MaxIterations)
    {
        Seed = _options.Seed,
    };

    /// <summary>The short name that a report gives, also if a picture of this shape needed no work.</summary>
    public string NameOn(Shape shape) => _name
        ?? (_options.Priors is { } priors ? string.Join('+', priors(shape).Select(prior => prior.Name).Distinct())
        : _model is GoalModel ? GoalModel.KindName
        : CascadeModel.KindName);

    /// <summary>The cascade that removes this noise as it is; null if the prior takes it for white.</summary>
    public CascadeModel? CameraModelFor(PictureNoise noise) =>
        noise.Kind == NoiseKind.None || (_options.HasOwnParts && !_options.IsStabilised)
            || _model is not CascadeModel model ? null
        : model.Kind != CascadeKind.White ? model
        : model != PictureModel.Cascade ? null
        : noise.Picture.Planes == 3 ? PictureModel.ColorCascade
        : noise.IsWhiteOnceStabilised ? null
        : PictureModel.GreyCascade;

    public PlaneResult Restore(PlaneProblem plane) => DivergenceGuard.Restore(plane, RestoreOnce);

    /// <summary>The model as a prior, in the picture's units.</summary>
    public Prior<float> ModelOn(Shape shape) =>
        _model is GoalModel goal ? GoalOn(goal, shape, unit: 1) : Prior.Learned<float>(_model, shape);

    /// <summary>Solves a problem in the picture's units with the user's parts.</summary>
    public Recovery<float> Solve(Problem<float> bare, NdArray? start, RestoreCall call, string stage)
    {
        (Problem<float> problem, Solver solver) = Parts.Pose(bare, ModelOn, start);
        Recovery<float> result = solver.Solve(problem, call.ProgressOf(stage), call.Cancellation);
        _name = Parts.NameOf(problem, result.Solver);
        return result;
    }

    private static PlaneResult ResultOf(Recovery<float> result, Dictionary<string, double> parameters) =>
        new([.. result.Estimate.Values], result.Iterations, result.Converged)
        {
            Parameters = parameters,
            HasDiverged = result.StopReason == StopReason.Diverged,
        };

    private PlaneResult RestoreOnce(PlaneProblem plane) =>
        !_options.HasOwnParts || (_options.IsStabilised && plane.IsStabilised) ? WithModel(plane) : WithOwnParts(plane);

    private PlaneResult WithModel(PlaneProblem plane) =>
        _model is GoalModel goal ? WithGoal(goal, plane) : WithCascade((CascadeModel)_model, plane);

    private PlaneResult WithOwnParts(PlaneProblem plane)
    {
        (Problem<float> bare, NdArray<float> start) = plane.InPictureUnits();
        Recovery<float> result = Solve(bare, start, plane.Call, plane.Stage);
        plane.ToWorkingUnits(result.Estimate.Values);
        return ResultOf(result, new(result.Parameters.Where(each => each.Key != "noise"))) with
        {
            Notices = Parts.NoticesOf(bare, result, isNoiseGiven: _options.Noise is not null),
        };
    }

    private PlaneResult WithCascade(CascadeModel model, PlaneProblem plane)
    {
        // A camera cascade judges the level for itself, which does not suit the falling levels of many passes.
        (Shape canvas, model) = (plane.Canvas, model.Kind == CascadeKind.White ? model : PictureModel.Cascade);
        _cascade = _cascade?.Plane == canvas
            ? _cascade
            : new(model, canvas) { Memory = new(model, canvas) };
        if (plane.Task == PictureTask.Denoise)
        {
            int turns = Math.Min(_options.MaxIterations ?? 1, CascadeDenoiser.Turns);
            double level = Math.Max(plane.Noise, CascadePlans.LeastLevel);
            return new(_cascade.Memory!.Denoise([plane.Data], level, turns, Report, plane.Call.Cancellation)[0], turns);
        }

        PlugAndPlayPlan plan = CascadePlans.For(plane);
        var solver = new Admm { Plan = plan, MaxIterations = _options.MaxIterations, Lipschitz = 1 };
        return ResultOf(
            plane.Solve(solver, _cascade),
            new() { ["firstLevel"] = plan.FirstLevel * plane.Unit, ["lastLevel"] = plan.LastLevel * plane.Unit });

        void Report(int turn, double done) => plane.Call.Progress?.Report(new(plane.Stage, turn, done));
    }

    private PlaneResult WithGoal(GoalModel model, PlaneProblem plane)
    {
        const double MostWeight = 1e6;
        GoalPrior prior = GoalOn(model, plane.Canvas, plane.Unit);
        double weightUnit = Math.Pow(plane.Unit, 2 - prior.Exponent);
        prior = prior with
        {
            Weight = _options.Weight is double weight ? Math.Min(weight / weightUnit, MostWeight) : null,
            Noisy = plane.Task == PictureTask.Denoise ? plane.Data : null,
            FillsHoles = plane.Task == PictureTask.Inpaint,
            Slack = plane.Task switch
            {
                PictureTask.Upscale => UpscalingSlack / plane.Factor,
                PictureTask.Deblur => DeblurringSlack,
                PictureTask.Recover => GoalPrior.UsualSlack,
                _ => InpaintingSlack,
            },
        };
        Recovery<float> result =
            plane.Solve(new Lbfgs { MaxIterations = _options.MaxIterations, Lipschitz = 1 }, prior);
        return ResultOf(result, new()
        {
            ["weight"] = result.Parameters["weight"] * weightUnit,
            ["smoothing"] = result.Parameters["smoothing"] * plane.Unit * plane.Unit,
        });
    }

    // The smoothing stays within what floats can hold.
    private GoalPrior GoalOn(GoalModel model, Shape shape, double unit) => new(model, shape)
    {
        Exponent = _options.Exponent ?? 0,
        Smoothing = _options.Smoothing is double given ? Math.Clamp(given / unit / unit, 1e-20, 1e10) : null,
        Stride = _options.Stride ?? 1,
    };
}
