namespace Cosparse.Priors;

/// <summary>GOAL's settings for one run, where M has the norm 1: the user's, or else what the data call for.</summary>
/// <param name="Penalty">λ·g.</param>
/// <param name="Stiffness">The usual curvature of g at a pixel.</param>
/// <param name="LeastMove">The length of a step that no longer changes the picture.</param>
/// <param name="Leniency">How much lost texture may come back: less if the user asks for more smoothing.</param>
/// <remarks>
/// One rule serves every task, by way of the share of the picture that M loses. Its constants were chosen on
/// Berkeley training crops and scikit-image's samples. They suit the minimiser, so nothing depends on stopping early.
/// </remarks>
internal sealed record GoalPlan(PatchPenalty Penalty, double Stiffness, double LeastMove, double Leniency)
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

    public static GoalPlan For(GoalPrior prior, Scales scales)
    {
        bool isDenoising = prior.Noisy is not null;
        double lost = isDenoising ? 0 : scales.LostShare;
        double atoms = (double)prior.Model.AtomCount / (prior.Stride * prior.Stride);
        double guessed = (scales.Noise > 0 ? Math.Sqrt(lost) : 1) * scales.Contrast;
        double noise = Math.Max(scales.Noise, LeastNoisePerContrast * scales.Contrast);
        (double kneePerNoise, double movePerKnee, double boost) = isDenoising
            ? (DenoisingKnee, DenoisingMovePerKnee, DenoisingBoost)
            : (KneePerNoise, LeastMovePerKnee, 1);
        double knee = double.Hypot(kneePerNoise * noise, KneePerContrast * guessed);
        double misfit = double.Hypot(noise, prior.Slack * guessed);
        double strength = boost * double.Lerp(SeeingStrength, FillingStrength, lost) * UsualAtoms / atoms;
        var usual = new PatchPenalty(strength * misfit * misfit, knee * knee, Exponent: 0);

        // With no weight given, another penalty pulls as hard as the usual one on a coefficient a few knees in size.
        var shape = new PatchPenalty(1, prior.Smoothing ?? usual.Smoothing, prior.Exponent);
        PatchPenalty penalty =
            shape with { Weight = prior.Weight ?? usual.StiffnessAt(2 * knee) / shape.StiffnessAt(2 * knee) };
        double stiffness = StiffShare * atoms * 2 * shape.StiffnessAt(knee);

        // In exact inpainting only the holes move, and the few pixels on edges among them settle last.
        double moving = prior.FillsHoles && scales.Noise == 0 ? lost / 8 : 1;
        double leastMove = movePerKnee * knee * Math.Sqrt(moving * prior.Domain.Count);
        double halvings = Math.Log2(knee / Math.Sqrt(penalty.Smoothing));
        return new(penalty, stiffness, leastMove, Math.Min(1, usual.Weight / penalty.Weight))
        {
            FirstKnee = FirstKneeShare * knee,
            SmootherStages = halvings > 1 ? (int)Math.Min(Math.Round(halvings) + 1, MostStages) : 0,
        };
    }

    /// <summary>The penalty at a stage of continuation, from 0 up to <see cref="SmootherStages"/>.</summary>
    public PatchPenalty PenaltyAt(int stage) =>
        stage < SmootherStages ? Penalty with { Smoothing = Math.ScaleB(FirstKnee * FirstKnee, -2 * stage) } : Penalty;
}
