using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>
/// Trains a cascade on repeated exposures of scenes, in the form in which a restoration would show them to it.
/// </summary>
internal sealed class Exposures(SeededRandom random, CancellationToken cancellation)
{
    public const int UsualIterations = 1000;

    private const double UsualRate = 3e-4;

    // Two exposures differ by the variance of both. Less than this share of it means that they share their noise, and
    // more than that many times it that something moved.
    private const double LeastDifference = 0.25, MostDifference = 3;

    // From this many times the level that was found, most pixels differ by noise that was taken for the scene.
    private const double MostHidden = 2;

    private readonly List<Notice> _notices = [];
    private RepeatedExamples? _examples;
    private int _scenes, _planes;

    public static TrainingResult<CascadeModel> Adapt(
        IEnumerable<IEnumerable<NdArray>> scenes, CascadeLearner learner, IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(scenes);
        var checkpoint = TrainingCheckpoint.At(learner.Checkpoint, learner.CheckpointInterval);
        var all = new Exposures(new SeededRandom(learner.Seed).Fork(-1), cancellation);
        foreach (IEnumerable<NdArray> scene in scenes)
        {
            all.Add(scene);
        }

        (CascadeKind kind, CascadeModel bundled) =
            all._planes == 1
                ? (CascadeKind.Grey, PictureModel.GreyCascade)
                : (CascadeKind.Color, PictureModel.ColorCascade);
        Require(all._examples is not null, "There is no scene to learn from.");
        Require(
            (learner.Kind ?? kind) == kind,
            $"These exposures need a cascade for {(all._planes == 1 ? "grey" : "colour")} cameras.");
        learner = learner with { Kind = kind, Start = learner.Start ?? bundled, Rate = learner.Rate ?? UsualRate };
        TrainingResult<CascadeModel> result = learner.Train(all._examples!, checkpoint, progress, cancellation);
        result.Notices = [.. all._notices, .. result.Notices];
        return result;
    }

    /// <exception cref="InvalidInputException">
    /// The exposures are too few, differ in kind or size, or share their noise.
    /// </exception>
    private void Add(IEnumerable<NdArray> scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        string name = $"Scene {++_scenes}";
        Picture[] exposures = [.. scene.Take(RepeatedExamples.MostExposures).Select(exposure => new Picture(exposure))];
        Require(exposures.Length >= 2, $"{name} needs at least two exposures, and has {exposures.Length}.");
        Require(
            exposures.All(each => each.Values.Shape == exposures[0].Values.Shape),
            $"{name} has exposures of different sizes.");
        _planes = _examples is null ? exposures[0].Planes : _planes;
        Require(
            exposures[0].Planes == _planes,
            $"{name} is {(_planes == 1 ? "in colour, and the first is grey" : "grey, and the first is in colour")}.");

        PictureNoise noise = NoiseOf(exposures[0], exposures[1]);
        Require(
            noise.Kind != NoiseKind.None, $"{name} shows no noise. Clean pictures are learned from without repeats.");
        NdArray<float>[] planes = [.. exposures.SelectMany(exposure => PlanesOf(exposure, noise))];
        double expected = 2 / noise.Profile.Strength, difference = MeanSquare(
            planes[.._planes], planes[_planes..(2 * _planes)]) / expected;
        Require(
            difference > LeastDifference * (1 - noise.Profile.Sparsity),
            $"{name} has exposures with the same noise. They must be taken one after another, not copied.");
        if (difference > MostDifference && !_notices.Exists(notice => notice.Code == "exposures-differ"))
        {
            _notices.Add(new("exposures-differ",
                Invariant($"{name}'s exposures differ by {Math.Sqrt(difference):f1} times their noise. ") +
                "If it moved or faded, the model will blur."));
        }

        (_examples ??= new(_planes, random)).Add(planes, new(noise.Profile));
    }

    /// <summary>The noise as a restoration finds it, or as it must be told where one picture hides it.</summary>
    private PictureNoise NoiseOf(Picture first, Picture second)
    {
        const double MedianOfDifference = 0.954;
        PictureNoise found = With(new());
        float[] gap = first.ReadPlane(0);
        Vectors<float>.AddScaled(-1, first.WithValues(second.Values, null).ReadPlane(0), gap);

        // What has moved differs smoothly in most places, and noise from pixel to pixel.
        double fine = Math.Max(Step(1), Step(first.Frame[1])) / Math.Sqrt(2);
        if (!(fine > MostHidden * Math.Sqrt(found.Profile.Variance * found.Profile.Planes[0].Variance)))
        {
            return found;
        }

        double level = first.Statistics.Unit * LevelOf(gap.Length, at => gap[at]);
        if (!_notices.Exists(notice => notice.Code == "noise-hidden"))
        {
            _notices.Add(new("noise-hidden", Invariant(
                $"One picture does not show this noise. Give its level, here {level:g3}, when you use the model.")));
        }

        return With(new() { Noise = level });

        double Step(int by) => gap.Length > by ? LevelOf(gap.Length - by, at => gap[at + by] - gap[at]) : 0;

        static double LevelOf(int count, Func<int, double> difference) =>
            Quantiles.Median(count, at => Math.Abs(difference(at))) / MedianOfDifference;

        PictureNoise With(RestoreOptions options) =>
            new NoiseChoice(PictureTask.Denoise, new(options, Progress: null, cancellation)).For(first, camera: null);
    }

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new InvalidInputException(cause);
        }
    }

    /// <summary>An exposure's planes in the first one's units, with NaN where it is missing.</summary>
    private static IEnumerable<NdArray<float>> PlanesOf(Picture exposure, PictureNoise noise)
    {
        Picture same = noise.Picture.WithValues(exposure.Values, exposure.Statistics.Missing);
        same = noise.Profile.Curve.IsFlat ? same : same.Stabilised(noise.Profile);
        for (int plane = 0; plane < same.Planes; plane++)
        {
            float[] values = same.ReadPlane(plane);
            Vectors<float>.Scale(1 / Math.Sqrt(noise.Profile.Variance * noise.Profile.Strength), values, values);
            yield return PlaneProblem.WithNaN(same.Frame, values, same.Statistics.Missing);
        }
    }

    private static double MeanSquare(NdArray<float>[] first, NdArray<float>[] second) => first.Zip(second)
        .SelectMany(
            pair => pair.First.Values.ToArray().Zip(pair.Second.Values.ToArray(), (a, b) => (double)(a - b) * (a - b)))
        .Where(double.IsFinite)
        .DefaultIfEmpty(1)
        .Average();
}
