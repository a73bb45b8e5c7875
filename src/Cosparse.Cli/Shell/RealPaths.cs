namespace Cosparse.Cli;

/// <summary>Tells when two paths lead to one file, through links or on a disk that ignores case.</summary>
internal sealed class RealPaths
{
    // As in most systems. A longer chain is a circle, and opening the file will say so.
    private const int MostLinks = 40;

    private readonly Dictionary<string, string> _folders = [];

    /// <summary>Compares places that may be the same on some disk.</summary>
    public static StringComparer Loosely => StringComparer.OrdinalIgnoreCase;

    /// <summary>Whether two places that are <see cref="Loosely"/> equal are one. They need not exist yet.</summary>
    public static bool AreSame(string first, string second)
    {
        if (first == second)
        {
            return true;
        }

        // The nearest name that exists and has letters shows how its disk treats case.
        for (string? path = first; Path.GetDirectoryName(path) is string parent; path = parent)
        {
            string name = Path.GetFileName(path)!, upper = name.ToUpperInvariant();
            string other = name == upper ? name.ToLowerInvariant() : upper;
            if (other != name && Path.Exists(path))
            {
                return Path.Exists(Path.Join(parent, other))
                    && Directory.EnumerateFileSystemEntries(parent)
                        .Count(entry => Loosely.Equals(Path.GetFileName(entry), name)) == 1;
            }
        }

        return true;
    }

    /// <summary>The full path with every link followed.</summary>
    public string Of(string path) => Follow(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), MostLinks);

    /// <summary>Whether two paths lead to one file.</summary>
    public bool AreOne(string first, string second) =>
        Loosely.Equals(Of(first), Of(second)) && AreSame(Of(first), Of(second));

    /// <summary>A number that is the same for paths to one place, and seldom for others.</summary>
    public int KeyOf(string path) => Loosely.GetHashCode(Of(path));

    /// <summary>Where a link leads; null if the path is none, or may not be read.</summary>
    public static string? TargetOf(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private string Follow(string path, int links)
    {
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        if (!_folders.TryGetValue(parent, out string? folder))
        {
            _folders[parent] = folder = Follow(parent, links);
        }

        string place = Path.Join(folder, Path.GetFileName(path));
        return links > 0 && TargetOf(place) is string target
            ? Follow(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, folder)), links - 1)
            : place;
    }
}
