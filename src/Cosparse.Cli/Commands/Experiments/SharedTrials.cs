using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary>Spreads the trials of sweeps over ranks.</summary>
internal static class SharedTrials
{
    private static readonly Serializer<TrialOutcome> Serializer = new(
        (writer, outcome) =>
        {
            writer.Write(outcome.IsRecovered);
            writer.Write(outcome.Iterations);
        },
        reader => new(reader.ReadBoolean(), reader.ReadInt32()));

    /// <summary>What an experiment needs of an invocation.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="hasManySweeps">Whether one sweep's outcomes lead to another, so that every rank needs them.</param>
    public static RunContext ContextOf(Invocation invocation, bool hasManySweeps) =>
        invocation.Ranks is null ? invocation.Context : invocation.Context with
        {
            SpreadTrials = (sweep, pending, earlier, deliver) => Jobs.Run(
                invocation,
                new("trials", sweep.Count, pending) { IsTakenEverywhere = hasManySweeps, Earlier = Pack(earlier) },
                Serializer,
                (trial, own) => sweep.Run(trial, own.Cancellation),
                (trial, outcome) => deliver(trial, outcome)),
        };

    private static byte[] Pack(IReadOnlyDictionary<int, TrialOutcome> outcomes) => MessageBody.Pack(writer =>
    {
        foreach ((int trial, TrialOutcome outcome) in outcomes)
        {
            writer.Write(trial);
            Serializer.Write(writer, outcome);
        }
    });
}
