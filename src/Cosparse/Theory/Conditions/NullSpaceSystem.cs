using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// Solves N·Ωᴴ·W·Ω·Nᵀ·α = N·b for z = Nᵀα, where the rows of N span the null space of M and W is a symmetric map of
/// the coefficients. Every recovery condition is made of such solves.
/// </summary>
internal abstract class NullSpaceSystem
{
    /// <summary>The relative residual up to which a solution may stand in a proof.</summary>
    protected const double Precision = 1e-8;

    /// <summary>Finds z for one b; null if the precision was not reached.</summary>
    public delegate double[]? Solver(double[] target);

    /// <summary>The work of all solves so far.</summary>
    public double Spent { get; protected set; }

    /// <summary>The work that a solve is expected to take.</summary>
    public abstract double SolveCost { get; }

    public static NullSpaceSystem Of(OperatorPair pair) =>
        DenseNullSpaceSystem.Suits(pair) ? new DenseNullSpaceSystem(pair) : new IterativeNullSpaceSystem(pair);

    /// <summary>The solver for one W; null if the system is singular to the working precision.</summary>
    public abstract Solver? Prepare(LinearMap<double> weights);
}
