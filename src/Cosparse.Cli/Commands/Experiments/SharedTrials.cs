using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary>Spreads the trials of sweeps over ranks.</summary>
internal static class SharedTrials
{
    /// <summary>What an experiment needs of an invocation.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="hasManySweeps">Whether one sweep's outcomes lead to another, so that every rank needs them.</param>
    public static RunContext ContextOf(Invocation invocation, bool hasManySweeps) =>
        invocation.Ranks is null ? invocation.Context : invocation.Context with
        {
            SpreadTrials = (sweep, pending, earlier, deliver) => Jobs.Run<Trial>(
                invocation,
                new("trials", sweep.Count, pending) { IsTakenEverywhere = hasManySweeps, Earlier = Pack(earlier) },
                (trial, own) => new(sweep.Run(trial, own.Cancellation)),
                (trial, result) => deliver(trial, result.Outcome)),
        };

    private static byte[] Pack(IReadOnlyDictionary<int, TrialOutcome> outcomes) => Parcels.Pack(writer =>
    {
        foreach ((int trial, TrialOutcome outcome) in outcomes)
        {
            writer.Write(trial);
            new Trial(outcome).Write(writer);
        }
    });

    private sealed record Trial(TrialOutcome Outcome) : IParcel<Trial>
    {
        public static Trial Read(BinaryReader reader) =>
            new(new TrialOutcome(reader.ReadBoolean(), reader.ReadInt32()));

        public void Write(BinaryWriter writer)
        {
            writer.Write(Outcome.IsRecovered);
            writer.Write(Outcome.Iterations);
        }
    }
}
