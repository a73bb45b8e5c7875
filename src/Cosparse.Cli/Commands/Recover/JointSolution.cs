using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The solutions for several right-hand sides, each on its own and as a whole.</summary>
internal sealed class JointSolution
{
    // A warning names at most this many runs of consecutive right-hand sides.
    private const int MostRuns = 8;

    private readonly RightHandSides _sides;

    private JointSolution(RightHandSides sides, Solution[] each, NdArray[] alpha)
    {
        (_sides, Each) = (sides, each);
        var summary = new SolveSummary(
            string.Join('+', each.Select(one => one.Summary.Solver).Distinct()),
            each.All(one => one.Summary.Converged),
            each.Sum(one => one.Summary.Iterations),
            each.Select(one => one.Summary.Residual).Aggregate(double.Hypot),
            Warnings());
        IEnumerable<string> tried = each.SelectMany(one => one.Tried);
        Whole = new(sides.Join([.. each.Select(one => one.Estimate), .. alpha]), summary)
        {
            Parameters = sides.AreChannels
                ? [.. each.SelectMany((one, channel) =>
                    one.Parameters.Select(parameter => parameter with { Name = $"{parameter.Name}.{channel}" }))]
                : [.. each[0].Parameters.Where(parameter => each.All(one => one.Parameters.Contains(parameter)))],
            Variance = Array.Find(each, one => one.Variance is not null)?.Variance is { } known
                ? sides.Join([.. each.Select(one => one.Variance ?? Unknown(known))])
                : null,
            Tried = [.. sides.AreChannels ? tried : tried.Distinct()],
            IsVerified = each.All(one => one.IsVerified),
            Verdict = (Array.Find(each, one => !one.IsVerified) ?? each[0]).Verdict,
        };
    }

    public IReadOnlyList<Solution> Each { get; }

    public Solution Whole { get; }

    /// <summary>Solves for each right-hand side, on all threads and ranks. It returns on rank 0 alone.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="sides">Where they lie in the data.</param>
    /// <param name="data">All measurements.</param>
    /// <param name="solve">Is given the measurements, their number and the job's own invocation.</param>
    public static JointSolution Of(
        Invocation invocation, RightHandSides sides, NdArray data, Func<NdArray, int, Invocation, Solution> solve)
    {
        NdArray[] parts = sides.Split(data);
        var each = new Solution[sides.Count];
        Jobs.InOrder(
            invocation,
            $"{sides.Noun}s",
            each.Length,
            Solution.Serializer,
            (index, job) => Input.Concerning([$"{sides.Noun} {index}"], () => solve(parts[index], index, job)),
            (index, solution) => each[index] = solution);
        return new(sides, each, alpha: parts[each.Length..]);
    }

    public Report ToReport() => Whole.ToReport()
        .Add("rhsAxis", _sides.Axis)
        .Add("rightHandSides", Each.Select(one => one.ToReport().AddWarnings(one.Summary.Notices)));

    /// <summary>A sentence or two on how the solves went.</summary>
    public override string ToString() => _sides.AreChannels
        ? Whole.ToString()
        : $"Took the {_sides.Axis} axis for {Each.Count} right-hand side{(Each.Count == 1 ? "" : "s")}. " +
            $"{Whole.Summary.Solver} converged on {Each.Count(one => one.Summary.Converged)}: " +
            $"residual {Whole.Summary.Residual:g3}." +
            (Whole.Tried.Count > 0 ? $" Verified as exact: {Each.Count(one => one.IsVerified)}." : "") +
            Solution.Outliers(Each).Sentence;

    // An estimate that stands in for a diverged one has no variance.
    private static NdArray Unknown(NdArray like)
    {
        var unknown = new NdArray<double>(like.Shape);
        unknown.Values.Fill(double.NaN);
        return like is NdArray<float> ? unknown.ConvertTo<float>() : unknown;
    }

    // Numbers in increasing order, as in "0, 2 to 5, 9".
    private static string ListOf(int[] numbers)
    {
        int[][] runs = [.. numbers.Index().GroupBy(each => each.Item - each.Index, each => each.Item)
            .Select(run => run.ToArray())];
        int others = runs.Skip(MostRuns).Sum(run => run.Length);
        IEnumerable<string> named =
            runs.Take(MostRuns).Select(run => run.Length > 2 ? $"{run[0]} to {run[^1]}" : string.Join(", ", run));
        return string.Join(", ", named) + (others > 0 ? $" and {others} more" : "");
    }

    // One for each code, since a thousand right-hand sides may each give the same warning with its own figure.
    private List<Notice> Warnings()
    {
        List<Notice> warnings = [];
        foreach (string code in Each.SelectMany(one => one.Summary.Notices).Select(notice => notice.Code).Distinct())
        {
            string[] texts = [.. Each.Select(one =>
                string.Join(' ', one.Summary.Notices.Where(notice => notice.Code == code)))];
            int[] concerned = [.. Enumerable.Range(0, texts.Length).Where(index => texts[index] != "")];
            string first = texts[concerned[0]];
            string which = $"{_sides.Noun}{(concerned.Length > 1 ? "s" : "")} {ListOf(concerned)}";
            string whose = concerned.All(index => texts[index] == first) ? "" : $" (as worded for {concerned[0]})";
            warnings.Add(new(code, $"For {which}{whose}: {first}"));
        }

        return warnings;
    }
}
