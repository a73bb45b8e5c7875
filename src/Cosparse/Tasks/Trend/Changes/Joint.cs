using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Where a piece begins, and how it meets the one before.</summary>
/// <param name="Index">The first point of the new piece.</param>
/// <param name="Ties">0 for a jump, 1 if the values meet at that point, 2 if the slopes do too.</param>
internal readonly record struct Change(int Index, int Ties)
{
    /// <summary>Whether this is a step that fits only a little better than a steady drift.</summary>
    public bool MayBeDrift { get; init; }
}

/// <summary>Settles the place and the kind of the change between two pieces.</summary>
/// <remarks>Lines that are free to jump say little of where a bend is. Lines that must meet say much more.</remarks>
internal sealed class Joint(Points points, PieceCost cost, int shortest)
{
    /// <summary>The places that are tried at once, before the search closes in on the best.</summary>
    private const int Grid = 48;

    /// <summary>The points near a change are one in this many of the shorter piece.</summary>
    private const int Nearness = 16;

    /// <summary>The share of a true jump that their residuals may undo.</summary>
    private const double MostUndone = 0.7;

    private readonly Moments[] _steps = new Moments[Grid + 1], _rights = new Moments[Grid + 2];

    /// <summary>The best change between two others. The search starts from a given index.</summary>
    public Change Settle(int start, int index, int end)
    {
        Change change = Search(start, index, end, mayJump: true);
        return change.Ties > 0 || ShowsJump(start, change.Index, end)
            ? change : Search(start, index, end, mayJump: false);
    }

    /// <summary>
    /// Whether the points near a change bear out its jump. Two lines fit a smooth curve best if they do not meet, and
    /// then the residuals on either side undo the gap.
    /// </summary>
    private bool ShowsJump(int start, int index, int end)
    {
        Piece left = cost.Fit(Moments.Of(points, start, index)), right = cost.Fit(Moments.Of(points, index, end));
        int shorter = Math.Min(index - start, end - index), reach = Math.Max(shorter / Nearness, shorter < 16 ? 1 : 3);
        double Residual(Piece piece, int from) =>
            Enumerable.Range(from, reach).Average(at => points.Values[at] - piece.At(points.Times[at]));

        double jump = right.At(points.Times[index]) - left.At(points.Times[index]);
        return left.Degree + right.Degree == 0
            || (Residual(left, index - reach) - Residual(right, index)) / jump < MostUndone;
    }

    [MethodImpl(Kernel.Hot)]
    private Change Search(int start, int index, int end, bool mayJump)
    {
        (int ties, double least) =
            Price(Moments.Of(points, start, index), Moments.Of(points, index, end), index, mayJump);
        for (int low = start + shortest, high = end - shortest, step = 0; step != 1 && low < high;)
        {
            step = (high - low + Grid - 1) / Grid;
            int steps = (high - low) / step;
            _rights[steps] = Moments.Of(points, low + (steps * step), end);
            for (int i = steps - 1; i >= 0; i--)
            {
                _steps[i] = Moments.Of(points, low + (i * step), low + ((i + 1) * step));
                _rights[i] = _steps[i] + _rights[i + 1];
            }

            Moments left = Moments.Of(points, start, low);
            for (int i = 0; i <= steps; left += _steps[i++])
            {
                (int itsTies, double price) = Price(left, _rights[i], low + (i * step), mayJump);
                (index, ties, least) = price < least ? (low + (i * step), itsTies, price) : (index, ties, least);
            }

            (low, high) = (Math.Max(low, index - step), Math.Min(high, index + step));
        }

        return new(index, ties);
    }

    /// <summary>
    /// The cheapest way for two pieces to meet. A tie adds the square of its gap over that gap's variance.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private (int Ties, double Price) Price(in Moments before, in Moments after, int index, bool mayJump)
    {
        double apart = cost.Of(before) + cost.Of(after), time = points.Times[index];
        int degree = Math.Max(cost.DegreeOf(before), cost.DegreeOf(after));
        if (degree == 0)
        {
            return (0, apart);
        }

        Piece left = cost.Fit(before), right = cost.Fit(after);
        double Covariance(int first, int second) =>
            left.Covariance(left.Basis(time, first), left.Basis(time, second))
            + right.Covariance(right.Basis(time, first), right.Basis(time, second));

        double jump = left.At(time) - right.At(time), variance = Covariance(0, 0);
        double tied = apart + (jump * jump / variance) - cost.JumpPenalty, smooth = double.PositiveInfinity;
        if (degree == 2)
        {
            double shared = Covariance(0, 1);
            double bend = left.SlopeAt(time) - right.SlopeAt(time) - (shared / variance * jump);
            smooth = tied + (bend * bend / (Covariance(1, 1) - (shared * shared / variance))) - cost.JumpPenalty;
        }

        apart = mayJump ? apart : double.PositiveInfinity;
        return smooth < Math.Min(tied, apart) ? (2, smooth) : tied < apart ? (1, tied) : (0, apart);
    }
}
