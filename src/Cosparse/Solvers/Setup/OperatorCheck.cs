using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Tests M, Ω and y before a solve, at the cost of a few products.</summary>
internal static class OperatorCheck
{
    // An adjoint that is off by more than this share belongs to another operator. A back-projector that only
    // interpolates otherwise than its projector stays below it.
    private const double WrongAdjoint = 0.2;
    private const int AdjointProbes = 4;

    /// <summary>
    /// Refuses data whose squares would leave the range of numbers, for a solver that does not scale them.
    /// </summary>
    public static void RequireModerate<T>(ReadOnlySpan<T> data)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double largest = Vectors<T>.MaxAbs(data), limit = typeof(T) == typeof(float) ? 1e12 : 1e100;
        if (largest > limit || largest is > 0 and double small && small < 1 / limit)
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"This solver needs the largest measurement within {1 / limit:g1} to {limit:g1}, not {largest:g3}. ") +
                "Use other units.");
        }
    }

    /// <summary>The adjoint test, for any operator that may hold a user's code.</summary>
    /// <returns>A warning if the adjoint is only approximate; otherwise null.</returns>
    /// <exception cref="InvalidInputException">The adjoint is wrong.</exception>
    public static Notice? TestAdjoint<T>(LinearOperator<T> source, string role)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Code that works in single precision inside is exact enough.
        double rounding = typeof(T) == typeof(float) ? 1e-3 : 1e-5;
        double error = source.IsBuiltIn ? 0 : source.AdjointError();
        if (error <= rounding / 100)
        {
            return null;
        }

        // One draw gives the error times a normal number, which may be small.
        error = Math.Sqrt(Enumerable.Range(0, AdjointProbes).Average(seed => Math.Pow(source.AdjointError(seed), 2)));
        string finding = FormattableString.Invariant(
            $"The {role} operator fails the adjoint test: ⟨Ax, y⟩ and ⟨x, Aᴴy⟩ differ by {error:G2} of their size.");
        finding += $" The fault is in the operator {source.UsersName}.";
        return error <= rounding ? null
            : error <= WrongAdjoint ? new("wrong-adjoint", $"{finding} The estimate may be wrong.")
            : throw new InvalidInputException(double.IsFinite(error)
                ? $"{finding} The adjoint must be the conjugate transpose, and both must overwrite their whole result."
                : $"The adjoint of the {role} operator gave NaN or infinity.");
    }
}
