using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The steps from a picture to its restoration that do not depend on the model.</summary>
internal sealed class Restorer(
    PictureTask task, RestoreOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    private static readonly string[] ColourStages = ["brightness", "red and blue", "green and magenta"];

    private readonly RestoreCall _call = new(options ?? new(), progress, cancellation);

    public Restoration Run(Picture picture, Camera? camera = null)
    {
        IPicturePrior? prior = null;
        ImageStatistics statistics = picture.Statistics;
        float[] data = new float[picture.Frame.Count];
        var found = new PictureNoise([]);
        var results = new PlaneResult[picture.Planes];
        double squaredResidual = 0;
        Shape frame = camera?.Result ?? picture.Frame;
        for (int plane = 0; plane < results.Length; plane++)
        {
            Garbage.ClearAfterStage(frame);
            picture.ReadPlane(plane, 0, data);
            double contrast = Intensity.Deviation(data, statistics.Known);
            found = plane > 0 ? found
                : _call.Options.Noise is double given ? PictureNoise.Given(picture, given)
                : PictureNoise.Estimated(task, picture, data, contrast);
            prior ??= Priors.For(_call.Options);
            var problem = new PlaneProblem(PictureTask.Denoise, new Identity<float>(picture.Frame), data, data, _call)
            {
                Noise = found.Levels[plane],
                Contrast = contrast,
                Unit = statistics.Unit,
                Bounds = statistics.IsGrey
                    ? InWorkingUnits(_call.Options.Bounds, statistics.Offsets[0], statistics.Unit)
                    : null,
                Stage = statistics.IsGrey ? "restoring" : ColourStages[plane],
            };
            (results[plane], double residual) = camera is null
                ? Clean(prior, problem, statistics.Missing)
                : Sharpen(prior, problem, statistics.Missing, camera);
            squaredResidual += residual * residual;
        }

        Garbage.ClearAfterStage(frame);
        double noise = _call.Options.Noise ?? (statistics.Unit * Math.Sqrt(found.Levels.Average(each => each * each)));
        var assembly = new Reassembly(picture, frame, _call.Options)
        {
            KeepsKnownPixels = camera is null && noise == 0 && _call.Options.Weight is null,
            Clipping = camera is null ? statistics.ClippingOf(noise) : null,
        };
        var summary = new RunSummary(
            prior!.Name,
            results.All(each => each.Converged),
            results.Max(each => each.Iterations),
            statistics.Unit * Math.Sqrt(squaredResidual * picture.Colours / picture.Planes))
        {
            Notices =
            [
                .. found.MayBeSmoothed ? [Caveats.SmoothedNoise] : (Notice[])[],
                .. Caveats.Of(task, picture, noise, _call.Options.Bounds),
                .. Caveats.Of(results),
            ],
        };
        return new(assembly.Join(Array.ConvertAll(results, each => each.Estimate)), picture.ElementType, summary)
        {
            Noise = noise,
            Parameters = results[0].Parameters,
        };
    }

    public static Bounds? InWorkingUnits(Bounds? bounds, double offset, double unit) =>
        bounds is null ? null : new((bounds.Lower - offset) / unit, (bounds.Upper - offset) / unit);

    /// <summary>Denoises, inpaints, or both.</summary>
    private static (PlaneResult Result, double Residual) Clean(
        IPicturePrior prior, PlaneProblem problem, bool[]? missing)
    {
        if (problem.Contrast == 0 || (missing is null && problem.IsExact))
        {
            return (Flat(problem, missing), 0);
        }

        if (missing is null)
        {
            PlaneResult denoised = Denoise(prior, problem, problem.Data);
            return (denoised, problem.ResidualOf(denoised.Estimate));
        }

        var plane = new HoledPlane(problem.Canvas, problem.Data, missing);
        PlaneResult filled = !problem.IsExact && Holes.Patch(prior, problem, plane) is { } patched
            ? Denoise(prior, problem, patched.Estimate).Including(patched with { Parameters = [] })
            : Holes.Inpaint(prior, problem, plane);
        return (filled, plane.DistanceFrom(filled.Estimate));
    }

    private static PlaneResult Denoise(IPicturePrior prior, PlaneProblem problem, float[] plane)
    {
        var tiling = new Tiling(problem.Canvas, problem.Call.Options.TileSide);
        return tiling.Restore(problem.Stage, tile => prior.Restore(
            problem.Denoising(tiling.Shape, tile.Window.Cut(plane, problem.Canvas[1])) with { Stage = tile.Stage }));
    }

    private static PlaneResult Flat(PlaneProblem problem, bool[]? missing) =>
        new(missing is null ? [.. problem.Data] : new HoledPlane(problem.Canvas, problem.Data, missing).Filled());

    /// <summary>Upscales or deblurs.</summary>
    private (PlaneResult Result, double Residual) Sharpen(
        IPicturePrior prior, PlaneProblem whole, bool[]? missing, Camera camera)
    {
        var tiling = new Tiling(whole.Canvas, _call.Options.TileSide, camera.Factor, camera.KernelSide);
        camera = camera.WithFrame(tiling.Shape);
        float[] filled = missing is null ? whole.Data : Flat(whole, missing).Estimate;
        double residual = 0;
        PlaneResult result = tiling.Restore(whole.Stage, tile =>
        {
            int width = whole.Canvas[1];
            bool[]? holes = missing is null ? null : tile.Window.Cut(missing, width);
            PlaneProblem problem = whole with
            {
                Task = task,
                Measurement = holes is null ? camera.Blur : Holes.Dropping(tiling.Shape, holes) * camera.Blur,
                Data = tile.Window.Cut(whole.Data, width),
                Start = camera.Spread(tile.Window.Cut(filled, width)),
                Missing = holes,
                Blur = camera.Blur,
                Factor = camera.Factor,
                Stage = tile.Stage,
            };
            PlaneResult part = problem.Contrast == 0 ? new(problem.Start) : prior.Restore(problem);
            residual = double.Hypot(residual, ResidualIn(tile.Core, problem, part.Estimate));
            return part with { Estimate = camera.Crop(part.Estimate) };
        });
        return (result, residual);
    }

    private static double ResidualIn(Window window, PlaneProblem problem, float[] x)
    {
        float[] seen = new float[problem.Data.Length];
        problem.Measurement.Apply(x, seen);
        int width = problem.Measurement.Range.Shape[1];
        return Vectors<float>.Distance(window.Cut(seen, width), window.Cut(problem.Data, width));
    }
}
