namespace Cosparse.IO;

/// <summary>Writes a file beside its target and then renames it, so that nobody sees a part of one.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => WithTemporary(path, temporary =>
    {
        using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
        {
            if (!OperatingSystem.IsWindows() && File.Exists(path))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
            }

            write(stream);
        }

        File.Move(temporary, path, overwrite: true);
    });

    /// <summary>Fails as <see cref="Write"/> would for a bad place, so that long work need not be lost to it.</summary>
    public static void Probe(string path) => WithTemporary(path, temporary => File.Create(temporary).Dispose());

    private static void WithTemporary(string path, Action<string> use)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"{path}: This is a folder, not a file.");
        }

        string temporary = Path.Join(Path.GetDirectoryName(path), $".cosparse-{Path.GetRandomFileName()}.tmp");
        try
        {
            use(temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileFailure.Describe(path, "written", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
