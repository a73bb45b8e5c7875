using System.Text.Json.Nodes;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Learning;

/// <summary>
/// Trains a <see cref="CascadeModel"/> on clean pictures. Each iteration adds noise of σ from 1 to 75, on 0..255, to a
/// batch of 64×64 crops that are flipped and turned at random, and raises their mean PSNR.
/// </summary>
public sealed record CascadeLearner
{
    internal const int CropSide = 64;
    internal const int UsualFilters = 64;
    internal const string UsualLevels = "010121210101212101100";

    private const int PatchSize = 6, MostBatch = 256;

    /// <summary>
    /// A model to go on from, such as <see cref="PictureModel.Cascade"/>. By default it starts afresh.
    /// </summary>
    public CascadeModel? Start { get; init; }

    /// <summary>
    /// A digit for each of up to 40 steps: how many times, from 0 to 2, the picture is halved for it. Each halving
    /// quarters a step's cost. The default has 21 steps. With a <see cref="Start"/>, these are its own levels with some
    /// left out, and each digit takes the next of its steps at that level.
    /// </summary>
    public string? Levels { get; init; }

    /// <summary>The filters in a step: a multiple of 16, at most 128. The default is 64.</summary>
    public int? FilterCount { get; init; }

    /// <summary>The number of iterations. The rate falls to zero by the last.</summary>
    public int Iterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "number of iterations")!.Value;
    } = 5000;

    /// <summary>The crops in an iteration, up to 256. No more threads than this are used.</summary>
    public int BatchSize
    {
        get;
        init => field = Setting.Within(1, MostBatch, value, "batch size");
    } = 8;

    /// <summary>
    /// The greatest learning rate, at most 1. The default is 0.004 for 5000 iterations, less for more, and a quarter
    /// of that from a <see cref="Start"/>.
    /// </summary>
    public double? Rate
    {
        get;
        init => field = Setting.Fraction(value, "rate");
    }

    /// <summary>The seed of the first weights, the crops and the noise.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// A file that keeps the state of the run, and from which a run with the same settings and pictures resumes, to
    /// the same bits. It is written at intervals, on cancellation and at the end. Delete it once the model is saved.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>The time between two versions of the <see cref="Checkpoint"/>: 10 seconds by default.</summary>
    public TimeSpan CheckpointInterval
    {
        get;
        init => field = TrainingCheckpoint.Checked(value);
    } = TrainingCheckpoint.UsualInterval;

    internal double RateInUse =>
        Rate ?? Math.Round((Start is null ? 4e-3 : 1e-3) * Math.Pow(5000.0 / Math.Max(Iterations, 1000), 0.3), 5);

    /// <summary>Trains a cascade.</summary>
    /// <param name="pictures">
    /// Clean grey or colour pictures of any type, each visited once. Colour becomes luma. At most 64 megapixels are
    /// kept, drawn evenly, and no crop holds NaN or transparent pixels.
    /// </param>
    /// <param name="progress">Hears of each iteration.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The settings conflict, or the pictures hold no usable crop.</exception>
    /// <exception cref="InvalidDataException">The checkpoint is not of this run. It is left as it is.</exception>
    /// <exception cref="IOException">The checkpoint cannot be read or written.</exception>
    public CascadeModel Learn(
        IEnumerable<NdArray> pictures,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) => Train(pictures, progress, cancellation).Model;

    /// <summary>Does as <see cref="Learn"/>, and also tells how the training went.</summary>
    /// <inheritdoc cref="Learn"/>
    public TrainingResult<CascadeModel> Train(
        IEnumerable<NdArray> pictures,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(pictures);
        var checkpoint = TrainingCheckpoint.At(Checkpoint, CheckpointInterval);
        var training = new CascadeTraining(this, pictures.Select(GreyPicture.Of), cancellation);
        return training.ToResult(resumedAt: training.Complete(checkpoint, progress, cancellation));
    }

    internal CascadeLayout Layout()
    {
        int[]? levels = Levels?.Select(digit => digit - '0').ToArray();
        if (Start?.Layout is not { } start)
        {
            int filters = FilterCount ?? UsualFilters;
            return new(levels ?? [.. UsualLevels.Select(digit => digit - '0')], PatchSize, filters, filters);
        }

        return FilterCount is null
            ? new(levels ?? start.Levels.ToArray(), start.PatchSize, start.Filters, start.Groups)
            : throw new InvalidInputException("A cascade that goes on from another keeps its filters.");
    }

    internal JsonObject Describe(CascadeLayout layout, CropSource crops) => new()
    {
        ["kind"] = CascadeModel.KindName,
        ["levels"] = string.Concat(layout.Levels.ToArray()),
        ["filters"] = layout.Filters,
        ["start"] = Start is null ? null : Fingerprint.Of(Start.Weights),
        ["iterations"] = Iterations,
        ["batch"] = BatchSize,
        ["rate"] = RateInUse,
        ["seed"] = Seed,
        ["pictures"] = crops.PictureCount,
        ["fingerprint"] = crops.Digest(),
    };
}
