namespace Cosparse.Tasks;

/// <summary>What is kept of a volume's slices as they go by.</summary>
internal sealed class SliceTally<TSlice>(int count)
    where TSlice : TaskResult
{
    private readonly OrderedDictionary<Notice, Occurrence> _notices = [];
    private RunSummary? _whole;
    private TSlice? _middle;
    private int _added;

    /// <summary>The last slice with data up to the middle, or else the first after it.</summary>
    public TSlice Middle => _middle!;

    public int MiddleIndex { get; private set; }

    /// <summary>The number of slices that had no data.</summary>
    public int Empty { get; private set; }

    public RunSummary Whole => _whole! with { Solver = Middle.Solver };

    /// <summary>Each warning once, in order of appearance.</summary>
    public IEnumerable<Occurrence> Notices => _notices.Values;

    public void Add(TSlice slice, bool isEmpty)
    {
        if (Empty == _added || (_added <= count / 2 && !isEmpty))
        {
            (_middle, MiddleIndex) = (slice, _added);
        }

        foreach (Notice notice in slice.Notices)
        {
            _notices[notice] = _notices.TryGetValue(notice, out Occurrence? seen)
                ? seen with { Count = seen.Count + 1 }
                : new(notice, _added, 1);
        }

        _whole = RunSummary.Join(_whole, slice.Summary with { Notices = [] });
        Empty += isEmpty ? 1 : 0;
        _added++;
    }

    /// <summary>A warning, the index of the first slice that gave it, and how many did.</summary>
    internal sealed record Occurrence(Notice Notice, int First, int Count);
}
