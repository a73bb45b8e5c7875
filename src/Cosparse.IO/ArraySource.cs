namespace Cosparse.IO;

/// <summary>Where an array is: a file, and a name within it if one was given.</summary>
internal sealed record ArraySource(string Path, string? Name = null)
{
    private const int MaxListLength = 300;

    /// <summary>
    /// Splits <c>FILE:NAME</c>. Colons also occur in drive letters, file names and array names, so the file is the
    /// longest part that exists.
    /// </summary>
    public static ArraySource Locate(string source)
    {
        int root = System.IO.Path.GetPathRoot(source.AsSpan()).Length;
        for (int end = source.Length; end > root; end = source.LastIndexOf(':', end - 1))
        {
            if (File.Exists(source[..end]))
            {
                return new(source[..end], end + 1 < source.Length ? source[(end + 1)..] : null);
            }
        }

        throw Directory.Exists(source)
            ? new IOException($"{source}: This is a folder, not a file.")
            : new FileNotFoundException($"{source}: There is no such file.", source);
    }

    /// <summary>Opens the file as a seekable stream. A pipe is read into memory first.</summary>
    public Stream Open()
    {
        try
        {
            FileStream file = File.OpenRead(Path);
            if (file.CanSeek)
            {
                return file;
            }

            using (file)
            {
                var copy = new MemoryStream();
                file.CopyTo(copy);
                copy.Position = 0;
                return copy;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileFailure.Describe(Path, "read", error);
        }
    }

    /// <summary>The array that is meant, among those of the file.</summary>
    public StoredArray Choose(IReadOnlyList<StoredArray> arrays)
    {
        if (arrays.Count == 0)
        {
            throw new InvalidDataException($"{Path}: The file holds no numeric array.");
        }

        if (Name is null)
        {
            return arrays.Count == 1
                ? arrays[0]
                : throw Unmet($"The file holds several arrays. Choose one as FILE:NAME from {Names(arrays)}.");
        }

        return arrays.LastOrDefault(array => array.Name == Name) ?? throw Unmet(
            arrays[0].Name is null
                ? $"The file holds one array, which has no name. Leave out ':{Name}'."
                : $"There is no numeric array named '{Name}'. The file holds {Names(arrays)}.");
    }

    private static string Names(IReadOnlyList<StoredArray> arrays)
    {
        string names = string.Join(", ", arrays.Select(array => array.Name));
        return names.Length <= MaxListLength ? names : $"{names[..MaxListLength]}... ({arrays.Count} in all)";
    }

    private InvalidInputException Unmet(string cause) => new($"{Path}: {cause}");
}
