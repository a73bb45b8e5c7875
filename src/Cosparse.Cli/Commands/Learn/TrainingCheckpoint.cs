using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cosparse.IO;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>
/// Keeps a training's state in a file while it runs. Each version is on the disk, whole, before it takes the last
/// one's place, so a kill at any moment loses only the steps since then.
/// </summary>
internal sealed class TrainingCheckpoint(string path, double seconds)
{
    private const string Kind = "checkpoint";

    /// <summary>Finishes a training, from the checkpoint if any. That goes once the outputs are written.</summary>
    /// <returns>The iterations that the checkpoint held.</returns>
    /// <exception cref="InvalidDataException">The file is not this training's. It is left as it is.</exception>
    public int Complete(Training training, Invocation invocation)
    {
        int resumed = !invocation.IsWorker && File.Exists(path) ? Resume(training) : 0, saved = resumed;
        long savedAt = Stopwatch.GetTimestamp();
        try
        {
            training.Run(invocation.Progress, SaveIfDue, invocation.Cancellation);
        }
        catch (Exception error) when (
            error is OperationCanceledException or RankException && !invocation.IsWorker && training.Iterations > saved)
        {
            Save(training);
            throw;
        }

        invocation.Outputs.RemoveAfterwards(path);
        return resumed;

        void SaveIfDue()
        {
            if (training.IsFinished || Stopwatch.GetElapsedTime(savedAt).TotalSeconds >= seconds)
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
            throw new InvalidDataException(
                $"{error.Message} To start afresh, delete it or name another output.", error);
        }
    }

    private void Save(Training training)
    {
        var file = new ModelFile(Kind, training.Settings.ToJsonString());
        training.Save(file);
        Interruption.Postpone(() => AtomicFile.Write(path, stream =>
        {
            file.Write(stream);
            ((FileStream)stream).Flush(flushToDisk: true);
        }));
    }
}
