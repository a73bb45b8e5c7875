using System.IO.Enumeration;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>Finds the files that a word of the command line stands for.</summary>
internal static class InputListing
{
    /// <summary>Whether a word is a folder or a pattern, with or without the <c>:NAME</c> of an array.</summary>
    public static bool IsMany(string word) => IsFolderOrPattern(FileOf(word));

    /// <summary>A word without its <c>:NAME</c>. As for one file, the path is the longest part that exists.</summary>
    public static string FileOf(string word)
    {
        if (ArraySource.PathIn(word, Path.Exists) is string path)
        {
            return path;
        }

        int root = Path.GetPathRoot(word.AsSpan()).Length;
        int wildcard = word.AsSpan(root).IndexOfAny('*', '?');
        return wildcard >= 0 && word.IndexOf(':', root + wildcard) is > 0 and int colon ? word[..colon] : word;
    }

    /// <summary>The files that match a pattern, since not every shell expands one. Any other path is itself.</summary>
    public static string[] Expand(string path)
    {
        if (Path.Exists(path) || !IsFolderOrPattern(path))
        {
            return [path];
        }

        string folder = Path.GetDirectoryName(path) ?? "", pattern = Path.GetFileName(path);
        string[] matches =
        [
            .. Entries(folder == "" ? "." : folder)
                .Where(entry =>
                    FileSystemName.MatchesSimpleExpression(pattern, entry.Name, OperatingSystem.IsWindows()))
                .Select(entry => Path.Join(folder, entry.Name)),
        ];
        return matches.Length > 0 ? matches : throw new InvalidInputException($"{path}: No file matches this.");
    }

    /// <summary>Every file below a folder that is not hidden, in order of name.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="enters">Whether to list a folder within it.</param>
    /// <param name="unreadable">Is told of each folder within it that cannot be listed.</param>
    public static IEnumerable<string> Below(string folder, Func<string, bool> enters, Action<IOException> unreadable)
    {
        List<string> files = [];
        Add(folder);
        return files;

        void Add(string parent)
        {
            foreach ((string name, bool isFolder, bool isLink) in Entries(parent))
            {
                string path = Path.Join(parent, name);
                try
                {
                    if (!isFolder)
                    {
                        files.Add(path);
                    }
                    else if (!isLink && enters(path))
                    {
                        // A link to a folder may lead in a circle.
                        Add(path);
                    }
                }
                catch (IOException error)
                {
                    unreadable(error);
                }
            }
        }
    }

    private static bool IsFolderOrPattern(string path) =>
        Directory.Exists(path) || (!File.Exists(path) && Path.GetFileName(path.AsSpan()).ContainsAny('*', '?'));

    private static Entry[] Entries(string folder)
    {
        try
        {
            var everything = new EnumerationOptions { IgnoreInaccessible = false, AttributesToSkip = 0 };
            var entries = new FileSystemEnumerable<Entry>(folder, Describe, everything);
            return [.. entries.Where(each => each.Name[0] != '.').OrderBy(each => each.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{folder}: The folder cannot be read: {FileFailure.CauseOf(error)}.", error);
        }

        static Entry Describe(ref FileSystemEntry entry) => new(
            entry.FileName.ToString(),
            entry.IsDirectory,
            entry.IsDirectory && entry.ToFileSystemInfo().LinkTarget is not null);
    }

    private sealed record Entry(string Name, bool IsFolder, bool IsLink);
}
