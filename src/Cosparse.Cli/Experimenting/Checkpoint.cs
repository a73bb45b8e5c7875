using System.Text;
using Cosparse.Experiments;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>
/// The finished trials of a sweep, in a text file: a line with the format's version, a line with the settings, and a
/// line for each trial. Lines are only ever appended, so a kill can damage none but the last.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Signature = "cosparse phase checkpoint ";
    private const string Version = "1";

    // The most trials that a sweep may have fill less than this.
    private const long MostBytes = 1 << 28;

    private readonly string _path;
    private readonly FileStream _file;

    private Checkpoint(string path)
    {
        _path = path;
        try
        {
            // Unshared, so that two runs cannot write to one file, and unbuffered, so that a kill loses nothing.
            _file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileFailure.Describe(path, "opened", error);
        }
    }

    /// <summary>Starts the file, or records in the sweep what an earlier run with these settings left there.</summary>
    /// <exception cref="InvalidDataException">The file is something else. It is left as it is.</exception>
    public static Checkpoint Open(string path, string settings, Sweep sweep)
    {
        var checkpoint = new Checkpoint(path);
        try
        {
            checkpoint.Resume(settings, sweep);
            return checkpoint;
        }
        catch
        {
            checkpoint.Dispose();
            throw;
        }
    }

    public void Append(int trial, TrialOutcome outcome) =>
        Write($"{trial} {(outcome.IsRecovered ? 1 : 0)} {outcome.Iterations}\n");

    public void Dispose() => _file.Dispose();

    private static bool TryRecord(string line, Sweep sweep) =>
        line.Split(' ') is [string number, ("0" or "1") and string verdict, string count]
        && ValueOption.TryParseInteger(number, out int trial)
        && ValueOption.TryParseInteger(count, out int iterations) && iterations >= 0
        && sweep.TryRecord(trial, new(verdict == "1", iterations));

    private void Resume(string settings, Sweep sweep)
    {
        string header = $"{Signature}{Version}\n{settings}\n";
        byte[] bytes = new byte[_file.Length <= MostBytes ? _file.Length : throw Refusal("This is not a checkpoint.")];
        _file.ReadExactly(bytes);
        if (Encoding.UTF8.GetBytes(header).AsSpan().StartsWith(bytes))
        {
            _file.Position = 0;
            Write(header);
            return;
        }

        int whole = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        using var lines = new StreamReader(new MemoryStream(bytes, 0, whole));
        CheckHeader(lines.ReadLine(), lines.ReadLine(), settings);
        for (int number = 3; lines.ReadLine() is { } line; number++)
        {
            if (!TryRecord(line, sweep))
            {
                throw Refusal($"The checkpoint is damaged at line {number}.");
            }
        }

        _file.SetLength(whole);
    }

    private void CheckHeader(string? format, string? stored, string settings)
    {
        if (format?.StartsWith(Signature, StringComparison.Ordinal) != true || stored is null)
        {
            throw Refusal("This is not a checkpoint.");
        }

        if (format != Signature + Version)
        {
            throw Refusal($"The checkpoint has version {format[Signature.Length..]}, and this tool reads {Version}.");
        }

        if (stored != settings)
        {
            throw Refusal($"This is the checkpoint of a run with other settings. It resumes with {stored}.");
        }
    }

    private void Write(string text)
    {
        try
        {
            _file.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (IOException error)
        {
            throw FileFailure.Describe(_path, "written", error);
        }
    }

    private InvalidDataException Refusal(string cause) =>
        new($"{_path}: {cause} To start afresh, delete it or name another output.");
}
