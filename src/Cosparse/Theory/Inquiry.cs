using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// What one question may draw on: random numbers, and an amount of work. Work is counted from sizes and never timed,
/// so that an answer does not depend on the machine.
/// </summary>
internal sealed class Inquiry(int seed, CancellationToken cancellation)
{
    /// <summary>The multiplications that one search or iteration may take: about a second's worth.</summary>
    public const double Work = 4e9;

    /// <summary>A vector counts as dependent on others when this share of its length is left.</summary>
    public const double RankTolerance = 1e-10;

    // Factorisations run at a higher rate than the iterations do.
    private const double FactorWork = 5 * Work;
    private const double MostEntries = 1 << 24;

    // What a call costs however small its arrays are, and what a fast transform costs for each entry.
    private const double CallCost = 2000;
    private const double EntryCost = 16;

    public SeededRandom Random { get; } = new(seed);

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether a matrix of this size may be stored and factored.</summary>
    public static bool CanFactor(double rows, double columns) =>
        rows * columns <= MostEntries && rows * columns * Math.Min(rows, columns) <= FactorWork;

    /// <summary>Whether these many real rows of an operator may be written out and factored.</summary>
    public static bool CanFactor(LinearOperator<double> source, int rows) =>
        CanFactor(rows, source.Domain.Length)
        && (source.IsDense || source.Domain.Length * CostOf(source) <= Work);

    /// <summary>The work of one product with an operator.</summary>
    public static double CostOf(LinearOperator<double> source) => CallCost + (source.IsDense
        ? (double)source.Range.Length * source.Domain.Length
        : EntryCost * ((double)source.Range.Length + source.Domain.Length));

    /// <summary>The work of writing out and factoring a matrix.</summary>
    public static double CostOf(double rows, double columns) =>
        (16 * CallCost) + (rows * columns * ((4 * EntryCost) + Math.Min(rows, columns)));

    /// <summary>How many steps of this cost the work allows, within limits.</summary>
    public static int Affordable(double cost, int least, int most) => (int)Math.Clamp(Work / cost, least, most);

    public double[] Gaussian(int length) => Random.Gaussian<double>(length);

    /// <summary>Some of the numbers below <paramref name="total"/>, at random, in increasing order.</summary>
    public int[] Choose(int total, int count)
    {
        int[] chosen = Random.Permutation(total)[..count];
        Array.Sort(chosen);
        return chosen;
    }
}
