using System.CommandLine;
using System.CommandLine.Parsing;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The files that a command line names for reading, and what an output may do to each.</summary>
/// <remarks>
/// Every word that leads to a file counts, unless its option writes, so a new option is protected from the start.
/// </remarks>
internal sealed class InputFiles(ParseResult parsed)
{
    private const string MainOutput = "--output";

    /// <summary>It names an earlier result, which the new one may follow.</summary>
    private const string Start = "--start";

    private static readonly string[] Writing = [MainOutput, "--plot", "--variance"];

    private readonly RealPaths _places = new();

    /// <summary>The files that options name, such as a mask or a model.</summary>
    public string[] OfOptions => [.. Words.Where(word => word.Option is not null).SelectMany(word => word.Files)];

    private IEnumerable<Word> Words => AllWords.Where(word => !Writing.Contains(word.Option));

    private IEnumerable<Word> AllWords => parsed.CommandResult.Children.SelectMany(
        symbol => symbol.Tokens.Select(token => new Word((symbol as OptionResult)?.Option.Name, token.Value)));

    public static InvalidInputException WouldReplace(string input, string remedy = "Name another output.") =>
        new($"{input}: A result would replace this input. {remedy}");

    /// <summary>Refuses a plot in the place of an input, or of a file within a folder of inputs.</summary>
    public void AdmitPlot(string path)
    {
        if (ReadersOf(path) is [_, ..] || (File.Exists(path) && Words.Any(word => LiesIn(path, word.Text))))
        {
            throw new InvalidInputException($"{path}: The plot would replace this input. Give it another name.");
        }
    }

    /// <summary>Refuses an output in the place of an input, unless it is that input's own result.</summary>
    /// <param name="path">The output.</param>
    /// <param name="carriesInput">Whether the result carries on all that the input's file holds.</param>
    public void Admit(string path, bool carriesInput)
    {
        if (!Array.TrueForAll(ReadersOf(path), word => IsFollowedBy(word, path) && (carriesInput || word.IsStart)))
        {
            throw WouldReplace(path);
        }
    }

    /// <summary>Refuses an array that would destroy an input, or anything else in an input's file.</summary>
    /// <returns>Whether the array must join what the file holds, and not replace it.</returns>
    public bool AdmitArray(string path)
    {
        if (ReadersOf(path) is not [_, ..] readers)
        {
            return false;
        }

        var contents = FileContents.Of(path);
        bool isOwnResult = Array.TrueForAll(readers, word => IsFollowedBy(word, path));
        bool areNamed = Array.TrueForAll(readers, word => word.ArrayName is not null);
        if (contents.IsOneArray && (contents.Names is null || !areNamed))
        {
            bool isColumn = areNamed && ArrayFormats.Find(path) is TableFormat;
            return isOwnResult && !isColumn ? false : throw WouldReplace(path);
        }

        // A model or a matrix that is a whole file must stay one.
        if (Array.Exists(readers, word => word is { Option: not null, ArrayName: null }))
        {
            throw WouldReplace(path);
        }

        if (contents.Names is null)
        {
            throw WouldReplace(path, "What else the file holds cannot be kept, so name another output.");
        }

        Word[] ofSameName = Array.FindAll(readers, word => word.ArrayName == IArrayFormat.ArrayName);
        return !contents.Names.Contains(IArrayFormat.ArrayName)
            || (ofSameName is [_, ..] && Array.TrueForAll(ofSameName, word => IsFollowedBy(word, path)))
                ? true
                : throw new InvalidInputException(
                    $"{path}: The result would replace the {IArrayFormat.ArrayName} that this input holds. " +
                    "Name another output.");
    }

    /// <summary>Whether the output is this word's own result, so that the user asks to overwrite it.</summary>
    private bool IsFollowedBy(Word word, string output) =>
        (word.Option is null || word.IsStart) && AllWords.Contains(new(MainOutput, output));

    private Word[] ReadersOf(string path) =>
        File.Exists(path) ? [.. Words.Where(word => Array.Exists(word.Files, file => _places.AreOne(file, path)))] : [];

    private bool LiesIn(string path, string folder) => Directory.Exists(folder) && _places.Of(path).StartsWith(
        Path.TrimEndingDirectorySeparator(_places.Of(folder)) + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>A word of the command line, and its option; null for an argument.</summary>
    private sealed record Word(string? Option, string Text)
    {
        public bool IsStart => Option == Start;

        public string? ArrayName => ArraySource.Find(Source)?.Name;

        /// <summary>The file that it leads to, if any, and for a header also the values of BART's pair.</summary>
        public string[] Files => ArraySource.Find(Source)?.Path switch
        {
            null => [],
            string path when ArraySource.HasExtension(path, ".hdr") => [path, Path.ChangeExtension(path, ".cfl")],
            string path => [path],
        };

        private string Source => Option == AnalysisTerm.Option ? AnalysisTerm.Of(Text).Name : Text;
    }
}
