using Cosparse.IO;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>What the commands that restore a picture share: all but the library call and the options for it.</summary>
internal abstract class PictureCommand(string name, string description) : FileCommand(
    name,
    description,
    ("IN", "The picture, stack or volume: FILE or FILE:NAME."),
    "The result: .png, .tif, .mat and others in the input's depth, or unrounded as .npy.")
{
    private readonly ModelOptions _model = new();

    private readonly ValueOption _pageAxis = new(
        "--page-axis",
        "A",
        "The axis, from 0, that counts a stack's pages. Default: 2 in NIfTI, MAT and cfl, and 0 elsewhere.");

    protected override FileKinds Kinds => FileKinds.Pictures;

    /// <summary>Adds the command's own options among those that all share.</summary>
    protected void AddPictureOptions(params Option[] own) => AddFileOptions([.. own, .. _model.All, _pageAxis]);

    /// <summary>Reads the command's own options, and the files that they name.</summary>
    protected abstract PictureJob Prepare(Invocation invocation);

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        List<Notice> warnings = [];
        RestoreOptions options = _model.Read(invocation, warnings.Add);
        PictureJob job = Prepare(invocation);
        int? pageAxis = _pageAxis.Integer(invocation.Parsed, least: 0);
        return (source, output, own) =>
        {
            own.Outputs.ReserveArray(output);
            using var pages = PageFile.Open(Input.Named(source), pageAxis);
            Outcome outcome = new PictureRun(source, pages, job, options).WriteTo(output, own);
            return outcome with { Warnings = [.. warnings, .. outcome.Warnings] };
        };
    }
}

/// <summary>What a command does to each picture.</summary>
/// <param name="Verb">The word for it in the summary, such as "Denoised".</param>
/// <param name="Sources">The other files that a refusal may be due to.</param>
/// <param name="Restore">The library's task for a file's pages.</param>
internal sealed record PictureJob(string Verb, string[] Sources, Func<PageFile, RestoreOptions, PictureVolume> Restore)
{
    /// <summary>How many times wider and taller a result is than its picture.</summary>
    public int Factor { get; init; } = 1;
}
