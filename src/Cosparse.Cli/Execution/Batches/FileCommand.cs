using System.CommandLine;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>Reads one file, restores it, and adds the result to the invocation's outputs.</summary>
/// <param name="source">The input, as <c>FILE</c> or <c>FILE:NAME</c>.</param>
/// <param name="output">The output, which is yet to be reserved.</param>
/// <param name="invocation">This file's own. In a batch, several files are under way at once.</param>
internal delegate Outcome FileWork(string source, string output, Invocation invocation);

/// <summary>A command that makes one output of one input, and so also takes many files and folders.</summary>
internal abstract class FileCommand : ToolCommand
{
    private readonly Argument<string[]> _inputs;
    private readonly ValueOption _output;

    private readonly ValueOption _format = new(
        "--format", "EXT", "In a folder, write this format, such as npy. Default: each input's own.");

    private readonly Option<bool> _skipExisting = new("--skip-existing")
    {
        Description = "In a folder, keep the outputs that are there, so that an interrupted batch resumes.",
    };

    /// <param name="name">The command's name.</param>
    /// <param name="description">What it does.</param>
    /// <param name="input">The name and the description of one input.</param>
    /// <param name="output">The description of one output.</param>
    protected FileCommand(string name, string description, (string Name, string Description) input, string output)
        : base(name, description)
    {
        _output = new("--output", "OUT", $"{output} For many inputs, a folder.", "-o") { Required = true };
        _inputs = new(input.Name)
        {
            Description = $"{input.Description} Or many, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        Add(_inputs);
    }

    /// <summary>Which files of a folder are inputs, and what their outputs are called.</summary>
    protected abstract FileKinds Kinds { get; }

    /// <summary>Adds the command's own options among those that all share.</summary>
    protected void AddFileOptions(params Option[] own) => AddOptions([_output, .. own, _format, _skipExisting]);

    /// <summary>Reads the options, and the files that they name, once for all inputs.</summary>
    protected abstract FileWork PrepareFiles(Invocation invocation);

    protected override bool SharesWork(ParseResult parsed) => true;

    protected sealed override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        string[] sources = parsed.GetRequiredValue(_inputs);
        string output = _output.Text(parsed)!;
        Option? ofFolders = parsed.GetValue(_skipExisting) ? _skipExisting
            : _format.Text(parsed) is null ? null : _format;
        if (sources is [string source] && !InputListing.IsMany(source) && !NamesFolder(output))
        {
            if (ofFolders is null)
            {
                return PrepareFiles(invocation)(
                    source, output, invocation with { JournalPath = $"{output}.checkpoint" });
            }

            // Otherwise it is a batch of one, as when a shell's pattern has matched a single file.
            if (FileKinds.IsFileName(output))
            {
                throw new InvalidInputException($"{ofFolders.Name} needs a folder as the output, such as 'out/'.");
            }
        }

        if (File.Exists(output) || (!NamesFolder(output) && FileKinds.IsFileName(output)))
        {
            throw new InvalidInputException($"{output}: The output of many inputs must be a folder, not a file.");
        }

        if (invocation.Outputs.Plot is not null)
        {
            throw new InvalidInputException("--plot draws one result, so it needs a file as the output, not a folder.");
        }

        string? extension = _format.Text(parsed) is string format ? Kinds.ExtensionOf(format, _format) : null;
        FileWork work = PrepareFiles(invocation);
        var plan = new BatchPlan(sources, output, Kinds, extension, new InputFiles(parsed).OfOptions);
        return new Batch(plan, work) { SkipsExisting = parsed.GetValue(_skipExisting) }.Run(invocation);
    }

    private static bool NamesFolder(string path) => Path.EndsInDirectorySeparator(path) || Directory.Exists(path);
}
