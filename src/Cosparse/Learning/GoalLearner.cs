using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Learning;

/// <summary>
/// GOAL, from Hawe, Kleinsteuber and Diepold, "Analysis Operator Learning and Its Application to Image
/// Reconstruction". It minimises J + κ·h + μ·r over operators with rows of length 1, where J measures how far the
/// coefficients of patches are from sparse, h keeps the operator's rank full, and r keeps its atoms apart.
/// </summary>
/// <remarks>The defaults are chosen for restoration. <see cref="Paper"/> has the published settings.</remarks>
public sealed record GoalLearner
{
    internal const double UsualExponent = 0.4;
    internal const double UsualRankWeight = 30000;
    internal const double UsualCoherenceWeight = 0.3;

    /// <summary>The settings as published.</summary>
    public static GoalLearner Paper { get; } = new()
    {
        IsZeroMean = false,
        Exponent = 0.4,
        Smoothing = 1e-6,
        RankWeight = 9000,
        CoherenceWeight = 0.01,
        Backtracking = 0.9,
        Tolerance = 0,
        MaxIterations = 3000,
    };

    /// <summary>√n: the side of a patch, from 2 to 16 pixels.</summary>
    public int PatchSize
    {
        get;
        init => field = Setting.Within(GoalModel.LeastPatchSize, GoalModel.MostPatchSize, value, "patch size");
    } = 8;

    /// <summary>k: from the pixels of a patch to 1024. By default it is twice those pixels.</summary>
    public int? AtomCount
    {
        get;
        init => field = value is int count ? Setting.Within(1, GoalModel.MostAtoms, count, "number of atoms") : null;
    }

    /// <summary>M: the most patches to draw. They are all that is kept of the pictures, at 4 bytes a pixel.</summary>
    public int PatchCount
    {
        get;
        init => field = Setting.AtLeast(1, value, "number of patches")!.Value;
    } = 200_000;

    /// <summary>Whether to remove each patch's mean, and learn atoms that do not see it.</summary>
    public bool IsZeroMean { get; init; } = true;

    /// <summary>p, of the penalty (z² + ν)^(p/2) on a coefficient z: from 0.01 to 1.</summary>
    public double Exponent
    {
        get;
        init => field = Setting.Within(0.01, 1, value, "exponent");
    } = UsualExponent;

    /// <summary>ν, of that penalty: from 10⁻¹² to 1. Patches have length 1, so it has no units.</summary>
    public double Smoothing
    {
        get;
        init => field = Setting.Within(1e-12, 1, value, "smoothing");
    } = 1e-4;

    /// <summary>κ: a larger one lowers the condition number. The default follows the sizes and the exponent.</summary>
    public double? RankWeight
    {
        get;
        init => field = value is double weight ? Setting.Within(1e-12, 1e12, weight, "rank weight") : null;
    }

    /// <summary>μ: a larger one lowers the coherence. The default follows the patch size and the exponent.</summary>
    public double? CoherenceWeight
    {
        get;
        init => field = value is double weight ? Setting.Within(0, 1e12, weight, "coherence weight") : null;
    }

    /// <summary>Whether to start from an overcomplete DCT, and not from random atoms.</summary>
    public bool StartsFromDct { get; init; }

    /// <summary>The update of the search direction.</summary>
    public DirectionRule Direction
    {
        get;
        init => field = Setting.Defined(value, "direction rule");
    }

    /// <summary>
    /// c₁, by which the line search shortens a step that fails: from 0.01 to 0.99. By default it fits a parabola.
    /// </summary>
    public double? Backtracking
    {
        get;
        init => field = value is double factor ? Setting.Within(0.01, 0.99, factor, "backtracking factor") : null;
    }

    /// <summary>
    /// Stop when 20 iterations lower the cost by less than this share of it. Learning also stops, as in the paper, when
    /// one moves the operator by less than 10⁻⁴.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = Setting.Within(0, 1, value, "tolerance");
    } = 5e-6;

    /// <summary>The most iterations, up to a million.</summary>
    public int MaxIterations
    {
        get;
        init => field = Setting.Within(1, 1_000_000, value, "number of iterations");
    } = 1000;

    /// <summary>The seed of the choice of patches and of the start.</summary>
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

    /// <summary>Learns an operator. Its <see cref="PictureModel.Provenance"/> says whether the run converged.</summary>
    /// <param name="pictures">
    /// Grey or colour pictures of any type, each visited once, so a lazy sequence need hold only one in memory. Colour
    /// becomes luma. Patches that are flat or hold NaN or transparent pixels are passed over.
    /// </param>
    /// <param name="progress">Hears of each iteration.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The settings conflict, or the pictures hold no usable patch.</exception>
    /// <exception cref="InvalidDataException">The checkpoint is not of this run. It is left as it is.</exception>
    /// <exception cref="IOException">The checkpoint cannot be read or written.</exception>
    public GoalModel Learn(
        IEnumerable<NdArray> pictures,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) => Train(pictures, progress, cancellation).Model;

    /// <summary>Does as <see cref="Learn"/>, and also tells how the training went.</summary>
    /// <inheritdoc cref="Learn"/>
    public TrainingResult<GoalModel> Train(
        IEnumerable<NdArray> pictures,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(pictures);
        var checkpoint = TrainingCheckpoint.At(Checkpoint, CheckpointInterval);
        var training = new GoalTraining(this, pictures.Select(TrainingPicture.Grey), cancellation);
        return training.ToResult(resumedAt: training.Complete(checkpoint, progress, cancellation));
    }
}
