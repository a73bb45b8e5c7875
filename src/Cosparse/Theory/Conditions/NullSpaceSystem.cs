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

    /// <summary>Finds z for one b. Returns whether z is precise, which a rough solve need not be.</summary>
    public delegate bool Solver(double[] target, bool isRough, out double[] solution);

    /// <summary>The work of all solves so far.</summary>
    public double Spent { get; protected set; }

    /// <summary>The work that a precise solve is expected to take.</summary>
    public abstract double SolveCost { get; }

    /// <summary>Whether a precise solve costs no more than a rough one.</summary>
    public virtual bool IsDirect => false;

    public static NullSpaceSystem Of(OperatorPair pair) =>
        DenseNullSpaceSystem.Suits(pair) ? new DenseNullSpaceSystem(pair) : new IterativeNullSpaceSystem(pair);

    /// <summary>The solver for one W; null if the system is singular to the working precision.</summary>
    public abstract Solver? Prepare(LinearMap<double> weights);
}
