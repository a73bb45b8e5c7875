namespace Cosparse.Solvers;

/// <summary>The schedule of plug-and-play <see cref="Admm"/>, where M has the norm 1.</summary>
/// <param name="Noise">The noise in the data.</param>
/// <param name="Passes">The number of passes of the denoiser.</param>
/// <param name="FirstLevel">The noise level that the first pass is told.</param>
/// <param name="LastLevel">The one that the last is told. Between them it falls geometrically.</param>
/// <remarks>The constants were chosen on Berkeley training crops, scikit-image's samples and drawn shapes.</remarks>
internal sealed record PlugAndPlayPlan(double Noise, int Passes, double FirstLevel, double LastLevel)
{
    /// <summary>The <see cref="Caution"/> for a blur, which gathers the noise in a few frequencies.</summary>
    public const double BlurCaution = 1.4;

    private const double LeastDamping = 1e-4;

    /// <summary>The share of the last pass's change that the next begins with.</summary>
    public double Momentum { get; init; } = 0.4;

    /// <summary>How far a pass goes towards the fit to the data; above 1, past it.</summary>
    public double Relaxation { get; init; } = 1;

    /// <summary>The share of ADMM's dual that a pass keeps. All of it is unstable, and none is slow.</summary>
    public double Memory { get; init; } = 0.5;

    /// <summary>The weight of the last estimate against the data, when both are equally noisy.</summary>
    public double Trust { get; init; } = 0.18;

    /// <summary>The least level that a pass is told, as a multiple of the <see cref="PassedNoise{T}"/>.</summary>
    public double Caution { get; init; } = 1;

    /// <summary>The plan for an M of which nothing more is known.</summary>
    public static PlugAndPlayPlan Usual(double noise, double contrast) => noise > 0
        ? Falling(noise, contrast, passes: 16, firstShare: 1, lastShare: 0.05) with
        {
            Memory = 0.8,
            Caution = BlurCaution,
        }
        : Falling(noise, contrast, passes: 28, firstShare: 2, lastShare: 0.12) with { Memory = 0.9, Momentum = 0.2 };

    /// <summary>A plan whose first and last levels are given as shares of the contrast.</summary>
    public static PlugAndPlayPlan Falling(
        double noise, double contrast, int passes, double firstShare, double lastShare)
    {
        double least = double.Hypot(lastShare * contrast, noise);
        return new(noise, passes, Math.Max(firstShare * contrast, least), least);
    }

    public double LevelAt(int pass) => pass >= Passes - 1
        ? LastLevel
        : FirstLevel * Math.Pow(LastLevel / FirstLevel, pass / (Passes - 1.0));

    /// <summary>ρ in ‖Mx − y‖² + ρ‖x − z‖².</summary>
    public double DampingAt(double level) => (Trust * Noise * Noise / (level * level)) + LeastDamping;
}
