using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Learning;

/// <summary>
/// Keeps a training's state in a file while it runs. Each version is on the disk, whole, before it takes the last
/// one's place, so a kill at any moment loses only the steps since then.
/// </summary>
internal sealed class TrainingCheckpoint(string path, TimeSpan interval)
{
    public static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(10);

    private const string Kind = "checkpoint";

    public static TimeSpan Checked(TimeSpan interval) => interval >= TimeSpan.Zero
        ? interval
        : throw new InvalidInputException("The time between checkpoints must be zero or more.");

    /// <summary>Checks the place before any picture is read; null if there is to be no checkpoint.</summary>
    public static TrainingCheckpoint? At(string? path, TimeSpan interval)
    {
        if (path is null)
        {
            return null;
        }

        AtomicFile.Probe(path != "" ? path : throw new InvalidInputException("The checkpoint's name is empty."));
        return new(path, interval);
    }

    /// <summary>Finishes a training, from the checkpoint if there is one.</summary>
    /// <returns>The iterations that the checkpoint held.</returns>
    /// <exception cref="InvalidDataException">The file is not this training's. It is left as it is.</exception>
    public int Complete(Training training, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        int resumed = File.Exists(path) ? Resume(training) : 0, saved = resumed;
        long savedAt = Stopwatch.GetTimestamp();
        try
        {
            training.Run(progress, SaveIfDue, cancellation);
        }
        catch (Exception error) when (
            error is not (InvalidInputException or IOException or OutOfMemoryException) && training.Iterations > saved)
        {
            // A cancellation, or the loss of a process that shares the work, comes before a step changes anything.
            Save(training);
            throw;
        }

        return resumed;

        void SaveIfDue()
        {
            if (training.IsFinished || Stopwatch.GetElapsedTime(savedAt) >= interval)
            {
                Save(training);
                (saved, savedAt) = (training.Iterations, Stopwatch.GetTimestamp());
            }
        }
    }

    private static void RequireSame(JsonObject stored, JsonObject wanted)
    {
        string? name = wanted.Concat(stored).Select(setting => setting.Key)
            .FirstOrDefault(key => stored[key]?.ToJsonString() != wanted[key]?.ToJsonString());
        if (name is not null)
        {
            throw new InvalidDataException(name is "pictures" or "fingerprint"
                ? "This is the checkpoint of a run on other pictures."
                : $"This is the checkpoint of a run with other settings: its {name} is " +
                    $"{stored[name]?.ToJsonString() ?? "unset"}, not {wanted[name]?.ToJsonString() ?? "unset"}.");
        }
    }

    private static JsonObject SettingsOf(ModelFile file)
    {
        try
        {
            return file.Kind == Kind
                && JsonNode.Parse(file.Record, documentOptions: new() { AllowDuplicateProperties = false })
                    is JsonObject settings
                ? settings
                : throw new InvalidDataException("This is not a checkpoint.");
        }
        catch (JsonException)
        {
            throw ModelFile.Damaged("its record is not JSON");
        }
    }

    private int Resume(Training training)
    {
        try
        {
            return ModelFile.Read(path, file =>
            {
                RequireSame(SettingsOf(file), training.Settings);
                training.Resume(file);
                return training.Iterations;
            });
        }
        catch (InvalidDataException error)
        {
            throw new Advice("foreign-checkpoint", "To start afresh, delete it or name another.")
                .ToInvalidData(error.Message);
        }
    }

    private void Save(Training training)
    {
        var file = new ModelFile(Kind, training.Settings.ToJsonString());
        training.Save(file);
        AtomicFile.WriteDurably(path, file.Write);
    }
}
