using System.CommandLine;
using System.Text.Json.Nodes;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>What <c>learn</c> needs of one kind of model.</summary>
internal abstract class ModelKind
{
    /// <summary>Its own options.</summary>
    public abstract IReadOnlyList<Option> Options { get; }

    /// <summary>Reads the options, trains, and adds the model to the outputs.</summary>
    public abstract Outcome Learn(Invocation invocation, LearnRequest request);

    /// <summary>What is told of a model of any kind, with its own fields for the report.</summary>
    protected static Outcome Conclude<TModel>(
        Invocation invocation, string output, TrainingResult<TModel> result, Report own, Func<Figure> draw)
        where TModel : PictureModel
    {
        JsonObject settings = JsonNode.Parse(result.Model.Provenance)!["settings"]!.AsObject();
        Report report = new Report()
            .Add("solver", $"{settings["kind"]}")
            .Add("converged", result.Converged)
            .Add("iterations", result.Iterations)
            .Add("cost", result.Costs[^1].Cost)
            .AddAll(own)
            .Add("resumedAt", result.ResumedAt)
            .Add("parameters", settings);
        string resumption = result.ResumedAt > 0 ? $", {result.ResumedAt} of them from the checkpoint" : "";
        invocation.Outputs.Add(output, result.Model);
        return new(report, result.Notices, draw)
        {
            Summary = () => [$"{result.Iterations} iterations{resumption}. Wrote {output}."],
        };
    }
}

/// <summary>What <c>learn</c> asks of any kind of model.</summary>
/// <param name="Kind">The name of the kind.</param>
/// <param name="Scenes">The sources as repeated exposures, for a training that asks for them so.</param>
/// <param name="Pictures">They are read once, as the training asks for them.</param>
/// <param name="Output">The model's file.</param>
/// <param name="Checkpoint">The checkpoint's file; none on a rank that only helps.</param>
/// <param name="Interval">The time between checkpoints.</param>
internal sealed record LearnRequest(
    string Kind, IEnumerable<IEnumerable<NdArray>> Scenes, IEnumerable<NdArray> Pictures, string Output,
    string? Checkpoint, TimeSpan Interval);
