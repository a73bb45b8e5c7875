using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>What one run of a command is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Outputs Outputs, int Seed, IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>Whether the report will be printed.</summary>
    public bool IsJson { get; init; }

    /// <summary>Whether this is one of several <see cref="Jobs"/>, which have the threads between them.</summary>
    public bool IsJob { get; init; }

    /// <summary>The processes that share the work, if there are several.</summary>
    public Ranks? Ranks { get; init; }

    /// <summary>Whether this is a rank other than 0, which must leave checkpoints and outputs alone.</summary>
    public bool IsWorker => Ranks is { IsRoot: false };

    /// <summary>Where the results of <see cref="Jobs.InOrder"/> may be kept for the next run.</summary>
    public string? JournalPath { get; init; }

    /// <summary>What an experiment needs of this.</summary>
    public RunContext Context => new(Seed, Progress, Cancellation);
}
