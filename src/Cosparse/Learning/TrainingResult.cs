namespace Cosparse.Learning;

/// <summary>A model, and how its training went.</summary>
/// <typeparam name="TModel">The kind of model.</typeparam>
public sealed class TrainingResult<TModel>
    where TModel : PictureModel
{
    internal TrainingResult(TModel model) => Model = model;

    /// <summary>The model. Its <see cref="PictureModel.Provenance"/> has the settings.</summary>
    public TModel Model { get; }

    /// <summary>False if GOAL's iterations ran out while its cost was still falling.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The iterations of the whole training, with those that a checkpoint held.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The iterations that a checkpoint held; 0 for a fresh start.</summary>
    public int ResumedAt { get; internal init; }

    /// <summary>What was drawn from the pictures: GOAL's patches, or a cascade's pixels.</summary>
    public long SampleCount { get; internal init; }

    /// <summary>
    /// GOAL's cost at the start and after each iteration; or a cascade's mean loss over each of up to 200 stretches of
    /// iterations, at its middle.
    /// </summary>
    public IReadOnlyList<(double Iteration, double Cost)> Costs { get; internal init; } = [];

    /// <summary>What the user should know about this model.</summary>
    public IReadOnlyList<Notice> Notices { get; internal set; } = [];
}
