using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What is reported of a scan's slices together. The settings are those of the middle one.</summary>
internal sealed class MriTally(int count)
{
    private readonly OrderedDictionary<Notice, (int First, int Count)> _warnings = [];
    private RunSummary? _whole;
    private int _added;

    /// <summary>The middle slice and its number in the scan, once it has been added.</summary>
    public (int Number, MriSlice Slice) Middle { get; private set; }

    /// <summary>Each once, with the slices that it concerns unless it is all of them.</summary>
    private IEnumerable<Notice> Warnings => _warnings.Select(each => each.Key with
    {
        Text = each.Value.Count == count ? each.Key.Text
            : each.Value.Count == 1 ? $"Slice {each.Value.First}: {each.Key.Text}"
            : $"Slice {each.Value.First} and {each.Value.Count - 1} more: {each.Key.Text}",
    });

    public void Add(int number, MriSlice slice)
    {
        // An empty slice has no settings to show.
        if (Middle.Slice is not { Parameters.Count: > 0 } || (_added <= count / 2 && slice.Parameters.Count > 0))
        {
            Middle = (number, slice);
        }

        _added++;
        _whole = RunSummary.Join(_whole, slice.Summary);
        foreach (Notice warning in slice.Notices)
        {
            (int first, int seen) = _warnings.GetValueOrDefault(warning, (number, 0));
            _warnings[warning] = (first, seen + 1);
        }
    }

    public RunSummary Whole() => _whole! with { Solver = Middle.Slice.Solver, Notices = [.. Warnings] };
}
