using System.CommandLine;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>The option that chooses a model of pictures, and the table of the bundled ones.</summary>
internal sealed class ModelOption(string purpose)
{
    private static readonly Dictionary<string, Func<PictureModel>> Bundled = new()
    {
        ["cascade"] = () => PictureModel.Cascade,
        ["goal"] = () => PictureModel.Goal,
    };

    private static readonly string Names = string.Join(", ", Bundled.Keys);

    public ValueOption Option { get; } = new("--model", "M", $"{Names}, or a file from learn. {purpose}")
    {
        Words = [.. Bundled.Keys],
        IsOpen = true,
    };

    public PictureModel? Read(ParseResult parsed) => Option.Text(parsed) is not string word ? null
        : Bundled.TryGetValue(word, out Func<PictureModel>? bundled) ? bundled()
        : Path.Exists(word) ? PictureModel.Load(word)
        : throw Option.Invalid(word, $"{Names} or a file that exists");
}
