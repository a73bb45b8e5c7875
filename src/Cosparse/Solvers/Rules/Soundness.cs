using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Tells whether an <see cref="IterativeSolver"/>'s estimate has blown up, or holds amplified noise.</summary>
internal static class Soundness
{
    // No solver that still works fits the data this many times worse than zero does.
    private const double AbsurdResidual = 10;

    // Amplified noise has this many times the total variation of the damped fit, and M shrinks it this much.
    private const double Rougher = 4, HardlySeen = 0.03;

    // Its mean step from one entry to the next is at least this share of its deviation.
    private const double NoisySteps = 0.3;

    // A fit is not exact if it leaves this share of what the best constant leaves, and so many roundings of y.
    private const double PlainMiss = 0.2, Roundings = 10;

    private static Notice Amplified => new(
        "noise-amplified",
        "The estimate is far rougher than the data can show, as amplified noise is. " +
        "A larger noise level or weight would prevent that.");

    private static Notice NoExactFit => new(
        "noise-too-low",
        "The noise level is zero, but the estimate does not fit the data. They are noisy or contradict the bounds, " +
        "or the measurement operator is too ill-conditioned for the chosen weight.");

    /// <summary>Moves the estimate into the bounds, or puts the first guess in its place if it has blown up.</summary>
    /// <returns>‖y − Mx‖, and why the run ended.</returns>
    public static (double Residual, StopReason Reason) Judge<T>(
        Objective<T> objective, IterativeSolver solver, bool converged, List<Notice> notices)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, DataFidelity<T> fidelity) = (objective.Estimate, objective.Fidelity);
        bool isFinite = Vectors<T>.AreFinite(x);
        objective.Box?.Clamp(x);
        double residual = isFinite ? fidelity.Residual(x) : double.NaN;
        if (residual <= AbsurdResidual * Vectors<T>.Norm(fidelity.Data) || (isFinite && IsForced(objective, residual)))
        {
            // A schedule is that of a task, which knows its problem.
            Notice? doubt = solver.Schedule is null ? Doubt(objective, solver, converged) : null;
            notices.AddRange(doubt is null ? [] : [doubt]);
            return (residual, !converged ? StopReason.IterationLimit
                : doubt == Shortfall.Seen ? StopReason.Stalled
                : StopReason.Converged);
        }

        objective.Scales.FirstGuess.CopyTo(x, 0);
        objective.Box?.Clamp(x);
        notices.Add(BlowUp.Warning("In its place stands a damped least-squares fit."));
        return Vectors<T>.AreFinite(x)
            ? (fidelity.Residual(x), StopReason.Diverged)
            : throw new InvalidInputException(
                "The operators gave NaN or infinity. Check their values, or work in double precision.");
    }

    /// <summary>Whether M plainly has a null space that nothing else settles: any at all, or the constants.</summary>
    public static bool IsAmbiguous<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        WeightedPrior<T>[] active = Array.FindAll(objective.Priors, term => term.Final > 0 || term.Prior.IsDenoiser);
        LinearOperator<T> measurement = objective.Fidelity.Measurement;
        return objective.Box is null
            && ((active is [] && objective.Fidelity.Count < objective.Domain.Length)
                || (Array.TrueForAll(active, term => term.Prior.Analysis is not null) && LosesConstants(measurement)
                    && Array.TrueForAll(active, term => LosesConstants(term.Prior.Analysis!))));

        static bool LosesConstants(LinearOperator<T> source)
        {
            var image = new T[source.Range.Length];
            source.Apply(source.Domain.Ones<T>(), image);
            return Vectors<T>.Norm(image) <= Roundings * Vectors<T>.Epsilon * Math.Sqrt(source.HutchinsonTrace());
        }
    }

    private static Notice? Doubt<T>(Objective<T> objective, IterativeSolver solver, bool converged)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Notice? shortfall = converged ? Shortfall.Find(objective, solver) : null;
        bool isHardlySeen = shortfall != Shortfall.Seen && !objective.Problem.IsWatched && IsHardlySeen(objective);
        return isHardlySeen && IsRough(objective) ? Amplified
            : isHardlySeen && converged && Shortfall.IsBlind(objective, solver) ? Shortfall.Feared(objective)
            : shortfall ?? (converged && MissesExactData(objective) ? NoExactFit : BoundsConflict.Find(objective));
    }

    // Without noise the weights are meant to be too small to matter.
    private static bool MissesExactData<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        DataFidelity<T> fidelity = objective.Fidelity;
        if (fidelity is not { Noise: 0, IsWhite: true }
            || Array.Exists(objective.Priors, term => term.Given is not null || term.Prior.KnowsItsWeight))
        {
            return false;
        }

        double rounding = Vectors<T>.Epsilon * Vectors<T>.Norm(fidelity.Data);
        return fidelity.Residual(objective.Estimate) is var residual && residual > Roundings * rounding
            && residual > PlainMiss * fidelity.Residual(objective.Scales.BestConstant());
    }

    // Bounds or intervals may rightly keep Mx far from y.
    private static bool IsForced<T>(Objective<T> objective, double residual)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var least = new T[objective.Estimate.Length];
        objective.Box?.Clamp(least);
        return residual <= BlowUp.MostMisfit(AbsurdResidual, objective.Fidelity.Residual(least), dataNorm: 0)
            || objective.Fidelity.Misfit(objective.Estimate) <= objective.Fidelity.Misfit(least);
    }

    // Whether most of the estimate lies where M is far weaker than at its strongest.
    private static bool IsHardlySeen<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, T[] guess) = (objective.Estimate, objective.Scales.FirstGuess);
        T[] change = new T[x.Length], seen = new T[objective.Fidelity.Data.Length];
        Vectors<T>.Subtract(x, guess, change);
        objective.Fidelity.Measurement.Apply(change, seen);
        double length = Vectors<T>.Norm(change);
        return length > ProblemScales<T>.VariationOf(guess) / 2
            && Vectors<T>.Norm(seen) < HardlySeen * Math.Sqrt(objective.Fidelity.Lipschitz) * length;
    }

    private static bool IsRough<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        LinearOperator<T> differences = FiniteDifferences.Of<T>(objective.Domain.Shape);
        T[] x = objective.Estimate;
        return VariationOf(x) > Math.Max(
            Rougher * VariationOf(objective.Scales.FirstGuess),
            NoisySteps * ProblemScales<T>.VariationOf(x) * Math.Sqrt(x.Length));

        double VariationOf(T[] signal) => Vectors<T>.SumAbs(
            differences.Apply(new NdArray<T>(objective.Domain.Shape, signal, objective.Domain.IsComplex)).Values);
    }
}
