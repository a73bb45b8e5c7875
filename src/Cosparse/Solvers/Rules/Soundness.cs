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
            if (solver.Schedule is null && !objective.Problem.IsWatched && IsAmplifiedNoise(objective))
            {
                notices.Add(new(
                    "noise-amplified",
                    "The estimate is far rougher than the data can show, as amplified noise is. " +
                    "A larger noise level or weight would prevent that."));
            }

            return (residual, converged ? StopReason.Converged : StopReason.IterationLimit);
        }

        objective.Scales.FirstGuess.CopyTo(x, 0);
        objective.Box?.Clamp(x);
        notices.Add(BlowUp.Warning("In its place stands a damped least-squares fit."));
        return Vectors<T>.AreFinite(x)
            ? (fidelity.Residual(x), StopReason.Diverged)
            : throw new InvalidInputException(
                "The operators gave NaN or infinity. Check their values, or work in double precision.");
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

    private static bool IsAmplifiedNoise<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, T[] guess) = (objective.Estimate, objective.Scales.FirstGuess);
        T[] change = new T[x.Length], seen = new T[objective.Fidelity.Data.Length];
        Vectors<T>.Subtract(x, guess, change);
        objective.Fidelity.Measurement.Apply(change, seen);
        double length = Vectors<T>.Norm(change);
        if (!(length > ProblemScales<T>.VariationOf(guess) / 2
            && Vectors<T>.Norm(seen) < HardlySeen * Math.Sqrt(objective.Fidelity.Lipschitz) * length))
        {
            return false;
        }

        LinearOperator<T> differences = FiniteDifferences.Of<T>(objective.Domain.Shape);
        return VariationOf(x) > Rougher * VariationOf(guess);

        double VariationOf(T[] signal) => Vectors<T>.SumAbs(
            differences.Apply(new NdArray<T>(objective.Domain.Shape, signal, objective.Domain.IsComplex)).Values);
    }
}
