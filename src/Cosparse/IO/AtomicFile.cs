namespace Cosparse.IO;

/// <summary>Writes a file beside its target and then renames it, so that nobody sees a part of one.</summary>
internal sealed class AtomicFile : IDisposable
{
    /// <summary>The temporary files that exist, for a process that ends while it fills one.</summary>
    private static readonly HashSet<string> Unfinished = RemovedOnExit();

    private readonly string _path;
    private readonly string _temporary;
    private FileStream? _stream;

    /// <summary>Starts a file. Unless it is committed, disposing leaves nothing of it.</summary>
    public AtomicFile(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"{path}: This is a folder, not a file.");
        }

        _path = path;
        _temporary = Path.Join(Path.GetDirectoryName(path), $".cosparse-{Path.GetRandomFileName()}.tmp");
        Describing(() => _stream = new(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete));
        lock (Unfinished)
        {
            Unfinished.Add(_temporary);
        }
    }

    /// <summary>What has been appended, to read back.</summary>
    public Stream Written => _stream!;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Append(write);
        file.Commit();
    }

    /// <summary>Has the file on the disk before it replaces another. A process that is ending waits for that.</summary>
    public static void WriteDurably(string path, Action<Stream> write)
    {
        lock (Unfinished)
        {
            Write(path, stream =>
            {
                write(stream);
                ((FileStream)stream).Flush(flushToDisk: true);
            });
        }
    }

    /// <summary>Fails as <see cref="Write"/> would for a bad place, so that long work need not be lost to it.</summary>
    public static void Probe(string path) => new AtomicFile(path).Dispose();

    /// <summary>Writes more of the file. A full disk shows here, before anything is replaced.</summary>
    public void Append(Action<Stream> write) => Describing(() =>
    {
        if (_stream!.Position == 0 && !OperatingSystem.IsWindows() && File.Exists(_path))
        {
            File.SetUnixFileMode(_stream.SafeFileHandle, File.GetUnixFileMode(_path));
        }

        write(_stream);
        _stream.Flush();
    });

    public void Commit() => Describing(() =>
    {
        _stream!.Dispose();
        File.Move(_temporary, _path, overwrite: true);
    });

    public void Dispose()
    {
        try
        {
            _stream!.Dispose();
        }
        catch (Exception error) when (FileFailure.IsRefusal(error))
        {
            // The bytes that a full disk refused are still in the buffer, and that failure has been reported.
        }

        Remove(_temporary);
        lock (Unfinished)
        {
            Unfinished.Remove(_temporary);
        }
    }

    private static HashSet<string> RemovedOnExit()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            lock (Unfinished)
            {
                foreach (string temporary in Unfinished)
                {
                    Remove(temporary);
                }
            }
        };
        return [];
    }

    private static void Remove(string temporary)
    {
        try
        {
            File.Delete(temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its folder has gone or become read-only; the error that led here is the one to report.
        }
    }

    private void Describing(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (FileFailure.RefusalIn(error) is { } refusal)
        {
            throw FileFailure.Describe(_path, "written", refusal);
        }
    }
}
