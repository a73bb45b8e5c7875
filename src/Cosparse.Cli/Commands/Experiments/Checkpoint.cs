using System.Text;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>
/// The finished jobs of a command, in a text file: a line with the format's version, a line with the settings, and a
/// line for each job. Lines are only ever appended, so a kill can damage none but the last.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Version = "1";

    // The most trials that a sweep may have fill less than this.
    private const long MostBytes = 1 << 28;

    private readonly string _path;
    private readonly string _signature;
    private readonly FileStream _file;

    private Checkpoint(string path, string command)
    {
        (_path, _signature) = (path, $"cosparse {command} checkpoint ");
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

    /// <summary>Starts the file, or passes on what an earlier run with these settings left there.</summary>
    /// <param name="path">The file.</param>
    /// <param name="command">The command that it belongs to.</param>
    /// <param name="settings">All that the results depend on, in one line.</param>
    /// <param name="tryRestore">Takes in the words of a job's line, or returns false if they make no sense.</param>
    /// <exception cref="InvalidDataException">The file is something else. It is left as it is.</exception>
    public static Checkpoint Open(string path, string command, string settings, Func<string[], bool> tryRestore)
    {
        var checkpoint = new Checkpoint(path, command);
        try
        {
            checkpoint.Resume(settings, tryRestore);
            return checkpoint;
        }
        catch
        {
            checkpoint.Dispose();
            throw;
        }
    }

    public void Append(string line) => Write($"{line}\n");

    public InvalidDataException Refusal(string cause) =>
        new($"{_path}: {cause} To start afresh, delete it or name another output.");

    public void Dispose() => _file.Dispose();

    private void Resume(string settings, Func<string[], bool> tryRestore)
    {
        string header = $"{_signature}{Version}\n{settings}\n";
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
            if (!tryRestore(line.Split(' ')))
            {
                throw Refusal($"The checkpoint is damaged at line {number}.");
            }
        }

        _file.SetLength(whole);
    }

    private void CheckHeader(string? format, string? stored, string settings)
    {
        if (format?.StartsWith(_signature, StringComparison.Ordinal) != true || stored is null)
        {
            throw Refusal("This is not a checkpoint.");
        }

        if (format != _signature + Version)
        {
            throw Refusal($"The checkpoint has version {format[_signature.Length..]}, and this tool reads {Version}.");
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
}
