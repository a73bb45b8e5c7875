using System.CommandLine;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>What <c>learn</c> needs of one kind of model. Files and checkpoints are not its concern.</summary>
internal abstract class ModelKind
{
    /// <summary>Its own options.</summary>
    public abstract IReadOnlyList<Option> Options { get; }

    /// <summary>Reads the options, and then each of a sequence of <see cref="GreyPicture"/>s, once.</summary>
    public abstract Lesson Prepare(Invocation invocation, IEnumerable<NdArray<float>> pictures);
}

/// <summary>A training that is ready to run.</summary>
/// <param name="Training">The training.</param>
/// <param name="Conclude">Once it is finished: its model, and what to tell of that beside the settings.</param>
internal sealed record Lesson(Training Training, Func<(PictureModel Model, Outcome Outcome)> Conclude);
