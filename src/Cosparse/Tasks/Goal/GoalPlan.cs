using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>The settings of one descent, in working units: the user's, and for the rest the task's own.</summary>
internal sealed record GoalPlan(PatchPenalty Penalty, int Iterations, double FirstStep, double LeastMove)
{
    public static GoalPlan For(PlaneProblem problem, PatchGrid<float> patches, RestoreOptions options)
    {
        (double strength, double knee, double grain, int iterations) = problem.Task switch
        {
            PictureTask.Denoise => (0.005, 0.04, 0, 15),
            PictureTask.Deblur => (0.003, 0.04, 0.01, 40),
            _ => (0.003, 0.1, 0.03, 50),
        };
        double variance = Math.Pow(problem.Noise, 2) + Math.Pow(Math.Max(grain, 1e-4) * problem.Contrast, 2);
        double density = patches.AtomCount / 128.0 / (patches.Stride * patches.Stride);
        double exponent = options.Exponent ?? 0, unit = problem.Unit;
        var usual = new PatchPenalty(strength * variance / density, Math.Pow(knee * problem.Contrast, 2), 0);
        double smoothing = Math.Clamp(options.Smoothing / unit / unit ?? usual.Smoothing, 1e-24, 1e12);

        // Another penalty is weighted to pull as hard as the usual one on a coefficient of typical size.
        double typical = Math.Sqrt(usual.Smoothing + variance);
        var penalty = new PatchPenalty(1, smoothing, exponent);
        penalty = penalty with
        {
            Weight = Math.Min(
                options.Weight * Math.Pow(unit, exponent - 2)
                    ?? usual.StiffnessAt(typical) / penalty.StiffnessAt(typical),
                1e6),
        };
        double firstStep = 1 / (1 + (128 * density * penalty.StiffnessAt(typical)));
        return new(penalty, options.Iterations ?? iterations, firstStep, 0);
    }

    /// <summary>The penalty's settings in the picture's units.</summary>
    public Dictionary<string, double> Describe(double unit) => new()
    {
        ["weight"] = Penalty.Weight * Math.Pow(unit, 2 - Penalty.Exponent),
        ["smoothing"] = Penalty.Smoothing * unit * unit,
    };
}
