using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The schedule by which a cascade takes turns with the data, in working units.</summary>
/// <param name="Noise">The noise in the data.</param>
/// <param name="Passes">The number of passes of the cascade.</param>
/// <param name="FirstLevel">The noise level that the first pass is told.</param>
/// <param name="LastLevel">The one that the last is told. Between them it falls geometrically.</param>
/// <remarks>The constants were chosen on Berkeley training crops, scikit-image's samples and drawn shapes.</remarks>
internal sealed record CascadePlan(double Noise, int Passes, double FirstLevel, double LastLevel)
{
    /// <summary>Below this, a float holds no noise to remove.</summary>
    public const double LeastLevel = 1e-6;

    /// <summary>The share of the last pass's change that the next begins with.</summary>
    public double Momentum { get; init; } = 0.4;

    /// <summary>How far a pass goes towards the fit to the data; above 1, past it.</summary>
    public double Relaxation { get; init; } = 1;

    /// <summary>The share of ADMM's dual that a pass keeps. All of it is unstable, and none is slow.</summary>
    public double Memory { get; init; } = 0.5;

    /// <summary>The weight of the last estimate against the data, when both are equally noisy.</summary>
    public double Trust { get; init; } = 0.18;

    /// <summary>The least level that a pass is told, as a multiple of the <see cref="PassedNoise"/>.</summary>
    /// <remarks>A blur gathers that noise in a few frequencies, where it is stronger than on average.</remarks>
    public double Caution { get; init; } = 1;

    public static CascadePlan For(PlaneProblem problem) => problem.Task switch
    {
        PictureTask.Inpaint => Inpainting(problem, Depth(problem.Missing!, problem.Canvas[1])),
        PictureTask.Upscale => Falling(problem, 8, 1, 0.17) with
        {
            Caution = Math.Max(1.4, 0.9 * problem.Factor),
            Memory = 0.7,
        },
        PictureTask.Deblur => Falling(problem, 8, 0.53, 0.104) with { Caution = 1.4 },
        _ when problem.Noise > 0 => Falling(problem, 16, 1.5, 0.17) with { Memory = 0.7 },
        _ => Falling(problem, 28, 2, 0.12) with { Memory = 0.9, Momentum = 0.2 },
    };

    public double LevelAt(int pass) =>
        Passes == 1 ? LastLevel : FirstLevel * Math.Pow(LastLevel / FirstLevel, pass / (Passes - 1.0));

    /// <summary>ρ in ‖Mx − y‖² + ρ‖x − z‖².</summary>
    public double DampingAt(double level) => (Trust * Noise * Noise / (level * level)) + 1e-4;

    /// <summary>The levels in the picture's units.</summary>
    public Dictionary<string, double> Describe(double unit) => new()
    {
        ["firstLevel"] = FirstLevel * unit,
        ["lastLevel"] = LastLevel * unit,
    };

    private static CascadePlan Inpainting(PlaneProblem problem, double depth)
    {
        double last = 0.035 + (0.2 * depth * depth);
        int passes = (int)Math.Clamp(Math.Round(1.4 / (1 - depth)), 7, 16);
        return Falling(problem, passes, 0.12 + (2.6 * last), last) with
        {
            Relaxation = problem.Noise > 0 ? 1 : 1.4,
            Momentum = 0.35,
            Memory = 0.4,
        };
    }

    /// <summary>A plan whose first and last levels are given as shares of the contrast.</summary>
    private static CascadePlan Falling(PlaneProblem problem, int passes, double first, double last)
    {
        double least = Math.Max(double.Hypot(last * problem.Contrast, problem.Noise), LeastLevel);
        return new(problem.Noise, passes, Math.Max(first * problem.Contrast, least), least);
    }

    /// <summary>
    /// The share of the missing pixels' neighbours that are missing too: the share of lost pixels if they are
    /// scattered, and nearly 1 for a wide hole.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static double Depth(bool[] missing, int width)
    {
        long pairs = 0, lost = 0;
        for (int i = 0; i + width < missing.Length; i++)
        {
            int here = missing[i] ? 1 : 0;
            pairs += 2 * here;
            lost += here * ((missing[i + 1] ? 1 : 0) + (missing[i + width] ? 1 : 0));
        }

        return (double)lost / Math.Max(pairs, 1);
    }
}
