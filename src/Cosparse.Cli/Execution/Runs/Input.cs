using System.Diagnostics.CodeAnalysis;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>An array, with the words by which the user named it.</summary>
internal sealed record Input(string Source, NdArray Array)
{
    /// <summary>The source without its folders, for a plot's labels.</summary>
    public string Label => Path.GetFileName(Source);

    public ArrayMetadata Metadata { get; init; } = ArrayMetadata.None;

    public static Input Read(string source)
    {
        using ArrayReader reader = Open(source);
        return new(source, reader.Read()) { Metadata = reader.Metadata };
    }

    public static ArrayReader Open(string source, TableOptions? table = null)
    {
        var reader = ArrayReader.Open(Named(source), table);
        ReadingNotes.Watch(source, reader.Notes);
        if (reader.Table is null && table is not null)
        {
            ReadingNotes.Watch(source, table.Unheeded());
        }

        return reader;
    }

    /// <summary>A source that the user gave, if any. A script's unset variable makes an empty one.</summary>
    [return: NotNullIfNotNull(nameof(source))]
    public static string? Named(string? source) =>
        source != "" ? source : throw new InvalidInputException("A file's name is empty.");

    /// <summary>Runs a step of the library, which knows no files, and names these in what it refuses.</summary>
    public static T Concerning<T>(IEnumerable<string> sources, Func<T> step) =>
        new Origin(string.Join(", ", sources.Distinct())).Naming(step);

    /// <summary>Makes something of the array, and names this file if that is refused.</summary>
    public T As<T>(Func<NdArray, T> make) => Concerning([Source], () => make(Array));
}
