using System.Text.Json.Nodes;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Learning;

/// <summary>
/// Trains a <see cref="CascadeModel"/> on clean pictures. Each iteration adds noise to a batch of 64×64 crops that
/// are flipped and turned at random, and raises their mean PSNR. The noise is white, with σ from 1 to 75 on 0..255, or
/// is that of simulated cameras and microscopes, as the <see cref="Kind"/> says.
/// </summary>
public sealed record CascadeLearner
{
    internal const int UsualFilters = 64;
    internal const string UsualLevels = "010121210101212101100";

    // In colour, more steps of more filters on smaller patches restore better in the same time.
    internal const int ColourFilters = 80;
    internal const string ColourLevels = "0101212210121221012101100";

    // The pieces of up to 256×256 pixels that are kept. A colour photograph of the usual small size makes four.
    private const int WhitePieces = 1024, CameraPieces = 2048;

    private const int PatchSize = 6, ColourPatchSize = 4, MostBatch = 256;

    /// <summary>The kind of cascade. By default that of the <see cref="Start"/>, or else for white noise.</summary>
    public CascadeKind? Kind
    {
        get;
        init => field = value is { } kind ? Setting.Defined(kind, "kind of cascade") : null;
    }

    /// <summary>
    /// A model to go on from, such as <see cref="PictureModel.Cascade"/>. By default it starts afresh.
    /// </summary>
    public CascadeModel? Start { get; init; }

    /// <summary>
    /// A digit for each of up to 40 steps: how many times, from 0 to 2, the picture is halved for it. Each halving
    /// quarters a step's cost. The default has 21 steps, and 25 in colour. With a <see cref="Start"/>, these are its
    /// own levels with some left out, and each digit takes the next of its steps at that level.
    /// </summary>
    public string? Levels { get; init; }

    /// <summary>The filters in a step: a multiple of 16, at most 128. The default is 64, and 80 in colour.</summary>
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
    /// Clean grey or colour pictures of any type, each visited once. A cascade of one plane takes their luma.
    /// At most 64 megapixels are kept for white noise and 128 for cameras, drawn evenly, and no crop holds NaN or
    /// transparent pixels.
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
        CascadeKind kind = Layout().Kind;
        var crops = new CropSource(Examples.Side, new SeededRandom(Seed).Fork(-1))
        {
            MostPieces = kind == CascadeKind.White ? WhitePieces : CameraPieces,
        };
        foreach (NdArray picture in pictures)
        {
            cancellation.ThrowIfCancellationRequested();
            crops.Add(kind == CascadeKind.Color ? TrainingPicture.Colour(picture) : [TrainingPicture.Grey(picture)]);
        }

        Examples examples = kind == CascadeKind.White ? new WhiteExamples(crops) : new SimulatedExamples(crops);
        return Train(examples, checkpoint, progress, cancellation);
    }

    internal TrainingResult<CascadeModel> Train(
        Examples examples, TrainingCheckpoint? checkpoint, IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        var training = new CascadeTraining(this, examples);
        return training.ToResult(resumedAt: training.Complete(checkpoint, progress, cancellation));
    }

    internal CascadeLayout Layout()
    {
        int[]? levels = Levels?.Select(digit => digit - '0').ToArray();
        CascadeKind kind = Kind ?? Start?.Kind ?? CascadeKind.White;
        if (Start?.Layout is not { } start)
        {
            (string usual, int size, int filters) = kind == CascadeKind.Color
                ? (ColourLevels, ColourPatchSize, FilterCount ?? ColourFilters)
                : (UsualLevels, PatchSize, FilterCount ?? UsualFilters);
            return new(levels ?? [.. usual.Select(digit => digit - '0')], size, filters, filters, kind);
        }

        return FilterCount is not null ? throw new InvalidInputException(
            "A cascade that goes on from another keeps its filters.")
            : kind != start.Kind && (start.Kind, kind) != (CascadeKind.White, CascadeKind.Grey)
                ? throw new InvalidInputException(
                    $"A cascade for {NameOf(kind)} cannot go on from one for {NameOf(start.Kind)}.")
            : new(levels ?? start.Levels.ToArray(), start.PatchSize, start.Filters, start.Groups, kind);

        static string NameOf(CascadeKind kind) =>
            kind == CascadeKind.White ? "white noise" : kind == CascadeKind.Grey ? "grey cameras" : "colour cameras";
    }

    internal JsonObject Describe(CascadeLayout layout, CropSource crops) => new()
    {
        ["kind"] = CascadeModel.NameOf(layout.Kind),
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
