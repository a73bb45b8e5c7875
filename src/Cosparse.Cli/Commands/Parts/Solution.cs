using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What the tool reports of a recovery, in either precision.</summary>
internal sealed record Solution(NdArray Estimate, SolveSummary Summary)
{
    /// <summary>The parameters that a summary names, since the user could give them.</summary>
    private static readonly string[] Told = ["weight", "noise", "cosparsity", "omega", "beta", "weight1", "weight2"];

    /// <summary>Carries a solution between ranks.</summary>
    public static Serializer<Solution> Serializer => new(Write, Read);

    public required IReadOnlyList<Parameter> Parameters { get; init; }

    /// <summary>The posterior variance of each entry, if the solver gives one.</summary>
    public NdArray? Variance { get; init; }

    /// <summary>The solvers that ran, in order; none for a method that is no <see cref="Solvers.Solver"/>.</summary>
    public IReadOnlyList<string> Tried { get; init; } = [];

    public bool IsVerified { get; init; }

    /// <summary>Why it is verified or is not.</summary>
    public string Verdict { get; init; } = "";

    public static Solution Of<T>(Solver solver, Problem<T> problem, Invocation invocation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Recovery<T> result = (solver with { Seed = invocation.Seed })
            .Solve(problem, invocation.Progress, invocation.Cancellation);
        var summary =
            new SolveSummary(result.Solver, result.Converged, result.Iterations, result.Residual, result.Notices);
        return new(result.Estimate, summary)
        {
            Parameters = ListOf(result.Parameters),
            Variance = result.Variance,
            Tried = result.Tried,
            IsVerified = result.IsVerified,
            Verdict = result.Verdict,
        };
    }

    public static Solution Of(Restoration result) => new(result.Picture, SolveSummary.Of(result))
    {
        Parameters = [new("noise", result.Noise), .. ListOf(result.Parameters)],
    };

    public Report ToReport() => Summary.ToReport()
        .AddAll(Tried.Count > 0
            ? new Report().Add("verified", IsVerified).Add("verdict", Verdict).Add("tried", Tried)
            : new())
        .Add("parameters", Parameters.Aggregate(new Report(), (report, each) => report.Add(each.Name, each.Value)));

    /// <summary>A sentence on how the solve went. Some of the stages of auto have no name of their own.</summary>
    public override string ToString()
    {
        IEnumerable<string> settings = Parameters
            .Where(each => Told.Contains(each.Name.Split('.')[0]))
            .Select(each => $", {each.Name} {each.Value:g6}");
        bool isSearch = Tried.Distinct().Count() > 1;
        string name = Tried.Count == 0 || SolverOptions.Names.Contains(Summary.Solver)
            ? Summary.Solver
            : $"auto ({Summary.Solver})";
        string verdict = IsVerified ? " Verified as exact." : Tried.Count > 0 ? " Not verified." : "";
        return (isSearch ? $"Tried {string.Join(", ", Tried.Distinct())}. " : "") +
            $"{name} {(Summary.Converged ? "converged" : "stopped unconverged")} at iteration {Summary.Iterations}: " +
            $"residual {Summary.Residual:g3}{string.Concat(settings)}.{verdict}" +
            Outliers([this]).Sentence;
    }

    /// <summary>Those of all the solutions, and of all their channels.</summary>
    public static OutlierTally Outliers(IEnumerable<Solution> solutions)
    {
        var tally = new OutlierTally();
        foreach (Parameter each in solutions.SelectMany(solution => solution.Parameters))
        {
            tally.Add(each.Name.StartsWith(OutlierTally.Name, StringComparison.Ordinal) ? each.Value : null);
        }

        return tally;
    }

    private static void Write(BinaryWriter writer, Solution solution)
    {
        writer.WriteArray(solution.Estimate);
        solution.Summary.Write(writer);
        writer.WriteNumbers(solution.Parameters.ToDictionary(each => each.Name, each => each.Value));
        writer.WriteTexts(solution.Tried);
        writer.Write(solution.IsVerified);
        writer.Write(solution.Verdict);
        writer.Write(solution.Variance is not null);
        if (solution.Variance is { } variance)
        {
            writer.WriteArray(variance);
        }
    }

    private static Solution Read(BinaryReader reader) => new(reader.ReadArray(), SolveSummary.Read(reader))
    {
        Parameters = ListOf(reader.ReadNumbers()),
        Tried = reader.ReadTexts(),
        IsVerified = reader.ReadBoolean(),
        Verdict = reader.ReadString(),
        Variance = reader.ReadBoolean() ? reader.ReadArray() : null,
    };

    // Going by the keys spares the start of a run the code for pairs, which is not precompiled.
    private static List<Parameter> ListOf(IReadOnlyDictionary<string, double> parameters)
    {
        List<Parameter> list = [];
        foreach (string name in parameters.Keys)
        {
            list.Add(new(name, parameters[name]));
        }

        return list;
    }

    internal sealed record Parameter(string Name, double Value);
}
