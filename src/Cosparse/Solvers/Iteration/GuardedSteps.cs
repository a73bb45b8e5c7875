using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>The steps of a user's solver, whose failures are told under its name.</summary>
internal static class GuardedSteps
{
    // A move of this share of x is no rounding.
    private const double PlainMove = 1e-3;

    public static IEnumerable<double> Of<T>(IterativeSolver solver, Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var part = new UsersPart($"The solver '{solver.Name}'");
        T[] x = objective.Estimate, before = [.. x];
        using IEnumerator<double> steps = Guarded(() => solver.Iterate(objective, x).GetEnumerator());
        (bool hasMoved, int claimed) = (false, 0);
        for (bool goesOn = true; goesOn; x.CopyTo(before, 0))
        {
            goesOn = Guarded(steps.MoveNext);
            double move = goesOn ? steps.Current : 0, seen = Vectors<T>.Distance(x, before);
            if (!(move >= 0 && Vectors<T>.AreFinite(x)) && UsersPart.IsFair<T>(before))
            {
                throw part.Failed("gave NaN or infinity in x, or a move that is NaN or below zero");
            }

            // A method with a dual may move only that at first.
            (hasMoved, claimed) = (hasMoved || seen != 0, claimed + (move > PlainMove * Vectors<T>.Norm(x) ? 1 : 0));
            if (!hasMoved && claimed > 2)
            {
                throw part.Failed("reports moves, but did not write its estimate into x");
            }

            if (goesOn)
            {
                yield return Math.Max(move, seen);
            }
        }

        // The objective's own parts have named themselves.
        TResult Guarded<TResult>(Func<TResult> call)
        {
            try
            {
                return call();
            }
            catch (Exception error) when (error is not InvalidInputException && UsersPart.IsFault(error))
            {
                throw part.Threw(error);
            }
        }
    }
}
