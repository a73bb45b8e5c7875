using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// The price of a segmentation: its squared error, and a penalty for each change. At order 0 a piece may buy a slope
/// as well, or a steady drift would come out as a staircase of changes that nobody sees in it.
/// </summary>
internal readonly record struct PieceCost(int Order, double Penalty)
{
    public double SlopePenalty { get; } = Order == 0 ? 0.5 * Penalty : 0;

    /// <summary>The price of a jump in the value or the slope where two pieces could meet smoothly.</summary>
    public double JumpPenalty => 0.3 * Penalty;

    /// <summary>The places of sudden steps, where a change has a penalty of its own.</summary>
    public HashSet<int> Sudden { get; init; } = [];

    public double SuddenPenalty { get; init; }

    public double PenaltyAt(int index) => Sudden.Contains(index) ? SuddenPenalty : Penalty;

    public bool IsNearSudden(int index) => Enumerable.Range(index - 2, 5).Any(Sudden.Contains);

    [MethodImpl(Kernel.Inline)]
    public double Of(in Moments run) =>
        Order > 0 ? run.Misfit(Order) : double.MinNative(run.Y2, run.Misfit(1) + SlopePenalty);

    public int DegreeOf(in Moments run) => Order > 0 ? Order : run.Misfit(1) + SlopePenalty < run.Y2 ? 1 : 0;

    public Piece Fit(in Moments run) => new(run, DegreeOf(run));
}
