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
        ArrayReader reader = source != ""
            ? ArrayReader.Open(source, table)
            : throw new InvalidInputException("A file's name is empty.");
        ReadingNotes.Watch(source, reader.Notes);
        if (reader.Table is null && table is not null)
        {
            ReadingNotes.Watch(source, table.Unheeded());
        }

        return reader;
    }

    /// <summary>Runs a step of the library, which knows no files, and names these in what it refuses.</summary>
    public static T Concerning<T>(IEnumerable<string> sources, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(string.Join(", ", sources.Distinct()), error);
        }
    }

    /// <summary>Makes something of the array, and names this file if that is refused.</summary>
    public T As<T>(Func<NdArray, T> make) => Concerning([Source], () => make(Array));
}
