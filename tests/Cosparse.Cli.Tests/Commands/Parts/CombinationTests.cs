using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>Every command with every prior, solver and loss is refused at once, or does better than no prior.</summary>
public sealed class CombinationTests : ToolTest
{
    private const string Page = "docs/parts.md";

    /// <summary>The warnings that tell a user not to trust the estimate.</summary>
    private static readonly string[] Doubts =
    [
        "approximate", "cosparsity-too-low", "diverged", "many-outliers", "mostly-noise", "no-cosparse-fit",
        "no-noise-found", "noise-amplified", "noise-too-high", "noise-too-low", "not-converged",
    ];

    private static Dictionary<Combination, string?>? _refusals;

    public static TheoryData<string> Tasks => [.. Combination.Tasks];

    /// <summary>The message for each combination, or null if it is served. The tests of a class take turns.</summary>
    private Dictionary<Combination, string?> Refusals => _refusals ??= Combination.All.ToDictionary(c => c, RefusalOf);

    private IEnumerable<Combination> Served => Combination.All.Where(each => Refusals[each] is null);

    [Fact]
    public void ARefusalNamesTheSolverThePartAndExactlyTheSolversThatServe() =>
        Assert.All(Refusals.Where(each => each.Value is not null), each =>
        {
            (Combination refused, string message) = (each.Key, each.Value!);
            if (!LossesOf(refused.Task).Contains(refused.Loss))
            {
                Assert.Contains($"--loss needs one of {string.Join(", ", LossesOf(refused.Task))}, not", message);
                return;
            }

            string[] able = [.. Combination.Solvers.Where(name => Refusals[refused with { Solver = name }] is null)];
            string solver = refused.Solver == "auto" ? "grampa" : refused.Solver;
            Assert.Matches(
                $"The solver {solver} cannot serve the ({refused.Loss} loss|prior {refused.Prior})", message);
            Assert.Equal(
                able.Order(),
                (message.Split(". Use ") is [_, string list] ? list.TrimEnd('.').Replace(" or ", ", ").Split(", ") : [])
                    .Order());
        });

    [Fact]
    public void EveryCommandServesTheSamePartsUnderTheLossesThatItTakes() => Assert.DoesNotContain(
        Combination.All,
        each => LossesOf(each.Task).Contains(each.Loss)
            && (Refusals[each] is null) != (Refusals[each with { Task = "recover" }] is null));

    [Fact]
    public void TheManualHasTheTablesOfWhatCombines()
    {
        string tables = string.Join('\n', (string[])
        [
            "| Commands | Losses |",
            "|---|---|",
            .. Combination.Tasks.GroupBy(task => Words(LossesOf(task))).Select(
                same => $"| {Words(same)} | {same.Key} |"),
            "",
            "| Solvers | Priors | Losses |",
            "|---|---|---|",
            .. Combination.Solvers.GroupBy(solver => string.Join('\n', CellsOf(solver))).SelectMany(same =>
                CellsOf(same.First()).Select(cells => $"| {Words(same)} | {cells} |")),
        ]);

        Assert.True(
            Checkout.Read(Page).ReplaceLineEndings("\n").Contains($"\n\n{tables}\n\n", StringComparison.Ordinal),
            $"The tables of what combines in {Page} should be:\n\n{tables}\n");
    }

    /// <summary>With <c>COSPARSE_ALL_COMBINATIONS</c> set it solves them all, which takes many minutes.</summary>
    [Theory]
    [MemberData(nameof(Tasks))]
    public void EveryPairOfPartsBeatsNoPriorOrWarns(string task)
    {
        bool solvesAll = Environment.GetEnvironmentVariable("COSPARSE_ALL_COMBINATIONS") is not null;
        IEnumerable<Combination> chosen = solvesAll ? Served : Combination.Covering(Served);
        AssertGood(chosen.Where(each => each.Task == task));
    }

    private static string Words(IEnumerable<string> words) => string.Join(", ", words.Select(word => $"`{word}`"));

    /// <summary>There is no input, so a line that is served gets as far as missing it.</summary>
    private string? RefusalOf(Combination each)
    {
        string cosparsity = each.NeedsCosparsity ? "--cosparsity 1" : "";
        Ending ending = Run($"{TinyTask.LineOf(each.Task)} {each.Flags} {cosparsity}");
        Assert.True(ending.Code == 2, $"{each}: {ending.Error}");
        return ending.Error.Contains("no such file", StringComparison.Ordinal) ? null : ending.Error.Trim();
    }

    private IEnumerable<string> LossesOf(string task) =>
        Combination.Losses.Where(loss => Refusals[new(task, Combination.Unnamed, "auto", loss)] is null);

    /// <summary>The priors that a solver serves, beside the losses under which it does.</summary>
    private IEnumerable<string> CellsOf(string solver) =>
        from prior in Combination.Priors.Except([Combination.Unnamed])
        group Combination.Operators.Contains(prior) ? "--analysis" : prior
        by Words(Combination.Losses.Where(loss => Refusals[new("recover", prior, solver, loss)] is null)) into same
        where same.Key != ""
        select $"{Words(same.Distinct())} | {same.Key}";

    private void AssertGood(IEnumerable<Combination> combinations)
    {
        List<string> faults = [];
        foreach (IGrouping<(string Task, string Loss), Combination> same in
            combinations.ToArray().GroupBy(each => (each.Task, each.Loss)))
        {
            var task = new TinyTask(same.Key.Task, same.Key.Loss);
            foreach ((string name, NdArray array) in task.Files)
            {
                Save(name, array);
            }

            faults.AddRange(same.Select(each => FaultOf(each, task)).OfType<string>());
        }

        Assert.True(faults is [], string.Join('\n', faults));
    }

    private string? FaultOf(Combination each, TinyTask task)
    {
        // The default β of small problems would take ICDE many rounds.
        string setting = each.NeedsCosparsity ? $"--cosparsity {task.CosparsityUnder(each.Prior)}"
            : each.Solver is "icde-l1" or "icde-l2" ? "--beta 0.4"
            : "";
        Ending ending = Run($"{TinyTask.LineOf(each.Task)} {task.Hint} {each.Flags} {setting} --threads 1 --json");
        if (ending.Code != 0)
        {
            return $"{each}: {ending.Error.Trim()}";
        }

        var report = JsonElement.Parse(ending.Output);
        Surface.AssertListed(each.Task, report);
        string[] codes = [.. report.GetProperty("warningCodes").EnumerateArray().Select(code => code.GetString()!)];
        (double error, double plain) = (task.ErrorOf(ArrayFile.Read(Folder["x.npy"])), task.ErrorOf(task.Baseline));
        string outcome = $"{each}: an error of {error:f3} against {plain:f3} with no prior, by " +
            $"{report.GetProperty("solver")} in {report.GetProperty("seconds")} s. {string.Join(' ', codes)}";
        TestContext.Current.TestOutputHelper!.WriteLine(outcome);
        return error < plain || (double.IsFinite(error) && codes.Intersect(Doubts).Any()) ? null : outcome;
    }
}
