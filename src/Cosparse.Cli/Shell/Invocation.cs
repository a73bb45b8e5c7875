using System.CommandLine;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>What one run of a command is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Outputs Outputs, int Seed, IProgress<SolverProgress>? Progress, CancellationToken Cancellation);
