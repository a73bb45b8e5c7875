using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What the tool reports of a recovery, in either precision and over any number of channels.</summary>
internal sealed record Solution(NdArray Estimate, string Solver, bool Converged, int Iterations, double Residual)
{
    public required IReadOnlyList<Parameter> Parameters { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The posterior variance of each entry, if the solver gives one.</summary>
    public NdArray? Variance { get; init; }

    /// <summary>The solvers that ran, in order; none for a method that is no <see cref="Solvers.Solver"/>.</summary>
    public IReadOnlyList<string> Tried { get; init; } = [];

    public bool IsVerified { get; init; }

    public static Solution Of<T>(Solver solver, Problem<T> problem, Invocation invocation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Recovery<T> result = (solver with { Seed = invocation.Seed })
            .Solve(problem, invocation.Progress, invocation.Cancellation);
        List<Parameter> parameters = [];
        foreach (string name in result.Parameters.Keys)
        {
            parameters.Add(new(name, result.Parameters[name]));
        }

        return new(result.Estimate, result.Solver, result.Converged, result.Iterations, result.Residual)
        {
            Parameters = parameters,
            Variance = result.Variance,
            Tried = result.Tried,
            IsVerified = result.IsVerified,
            Warnings = result.Warnings,
        };
    }

    public static Solution Of(Restoration result) =>
        new(result.Picture, result.Model, result.Converged, result.Iterations, result.Residual)
        {
            Parameters =
                [new("sigma", result.Noise), .. result.Parameters.Select(each => new Parameter(each.Key, each.Value))],
            Warnings = result.Warnings,
        };

    /// <summary>Solves each colour of a picture on its own, and keeps its alpha as it is.</summary>
    public static Solution ByChannel(NdArray picture, Func<NdArray, Solution> solve)
    {
        NdArray[] channels = Pictures.Split(picture);
        Solution[] colours = [.. channels.Take(Pictures.ColourCount(picture.Shape)).Select(solve)];
        return new(
            Pictures.Join([.. colours.Select(colour => colour.Estimate), .. channels.Skip(colours.Length)]),
            string.Join('+', colours.Select(colour => colour.Solver).Distinct()),
            colours.All(colour => colour.Converged),
            colours.Sum(colour => colour.Iterations),
            colours.Select(colour => colour.Residual).Aggregate(double.Hypot))
        {
            Parameters = [.. colours.SelectMany((colour, channel) =>
                colour.Parameters.Select(each => each with { Name = $"{each.Name}.{channel}" }))],
            Variance =
                colours[0].Variance is null ? null : Pictures.Join([.. colours.Select(colour => colour.Variance!)]),
            Tried = [.. colours.SelectMany(colour => colour.Tried)],
            IsVerified = colours.All(colour => colour.IsVerified),
            Warnings = [.. colours.SelectMany(colour => colour.Warnings).Distinct()],
        };
    }

    public Report ToReport() => new Report()
        .Add("solver", Solver)
        .Add("converged", Converged)
        .AddAll(Tried.Count > 0 ? new Report().Add("verified", IsVerified).Add("tried", Tried) : new())
        .Add("iterations", Iterations)
        .Add("residual", Residual)
        .Add("parameters", Parameters.Aggregate(new Report(), (report, each) => report.Add(each.Name, each.Value)));

    /// <summary>A sentence on how the solve went.</summary>
    public override string ToString() =>
        (Tried.Distinct().Count() > 1 ? $"Tried {string.Join(", ", Tried.Distinct())}. " : "") +
        $"{Solver} {(Converged ? "converged" : "stopped unconverged")} at iteration {Iterations}: " +
        $"residual {Residual:G3}{string.Concat(Parameters.Select(each => $", {each.Name} {each.Value:G6}"))}." +
        (IsVerified ? " Verified as exact." : "");

    internal sealed record Parameter(string Name, double Value);
}
