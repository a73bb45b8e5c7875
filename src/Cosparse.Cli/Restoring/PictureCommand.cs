using Cosparse.Numerics;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>What the commands that restore a picture share: all but the library call and the options for it.</summary>
internal abstract class PictureCommand(string name, string description) : FileCommand(
    name,
    description,
    ("IN", "The picture: FILE or FILE:NAME."),
    "The result: .png in the input's depth, or unrounded as .npy, .npz or .mat.")
{
    private readonly ModelOptions _model = new();

    protected override FileKinds Kinds => FileKinds.Pictures;

    /// <summary>Adds the command's own options among those that all share.</summary>
    protected void AddPictureOptions(params Option[] own) => AddFileOptions([.. own, .. _model.All]);

    /// <summary>Reads the command's own options, and the files that they name.</summary>
    protected abstract PictureJob Prepare(Invocation invocation);

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        RestoreOptions options = _model.Read(invocation.Parsed);
        PictureJob job = Prepare(invocation);
        return (source, output, own) => RestoreFile(source, output, job, options, own);
    }

    /// <summary>All the work for one file, whether it is alone or in a batch: read, restore, write.</summary>
    private static Outcome RestoreFile(
        string source, string output, PictureJob job, RestoreOptions options, Invocation invocation)
    {
        invocation.Outputs.ReserveArray(output);
        var input = Input.Read(source);
        options = options with { MayOverwrite = invocation.Outputs.Plot is null };
        Restoration result =
            Input.Concerning([source, .. job.Sources], () => job.Restore(input.Array, options, invocation));

        List<string> warnings = [.. result.Warnings];
        invocation.Outputs.Add(
            output,
            !Outputs.HasExtension(output, ".png") ? result.Picture
            : Intensity.WhiteOf(input.Array) is null ? PngLevels.OfPicture(result.Picture, warnings.Add)
            : result.InInputDepth());

        var solution = new Solution(result.Picture, result.Model, result.Converged, result.Iterations, result.Residual)
        {
            Parameters = [new("sigma", result.Noise), .. result.Parameters.Select(ParameterOf)],
            Warnings = warnings,
        };
        return new(solution.ToReport(), warnings, () => BeforeAndAfter.Of(input, result))
        {
            Summary = () =>
            [
                $"{job.Verb} with {result.Model} in {result.Iterations} iterations, at a noise level of " +
                $"{result.Noise:G3}{(options.Noise is null ? " (estimated)" : "")}. Wrote {output}.",
            ],
        };
    }

    private static Solution.Parameter ParameterOf(KeyValuePair<string, double> pair) => new(pair.Key, pair.Value);
}

/// <summary>What a command does to each picture.</summary>
/// <param name="Verb">The word for it in the summary, such as "Denoised".</param>
/// <param name="Sources">The other files that a refusal may be due to.</param>
/// <param name="Restore">The library call, with the progress and the cancellation of one picture.</param>
internal sealed record PictureJob(
    string Verb, string[] Sources, Func<NdArray, RestoreOptions, Invocation, Restoration> Restore);
