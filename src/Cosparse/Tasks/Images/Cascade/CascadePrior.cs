using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Denoises a plane by one pass of a cascade. For any other task it takes turns with the data, as the proximal step
/// of an ADMM whose noise level falls from pass to pass.
/// </summary>
internal sealed class CascadePrior : IPicturePrior
{
    private static readonly Accuracy PassAccuracy = new(Steps: 4, Reduction: 1e-2);
    private static readonly Accuracy LastAccuracy = new(Steps: 8, Reduction: 1e-2);

    private readonly CascadeModel _model;
    private readonly int? _passes;

    // The planes of a picture share one, with its memory.
    private (Shape Canvas, CascadeDenoiser Denoiser)? _last;

    public CascadePrior(CascadeModel model, RestoreOptions options) =>
        (_model, _passes) = options.HasGoalSettings
            ? throw new InvalidInputException(
                "A cascade has no weight, exponent, smoothing or stride. Give the noise level, or use the goal model.")
            : (model, options.MaxIterations);

    public string Name => CascadeModel.KindName;

    public PlaneResult Restore(PlaneProblem problem)
    {
        if (_last?.Canvas != problem.Canvas)
        {
            _last = (problem.Canvas, new(_model, problem.Canvas[0], problem.Canvas[1]));
        }

        if (problem.Task == PictureTask.Denoise)
        {
            return Denoise(problem, _last.Value.Denoiser, Math.Min(_passes ?? 1, CascadeDenoiser.Turns));
        }

        // The passes have no test of convergence, so only the whole schedule counts as finished.
        var usual = CascadePlan.For(problem);
        CascadePlan plan = usual with { Passes = _passes ?? usual.Passes };
        return Alternate(problem, _last.Value.Denoiser, plan) with { Converged = plan.Passes >= usual.Passes };
    }

    /// <summary>The mean of the first few turns.</summary>
    private static PlaneResult Denoise(PlaneProblem problem, CascadeDenoiser denoiser, int passes)
    {
        float[] mean = new float[problem.Data.Length], next = passes > 1 ? new float[mean.Length] : [];
        for (int pass = 0; pass < passes; pass++)
        {
            denoiser.Denoise(
                problem.Data,
                Math.Max(problem.Noise, CascadePlan.LeastLevel),
                pass == 0 ? mean : next,
                pass,
                done => problem.Call.Progress?.Report(new(problem.Stage, pass, (pass + done) / passes)),
                problem.Call.Cancellation);
            if (pass > 0)
            {
                Vectors<float>.Combine(pass / (pass + 1.0), mean, 1 / (pass + 1.0), next, mean);
            }
        }

        return new(mean, passes);
    }

    private static PlaneResult Alternate(PlaneProblem problem, CascadeDenoiser denoiser, CascadePlan plan)
    {
        var data = new DataStep(problem);
        PassedNoise? passed = problem.Noise > 0 ? new(problem) : null;
        float[] clean = problem.Start, before = [.. clean];
        float[] fitted = new float[clean.Length], dual = new float[clean.Length];
        for (int pass = 0; pass < plan.Passes; pass++)
        {
            problem.Report(pass, plan.Passes);
            double level = plan.LevelAt(pass), damping = plan.DampingAt(level);
            level = Math.Max(level, plan.Caution * (passed?.At(damping, plan.Memory) ?? 0));

            // Go on in the direction of the last pass.
            Vectors<float>.Combine(1 + plan.Momentum, clean, -plan.Momentum, before, before);
            (clean, before) = (before, clean);

            // Fit the data, and overshoot.
            Vectors<float>.Subtract(clean, dual, fitted);
            data.Solve(damping, fitted, PassAccuracy);
            Vectors<float>.AddScaled(1, dual, fitted);
            Vectors<float>.Combine(plan.Relaxation, fitted, 1 - plan.Relaxation, clean, fitted);

            // Denoise, and remember a share of what that removed.
            denoiser.Denoise(fitted, level, clean, pass, cancellation: problem.Call.Cancellation);
            if (problem.Bounds is { } bounds)
            {
                Vectors<float>.Clamp(clean, (float)bounds.Lower, (float)bounds.Upper);
            }

            Vectors<float>.Combine(plan.Memory, fitted, -plan.Memory, clean, dual);
        }

        if (problem.Noise == 0)
        {
            data.Solve(plan.DampingAt(plan.LastLevel), clean, LastAccuracy);
        }

        return new(clean, plan.Passes) { Parameters = plan.Describe(problem.Unit) };
    }
}
