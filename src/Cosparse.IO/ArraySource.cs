namespace Cosparse.IO;

/// <summary>Where an array is: a file, and a name within it if one was given.</summary>
internal sealed record ArraySource(string Path, string? Name = null)
{
    private const int MaxListLength = 300;

    /// <summary>Splits <c>FILE:NAME</c>.</summary>
    public static ArraySource Locate(string source)
    {
        if (Find(source) is { } found)
        {
            return found;
        }

        // A name in an old code page is listed with this character in it, and cannot be opened.
        string hint = source.Contains('\uFFFD') ? " If its name is not in UTF-8, rename it." : "";
        throw Directory.Exists(source)
            ? new IOException($"{source}: This is a folder, not a file.")
            : new FileNotFoundException($"{source}: There is no such file.{hint}", source);
    }

    /// <summary>As <see cref="Locate"/>, but null if there is no such file.</summary>
    public static ArraySource? Find(string source)
    {
        if (PathIn(source, File.Exists) is string path)
        {
            return new(path, path.Length + 1 < source.Length ? source[(path.Length + 1)..] : null);
        }

        // BART's own commands name a pair of files without an extension.
        return File.Exists(source + ".cfl") ? new(source + ".cfl") : null;
    }

    /// <summary>
    /// Colons also occur in drive letters, file names and array names, so the path is the longest part that exists.
    /// </summary>
    public static string? PathIn(string source, Func<string, bool> exists)
    {
        int root = System.IO.Path.GetPathRoot(source.AsSpan()).Length;
        for (int end = source.Length; end > root; end = source.LastIndexOf(':', end - 1))
        {
            if (exists(source[..end]))
            {
                return source[..end];
            }
        }

        return null;
    }

    public static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>The header and the values, if this is one of a pair: NAME.hdr with NAME.cfl or NAME.img.</summary>
    public (ArraySource Header, ArraySource Values)? Pair()
    {
        string gzip = HasExtension(Path, ".gz") ? Path[^3..] : "", name = Path[..^gzip.Length];
        ArraySource? Beside(string extension) =>
            ((string[])[extension, extension.ToUpperInvariant()])
                .SelectMany(each => (string[])[name[..^4] + each + gzip, name[..^4] + each])
                .Where(File.Exists).Select(path => new ArraySource(path)).FirstOrDefault();

        if (HasExtension(name, ".hdr"))
        {
            return (Beside(".cfl") ?? Beside(".img")) is ArraySource values ? (this, values) : null;
        }

        bool isCfl = HasExtension(name, ".cfl");
        return (isCfl || HasExtension(name, ".img")) && Beside(".hdr") is ArraySource header ? (header, this)
            : isCfl ? throw new FileNotFoundException($"{Path}: Its header, {name[..^4]}.hdr, is missing.")
            : null;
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
            string choice = $"Choose one as FILE:NAME from {Names(arrays)}.";
            Notice firstOnly = new("first-only", $"Only the first of its images was read. {choice}");
            return arrays.Count == 1 ? arrays[0]
                : arrays[0] is { IsDefault: true } first ? first with { Notes = [.. first.Notes, firstOnly] }
                : throw Unmet($"The file holds several arrays. {choice}");
        }

        // HDF5's paths start with a slash, which people leave out.
        return arrays.LastOrDefault(array => array.Name == Name || array.Name == $"/{Name}") ?? throw Unmet(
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
