using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Shows that a run has come to rest short of the minimum, by finding a distant x whose objective is clearly lower.
/// Short moves alone prove little where M is ill-conditioned, but conjugate gradients on the data cross such ground.
/// </summary>
internal static class Shortfall
{
    // A rival must lower the objective by this share, and lie this share of x's variation away, or so many tolerances.
    private const double ClearFall = 0.05, ClearMove = 0.01, ClearTolerances = 100;

    // Keeps rounding out of M's null space, as a share of ‖M‖².
    private const double Damping = 1e-12;

    // Small problems can afford more steps of the search.
    private const int LeastSteps = 10, MostSteps = 200, StepsTimesLength = 20_000;

    // Curvatures below these shares of ‖M‖² move x too slowly to be seen: beside a few strong directions, and at all.
    private const double Weak = 1e-3, Flat = 2e-5;

    /// <summary>The warning that a lower objective was found.</summary>
    public static Notice Seen => new(
        "not-converged",
        "Not converged: the estimate came to rest short of the minimum. If the measurement operator is " +
        "ill-conditioned, use the primal-dual solver, in double precision.");

    /// <summary>The warning that none was, but the solver's rest proves nothing.</summary>
    private static Notice Weakness => new(
        "ill-conditioned",
        "The measurement operator is so ill-conditioned that this solver may have come to rest far from the " +
        "minimum. The primal-dual solver is not misled by that.");

    /// <summary>The same where the priors alone decide a part of x.</summary>
    private static Notice Faint => new(
        "ill-conditioned",
        "The weight is so small that this solver may have come to rest far from the minimum, in what the " +
        "measurements leave open. The primal-dual solver is not misled by that.");

    /// <summary>The warning for a rest that proves nothing, with its likelier cause.</summary>
    public static Notice Feared<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        objective.Fidelity.Count < objective.Domain.Length ? Faint : Weakness;

    /// <summary>Whether the solver's steps are short wherever M is weak, however far it has yet to go.</summary>
    public static bool IsBlind<T>(Objective<T> objective, IterativeSolver solver, double share = Weak)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        !solver.SolvesNormalEquations && objective.Fidelity.Measurement.Gram is not { IsExact: true }
        && objective.Stiffness() < share * objective.Fidelity.Lipschitz;

    /// <returns>A warning, or null.</returns>
    public static Notice? Find<T>(Objective<T> objective, IterativeSolver solver)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, DataFidelity<T> fidelity) = (objective.Estimate, objective.Fidelity);
        if (Array.Exists(objective.Priors, term => term.Prior.KnowsItsWeight)
            || objective.Stiffness() > Weak * fidelity.Lipschitz)
        {
            return null;
        }

        T[] fit = [.. x], rival = new T[x.Length], gradient = new T[x.Length], seen = new T[fidelity.Data.Length];
        var search = new Accuracy(Math.Clamp(StepsTimesLength / x.Length, LeastSteps, MostSteps), Reduction: 1e-6);
        new DataStep<T>(fidelity, objective.Scales.Cancellation)
            .Fit(fidelity.Data, Damping * fidelity.Lipschitz, fit, search);
        double least = Math.Max(ClearMove, ClearTolerances * solver.Tolerance ?? 0) * ProblemScales<T>.VariationOf(x);
        double own = Array.TrueForAll(objective.Priors, term => term.Prior.HasGradient) ? ValueAt(x) : double.NaN;
        if (!double.IsNaN(own) && (IsRival(1) || IsRival(0.25)))
        {
            return Seen;
        }

        Vectors<T>.Subtract(fit, x, rival);
        fidelity.Measurement.Apply(rival, seen);
        double way = Vectors<T>.Norm(rival), gain = Vectors<T>.Dot(seen, seen) / (way * way * fidelity.Lipschitz);
        return way > least && gain < Flat && IsBlind(objective, solver, Flat) ? Feared(objective)
            : !solver.SolvesNormalEquations && fidelity.Count < x.Length
                && objective.Stiffness() / fidelity.Lipschitz is > 0 and < Flat ? Faint
            : null;

        bool IsRival(double share)
        {
            Vectors<T>.Combine(1 - share, x, share, fit, rival);
            objective.Box?.Clamp(rival);
            return Vectors<T>.Distance(rival, x) > least && ValueAt(rival) < own - (ClearFall * Math.Abs(own));
        }

        double ValueAt(T[] at) =>
            fidelity.Evaluate(at, gradient) + objective.AddPriorGradients(at, gradient, smoothsAll: true);
    }
}
