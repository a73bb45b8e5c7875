using Cosparse.Solvers;

namespace Cosparse.Cli.Tests;

/// <summary>Ends a training in the library part way, as Ctrl-C or a kill would, and so leaves its checkpoint.</summary>
internal sealed class Interruption(bool isKilled) : IProgress<SolverProgress>
{
    public const int Iteration = 10;

    /// <summary>A killed run has only the checkpoints that were due, and a cancelled one only its last.</summary>
    public TimeSpan Interval => isKilled ? TimeSpan.Zero : TimeSpan.MaxValue;

    public void Report(SolverProgress value)
    {
        if (value.Iterations == Iteration)
        {
            throw isKilled ? new IOException() : new OperationCanceledException();
        }
    }
}
