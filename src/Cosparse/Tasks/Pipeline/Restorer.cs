using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The steps from a picture to its restoration that do not depend on the model.</summary>
internal sealed class Restorer(
    PictureTask task, RestoreOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    // As shares of the contrast: the most that is put down to JPEG's blocks, and the least that counts as noise.
    private const double MostStep = 0.15, LeastNoise = 1e-3;

    private static readonly string[] ColourStages = ["brightness", "red and blue", "green and magenta"];

    private readonly RestoreCall _call = new(options ?? new(), progress, cancellation);
    private string? _doubt;

    /// <summary>
    /// The share of the contrast up to which an estimate of the noise is taken for the scene's own grain; more if it
    /// is impure. Upscaling would amplify faint noise, while inpainting had better leave known pixels as they are.
    /// </summary>
    private double Grain => task switch
    {
        PictureTask.Inpaint => 0.1,
        PictureTask.Upscale => 0.025,
        _ => 0,
    };

    public Restoration Run(Picture picture, Camera? camera = null)
    {
        IPicturePrior prior = Priors.For(task, _call.Options);
        Survey survey = picture.Survey;
        float[] data = new float[picture.Frame.Count];
        double[] noises = [];
        var results = new PlaneResult[picture.Planes];
        double squaredResidual = 0;
        Shape frame = camera?.Result ?? picture.Frame;
        for (int plane = 0; plane < results.Length; plane++)
        {
            Garbage.ClearAfterStage(frame);
            picture.ReadPlane(plane, 0, data);
            double contrast = Intensity.Deviation(data, survey.Known);
            noises = plane == 0 ? NoiseOf(picture, data, contrast) : noises;
            var problem = new PlaneProblem(PictureTask.Denoise, new Identity<float>(picture.Frame), data, data, _call)
            {
                Noise = noises[plane],
                Contrast = contrast,
                Unit = survey.Unit,
                Bounds = survey.IsGrey ? InWorkingUnits(_call.Options.Bounds, survey.Offsets[0], survey.Unit) : null,
                Stage = survey.IsGrey ? "restoring" : ColourStages[plane],
            };
            (results[plane], double residual) = camera is null
                ? Clean(prior, problem, survey.Missing)
                : Sharpen(prior, problem, survey.Missing, camera);
            squaredResidual += residual * residual;
        }

        Garbage.ClearAfterStage(frame);
        double noise = _call.Options.Noise ?? (survey.Unit * Math.Sqrt(noises.Average(each => each * each)));
        var assembly = new Reassembly(picture, frame, _call.Options)
        {
            KeepsKnownPixels = camera is null && noise == 0 && _call.Options.Weight is null,
            Clipping = camera is null ? Clipping.Of(survey, noise) : null,
        };
        return new(assembly.Join(Array.ConvertAll(results, each => each.Estimate)), picture.ElementType, prior.Name)
        {
            Noise = noise,
            Iterations = results.Max(each => each.Iterations),
            Converged = results.All(each => each.Converged),
            Residual = survey.Unit * Math.Sqrt(squaredResidual * picture.Colours / picture.Planes),
            Parameters = results[0].Parameters,
            Warnings = [.. Caveats(survey, noise), .. Caveats(results)],
        };
    }

    public static Bounds? InWorkingUnits(Bounds? bounds, double offset, double unit) =>
        bounds is null ? null : new((bounds.Lower - offset) / unit, (bounds.Upper - offset) / unit);

    public static IEnumerable<string> Caveats(PlaneResult[] results) => results
        .Where(each => !each.Converged)
        .Select(each => $"The picture was still changing after {each.Iterations} iterations.")
        .Take(1);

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
            var tiling = new Tiling(problem.Canvas, problem.Call.Options.TileSide);
            PlaneResult denoised = tiling.Restore(problem.Stage, tile =>
            {
                float[] pixels = tile.Window.Cut(problem.Data, problem.Canvas[1]);
                return prior.Restore(problem.Denoising(tiling.Shape, pixels) with { Stage = tile.Stage });
            });
            return (denoised, problem.ResidualOf(denoised.Estimate));
        }

        var plane = new HoledPlane(problem.Canvas, problem.Data, missing);
        PlaneResult filled = Holes.Inpaint(prior, problem, plane);
        return (filled, plane.DistanceFrom(filled.Estimate));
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

    /// <summary>The noise in each plane, in working units.</summary>
    private double[] NoiseOf(Picture picture, float[] brightness, double contrast)
    {
        if (_call.Options.Noise is double given)
        {
            return [.. Enumerable.Repeat(Math.Min(given / picture.Survey.Unit, 1e3), picture.Planes)];
        }

        NoiseEstimate[] found = NoiseLevel.OfPlanes(picture);
        bool isNoticed = found[0].Level * found[0].Purity * Math.Sqrt(picture.Planes) >= Grain * contrast;
        double[] noises = Array.ConvertAll(found, each => isNoticed ? each.Level : 0);
        double step = picture.Survey.Missing is null ? BlockEdges.StepOf(brightness, picture.Frame) : 0;
        if (task == PictureTask.Deblur)
        {
            // The steps stand out clearly only in a blurred picture, and deblurring would amplify them most.
            step = Math.Min(step, MostStep * contrast);
            return [.. noises.Select((noise, plane) => Math.Max(noise, plane == 0 ? step : step / Math.Sqrt(3)))];
        }

        if (task == PictureTask.Denoise && noises[0] < Math.Max(step / 2, LeastNoise * contrast))
        {
            _doubt = "Little or no noise was found. If JPEG or resizing has smoothed the noise, give sigma.";
        }

        return noises;
    }

    private IEnumerable<string> Caveats(Survey survey, double noise)
    {
        if (_doubt is not null)
        {
            yield return _doubt;
        }

        if (survey.HasInfinity)
        {
            yield return "Infinite pixels were taken as missing.";
        }

        if (task == PictureTask.Inpaint && survey.Missing is null)
        {
            yield return "No pixel is missing: the mask is zero everywhere.";
        }

        if (noise > survey.Greatest - survey.Least && survey.Greatest > survey.Least)
        {
            yield return FormattableString.Invariant(
                $"The noise level, {noise:G4}, is more than the picture's whole range, {survey.Unit:G4}.");
        }

        if (_call.Options.Bounds is { } bounds
            && Math.Max(bounds.Lower - survey.Least, survey.Greatest - bounds.Upper) > 6 * noise)
        {
            yield return FormattableString.Invariant(
                $"The bounds contradict the picture, whose values run from {survey.Least:G4} to {survey.Greatest:G4}.");
        }
    }
}
