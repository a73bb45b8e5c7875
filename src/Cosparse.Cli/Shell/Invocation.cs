using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>What one run of a command is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Outputs Outputs, int Seed, IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>What an experiment needs of this.</summary>
    public RunContext Context => new(Seed, Progress, Cancellation);
}
