using System.Text.Json.Nodes;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Learning;

/// <summary>
/// The learning of a model, in steps. It can be saved between any two, and a run that is resumed from there ends with
/// the same bytes.
/// </summary>
internal abstract class Training
{
    /// <summary>All that the result depends on, by name: the settings, and a fingerprint of the pictures.</summary>
    public abstract JsonObject Settings { get; }

    /// <summary>The steps taken so far.</summary>
    public abstract int Iterations { get; }

    public abstract bool IsFinished { get; }

    /// <summary>A rough share of the work that is done.</summary>
    protected abstract double Fraction { get; }

    /// <summary>Takes steps until it is finished. A cancellation leaves it between two steps.</summary>
    public void Run(IProgress<SolverProgress>? progress, Action? afterStep, CancellationToken cancellation)
    {
        while (!IsFinished)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new("learning", Iterations, Fraction));
            Step();
            afterStep?.Invoke();
        }
    }

    /// <summary>Runs to the end, and returns the iterations that the checkpoint held.</summary>
    public int Complete(
        TrainingCheckpoint? checkpoint, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        if (checkpoint is not null)
        {
            return checkpoint.Complete(this, progress, cancellation);
        }

        Run(progress, afterStep: null, cancellation);
        return 0;
    }

    /// <summary>Adds the arrays from which <see cref="Resume"/> can go on.</summary>
    public abstract void Save(ModelFile checkpoint);

    /// <summary>Goes on from what a run with the same <see cref="Settings"/> saved.</summary>
    /// <exception cref="InvalidDataException">The arrays are not such a run's.</exception>
    public abstract void Resume(ModelFile checkpoint);

    protected abstract void Step();

    /// <summary>A model's record: the release, the settings, and how the run ended.</summary>
    protected string RecordOf(JsonObject result) => new JsonObject
    {
        ["release"] = typeof(Training).Assembly.GetName().Version!.ToString(3),
        ["settings"] = Settings,
        ["result"] = result,
    }.ToJsonString();
}
