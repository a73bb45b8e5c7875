using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// The cheapest segmentation with its changes at given places, by the pruned dynamic programme of Killick, Fearnhead
/// and Eckley (PELT).
/// </summary>
/// <remarks>
/// Pruning removes little where nothing changes, and the work would grow as the square of the length. So the open
/// starts are capped: of the two that are closest for their age, the dearer goes. The result is exact below the cap.
/// </remarks>
internal sealed class OptimalPartition(Points points, PieceCost cost, int shortest, int mostOpen)
{
    private readonly Start[] _open = new Start[mostOpen + 1];
    private int _count;

    /// <summary>The changes, chosen from rising places that begin with 0 and end with the number of points.</summary>
    [MethodImpl(Kernel.Hot)]
    public List<int> Among(ReadOnlySpan<int> places)
    {
        int[] previous = new int[places.Length];
        _count = 0;
        Open(0, 0, 0);
        for (int place = 1; place < places.Length; place++)
        {
            int end = places[place];
            (previous[place], double least) = Extend(Moments.Of(points, places[place - 1], end), end);
            double penalty = cost.PenaltyAt(end);
            Prune(least + penalty + cost.SlopePenalty, end);
            if (least < double.PositiveInfinity && end + shortest <= points.Count)
            {
                Open(place, end, least + penalty);
            }
        }

        List<int> changes = [];
        for (int place = previous[^1]; place > 0; place = previous[place])
        {
            changes.Add(places[place]);
        }

        changes.Reverse();
        return changes;
    }

    /// <summary>Adds some points to every open piece, and returns the best of those that are long enough.</summary>
    [MethodImpl(Kernel.Hot)]
    private (int Place, double Total) Extend(in Moments added, int end)
    {
        (int best, double least) = (0, double.PositiveInfinity);
        PieceCost price = cost;
        foreach (ref Start start in _open.AsSpan(0, _count))
        {
            start.Run += added;
            start.Total = start.Before + price.Of(start.Run);
            if (start.Total < least && end - start.Index >= shortest)
            {
                (best, least) = (start.Place, start.Total);
            }
        }

        return (best, least);
    }

    /// <summary>
    /// A start above the bound loses to a change here, as soon as the piece after that is long enough.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Prune(double bound, int end)
    {
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            ref Start start = ref _open[i];
            start.Expiry = start.Total > bound && end + shortest <= points.Count
                ? Math.Min(start.Expiry, end + shortest)
                : start.Expiry;
            if (start.Expiry > end && kept++ < i)
            {
                _open[kept - 1] = start;
            }
        }

        _count = kept;
    }

    [MethodImpl(Kernel.Hot)]
    private void Open(int place, int index, double before)
    {
        _open[_count++] =
            new() { Place = place, Index = index, Before = before, Total = before, Expiry = int.MaxValue };
        if (_count <= mostOpen)
        {
            return;
        }

        (int closest, long gap, long age) = (0, 1, 0);
        for (int i = 0; i + 2 < _count; i++)
        {
            (long itsGap, long itsAge) = (_open[i + 1].Index - _open[i].Index, index - _open[i + 1].Index);
            (closest, gap, age) = itsGap * age < gap * itsAge ? (i, itsGap, itsAge) : (closest, gap, age);
        }

        int dearer = _open[closest].Total > _open[closest + 1].Total ? closest : closest + 1;
        _open.AsSpan((dearer + 1).._count--).CopyTo(_open.AsSpan(dearer));
    }

    /// <summary>A place where the last piece may begin, with the price of all before it and the price so far.</summary>
    private struct Start
    {
        public int Place, Index, Expiry;
        public double Before, Total;
        public Moments Run;
    }
}
