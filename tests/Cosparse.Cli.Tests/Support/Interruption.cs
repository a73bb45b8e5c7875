using Cosparse.Learning;
using Cosparse.Solvers;

namespace Cosparse.Cli.Tests;

/// <summary>Ends a training part way, as Ctrl-C or a kill would, and so leaves its checkpoint.</summary>
internal sealed class Interruption(bool isKilled) : IProgress<SolverProgress>
{
    public const int Iteration = 10;

    public static void Of(Training training, string checkpoint, bool isKilled)
    {
        var invocation = new Invocation(null, new(), 0, new Interruption(isKilled), default);
        Assert.NotNull(Record.Exception(
            () => new TrainingCheckpoint(checkpoint, seconds: isKilled ? 0 : 1e9).Complete(training, invocation)));
    }

    public void Report(SolverProgress value)
    {
        if (value.Iterations == Iteration)
        {
            throw isKilled ? new InvalidOperationException() : new OperationCanceledException();
        }
    }
}
