using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>The limits and the continuation for a problem of which nothing more is known.</summary>
internal static class UsualSchedules
{
    // A 256×256 picture gets these. Smaller problems can afford more digits.
    private const int PictureLength = 65_536, PictureIterations = 600, MostIterations = 30_000;
    private const double PictureTolerance = 2e-4;

    // Moves can be short for an iteration or two, as momentum turns round.
    private const int CalmIterations = 3;

    // Continuation starts at the strength for noise of this share of the contrast, whose level falls by this factor.
    private const double FirstLevel = 0.3, Fall = 0.92;

    // A denoiser is no proximal map, so x never comes to rest. It gets these many iterations at its final level.
    private const int DenoiserIterations = 20;

    public static Schedule For<T>(IterativeSolver solver, Objective<T> objective, bool isCold)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double size = Math.Min(1, (double)objective.Domain.Length / PictureLength), firstBoost = double.MaxValue;
        int settled = 0;
        foreach (WeightedPrior<T> term in objective.Priors)
        {
            settled = Math.Max(settled, term.Prior.SettlesAt);
            firstBoost = Math.Min(
                firstBoost, term.Final > 0 ? term.StrengthFor(FirstLevel * objective.Scales.Contrast) / term.Final : 1);
        }

        double least = typeof(T) == typeof(float) ? 2e-5 : 1e-6;
        var schedule = new Schedule(
            solver.MaxIterations ?? (int)Math.Min(PictureIterations / size, MostIterations),
            solver.Tolerance ?? Math.Max(PictureTolerance * size, least))
        {
            MinIterations = settled + 1,
            CalmIterations = CalmIterations,
            Roundings = 2,
            Horizon = solver.Tolerance is null ? PictureIterations : int.MaxValue,
        };

        // Where y is x itself with noise, there are no artefacts to remove.
        bool isDirect = objective.Fidelity is { Measurement.IsIdentity: true, Present.IsEmpty: true, IsWhite: true };
        if (isCold && !isDirect && objective.Priors.Length > 0)
        {
            schedule = schedule.Falling(firstBoost, objective.HasDenoiser ? Fall * Fall : Fall);
        }

        return !objective.HasDenoiser || solver.Tolerance is not null ? schedule : schedule with
        {
            MinIterations = solver.MaxIterations ?? (schedule.MinIterations + (isDirect ? 0 : DenoiserIterations)),
            Tolerance = double.PositiveInfinity,
            CalmIterations = 1,
        };
    }
}
