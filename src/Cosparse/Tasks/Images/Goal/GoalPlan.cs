using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>The settings of one descent, in working units: the user's, or else what the data call for.</summary>
/// <param name="Penalty">λ·g.</param>
/// <param name="Damping">The penalty's usual curvature at a pixel, for the preconditioner.</param>
/// <param name="LeastMove">The length of a step that no longer changes the picture.</param>
/// <param name="Leniency">How much lost texture may come back: less if the user asks for more smoothing.</param>
/// <remarks>
/// One rule serves every task, by way of the share of the picture that M loses. Its constants were chosen on
/// Berkeley training crops and scikit-image's samples. They suit the minimiser, so nothing depends on stopping early.
/// </remarks>
internal sealed record GoalPlan(PatchPenalty Penalty, double Damping, double LeastMove, double Leniency)
{
    // λ over the noise's variance, for so many atoms at every pixel, when M loses nothing and when it loses all.
    private const double UsualAtoms = 128;
    private const double SeeingStrength = 3.2e-3;
    private const double FillingStrength = 1.7e-3;

    // The knee √ν follows the noise where the picture is seen, and the contrast where it must be guessed.
    private const double KneePerNoise = 0.19;
    private const double KneePerContrast = 0.065;

    // Denoising smooths harder and stops sooner, since a finish follows.
    private const double DenoisingKnee = 0.13;
    private const double DenoisingMovePerKnee = 0.06;
    private const double DenoisingBoost = 1.1;

    private const double LeastNoisePerContrast = 1e-5;
    private const double StiffShare = 0.3;
    private const double LeastMovePerKnee = 0.02;

    // Continuation starts at twice the usual knee and halves it at each stage. Past a 64th, stages change no picture.
    private const double FirstKneeShare = 2;
    private const int MostStages = 8;

    /// <summary>How many smoother penalties lead up to <see cref="Penalty"/>. The usual ν needs none.</summary>
    public int SmootherStages { get; private init; }

    private double FirstKnee { get; init; }

    public static GoalPlan For(PlaneProblem problem, PatchGrid<float> patches, RestoreOptions options)
    {
        double lost = LostShare(problem), atoms = (double)patches.AtomCount / (patches.Stride * patches.Stride);
        double guessed = (problem.Noise > 0 ? Math.Sqrt(lost) : 1) * problem.Contrast;
        double noise = Math.Max(problem.Noise, LeastNoisePerContrast * problem.Contrast);
        (double kneePerNoise, double movePerKnee, double boost) = problem.Task == PictureTask.Denoise
            ? (DenoisingKnee, DenoisingMovePerKnee, DenoisingBoost)
            : (KneePerNoise, LeastMovePerKnee, 1);
        double knee = double.Hypot(kneePerNoise * noise, KneePerContrast * guessed);
        double misfit = double.Hypot(noise, Slack(problem) * guessed);
        double strength = boost * double.Lerp(SeeingStrength, FillingStrength, lost) * UsualAtoms / atoms;
        var usual = new PatchPenalty(strength * misfit * misfit, knee * knee, Exponent: 0);

        PatchPenalty penalty = AsGiven(options, usual, problem.Unit);
        double damping = StiffShare * atoms * 2 * penalty.StiffnessAt(knee);

        // In exact inpainting only the holes move, and the few pixels on edges among them settle last.
        double moving = problem is { Task: PictureTask.Inpaint, Noise: 0 } ? lost / 8 : 1;
        double leastMove = movePerKnee * knee * Math.Sqrt(moving * problem.Start.Length);
        double halvings = Math.Log2(knee / Math.Sqrt(penalty.Smoothing));
        return new(penalty, Math.Max(damping, 1e-6), leastMove, Math.Min(1, usual.Weight / penalty.Weight))
        {
            FirstKnee = FirstKneeShare * knee,
            SmootherStages = halvings > 1 ? (int)Math.Min(Math.Round(halvings) + 1, MostStages) : 0,
        };
    }

    /// <summary>The penalty at a stage of continuation, from 0 up to <see cref="SmootherStages"/>.</summary>
    public PatchPenalty PenaltyAt(int stage) =>
        stage < SmootherStages ? Penalty with { Smoothing = Math.ScaleB(FirstKnee * FirstKnee, -2 * stage) } : Penalty;

    /// <summary>The penalty's settings in the picture's units.</summary>
    public Dictionary<string, double> Describe(double unit) => new()
    {
        ["weight"] = Penalty.Weight * Math.Pow(unit, 2 - Penalty.Exponent),
        ["smoothing"] = Penalty.Smoothing * unit * unit,
    };

    /// <summary>How far noiseless data may be missed, as a share of the contrast, since M is never exact.</summary>
    private static double Slack(PlaneProblem problem) => problem.Task switch
    {
        PictureTask.Upscale => 0.04 / problem.Factor,
        PictureTask.Deblur => 0.005,
        PictureTask.Recover => 0.03,
        _ => 0.015,
    };

    /// <summary>1 − trace(MᵀM)/N, from one probe with random signs, which is exact for a mask.</summary>
    private static double LostShare(PlaneProblem problem)
    {
        if (problem.Task == PictureTask.Denoise)
        {
            return 0;
        }

        using var seen = new Scratch<float>(problem.Data.Length);
        problem.Measurement.Apply(new SeededRandom(0).Signs<float>(problem.Start.Length), seen.Span);
        return Math.Clamp(1 - (Vectors<float>.Dot(seen.Span, seen.Span) / problem.Start.Length), 0, 1);
    }

    /// <summary>
    /// The penalty that the options ask for, within what floats can hold. With no weight given, it pulls as hard as
    /// the usual one on a coefficient a few knees in size.
    /// </summary>
    private static PatchPenalty AsGiven(RestoreOptions options, PatchPenalty usual, double unit)
    {
        double exponent = options.Exponent ?? 0, typical = 2 * Math.Sqrt(usual.Smoothing);
        double smoothing = Math.Clamp(options.Smoothing / unit / unit ?? usual.Smoothing, 1e-20, 1e10);
        var penalty = new PatchPenalty(1, smoothing, exponent);
        double weight = options.Weight * Math.Pow(unit, exponent - 2)
            ?? usual.StiffnessAt(typical) / penalty.StiffnessAt(typical);
        return penalty with { Weight = Math.Min(weight, 1e6) };
    }
}
