using System.Diagnostics.CodeAnalysis;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The steps from a picture to its restoration that do not depend on the model.</summary>
internal sealed class Restorer(
    PictureTask task, RestoreOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    private static readonly string[] ColourStages = ["brightness", "red and blue", "green and magenta"];
    private static readonly string[] ChannelStages = ["red", "green", "blue"];

    private readonly RestoreCall _call = new(options ?? new(), progress, cancellation);

    private RestoreOptions Options => _call.Options;

    public Restoration Run(Picture given, Camera? camera = null)
    {
        (Picture picture, int? outliers) = Prepare(given, camera);
        PlaneSolver? solver = null;
        ImageStatistics statistics = picture.Statistics;
        float[] data = new float[picture.Frame.Count];
        PictureNoise? found = null;
        var results = new PlaneResult[picture.Planes];
        double squaredResidual = 0;
        Shape frame = camera?.Result ?? picture.Frame;
        for (int plane = 0; plane < results.Length; plane++)
        {
            Garbage.ClearAfterStage(frame);
            PlaneProblem problem = PlaneOf(picture, plane, data, ref found);
            solver ??= new(Options);
            (results[plane], double residual) = camera is null
                ? Clean(solver, problem, statistics.Missing)
                : Sharpen(solver, problem, statistics.Missing, camera);
            squaredResidual += residual * residual;
        }

        Garbage.ClearAfterStage(frame);
        double noise = (Options.Loss == Loss.Poisson ? null : Options.Noise)
            ?? (statistics.Unit * Math.Sqrt(found!.Levels.Average(each => each * each)));
        var assembly = new Reassembly(picture, frame, Options)
        {
            KeepsKnownPixels = camera is null && noise == 0 && Options.LeavesCleanPixels,
            Clipping = camera is null && !picture.HasSeparateChannels ? statistics.ClippingOf(noise) : null,
        };
        var summary = new RunSummary(
            solver!.NameOn(frame),
            results.All(each => each.Converged),
            results.Max(each => each.Iterations),
            statistics.Unit * Math.Sqrt(squaredResidual * picture.Colours / picture.Planes))
        {
            Notices =
            [
                .. found!.MayBeSmoothed ? [Caveats.SmoothedNoise] : (Notice[])[],
                .. Caveats.Of(task, picture, noise, Options),
                .. Caveats.Of(results),
                .. RobustRun.NoticeOf(outliers ?? 0, given.Statistics.Known) is { } many ? [many] : (Notice[])[],
            ],
        };
        return new(assembly.Join(Array.ConvertAll(results, each => each.Estimate)), picture.ElementType, summary)
        {
            Noise = noise,
            Parameters = outliers is int count
                ? new(results[0].Parameters) { ["outliers"] = count }
                : results[0].Parameters,
        };
    }

    /// <summary>A grey picture's problem, whole.</summary>
    public PosedTask Pose(Picture given, Camera? camera)
    {
        Picture picture = given.Planes == 1
            ? Prepare(given, camera).Picture
            : throw new InvalidInputException("A problem is posed on a grey picture. Pose each channel on its own.");
        PictureNoise? found = null;
        PlaneProblem whole = PlaneOf(picture, 0, new float[picture.Frame.Count], ref found);
        bool[]? missing = picture.Statistics.Missing;
        float[] filled = Flat(whole, missing).Estimate;
        PlaneProblem plane = camera is null
            ? whole with { Task = missing is null ? task : PictureTask.Inpaint, Missing = missing, Start = filled }
            : Through(camera, whole, new(0, 0, whole.Canvas), missing, filled);
        (Problem<float> bare, NdArray<float> start) = plane.InPictureUnits();
        var parts = new PlaneSolver(Options);
        (Problem<float> problem, Solver solver) =
            parts.Parts.Pose(bare with { IsWatched = false }, parts.ModelOn, start);
        return new(problem, solver, x =>
        {
            plane.ToWorkingUnits(x);
            float[] frame =
                Array.ConvertAll(camera?.Crop(x) ?? x, value => (float)(plane.Offset + (plane.Unit * value)));
            return new(camera?.Result ?? picture.Frame, frame);
        });
    }

    public static Bounds? InWorkingUnits(Bounds? bounds, double offset, double unit) =>
        bounds is null ? null : new((bounds.Lower - offset) / unit, (bounds.Upper - offset) / unit);

    /// <summary>The picture as its loss needs it, and the number of outliers if they were sought.</summary>
    private (Picture Picture, int? Outliers) Prepare(Picture picture, Camera? camera)
    {
        if (Options.Gain is not null && Options.Loss != Loss.Poisson)
        {
            throw new InvalidInputException("A gain belongs to the poisson loss.");
        }

        return Options.Loss switch
        {
            Loss.Robust => WildPixels.LeaveOut(picture, camera, _call),
            Loss.Poisson or Loss.Clipped => (picture.WithSeparateChannels(), null),
            _ => (picture, null),
        };
    }

    /// <summary>
    /// One plane, read into the buffer, as if nothing had happened to it but noise. The first finds that.
    /// </summary>
    private PlaneProblem PlaneOf(Picture picture, int plane, float[] data, [NotNull] ref PictureNoise? noise)
    {
        ImageStatistics statistics = picture.Statistics;
        picture.ReadPlane(plane, 0, data);
        double contrast = Intensity.Deviation(data, statistics.Known), offset = picture.OffsetOf(plane);
        noise ??= Options.Loss == Loss.Poisson ? PictureNoise.OfCounts(picture, Options.Gain ?? 1, Options.Noise ?? 0)
            : Options.Noise is double given ? PictureNoise.Given(picture, given)
            : PictureNoise.Estimated(task, picture, data, contrast);
        bool isChannel = statistics.IsGrey || picture.HasSeparateChannels;
        return new(PictureTask.Denoise, new Identity<float>(picture.Frame), data, data, _call)
        {
            Noise = noise.Levels[plane],
            Contrast = contrast,
            Unit = statistics.Unit,
            Offset = offset,
            Levels = (statistics.Floor, statistics.Ceiling),
            Bounds = isChannel ? InWorkingUnits(Options.Bounds, offset, statistics.Unit) : null,
            Stage = statistics.IsGrey ? "restoring" : (isChannel ? ChannelStages : ColourStages)[plane],
        };
    }

    /// <summary>Denoises, inpaints, or both.</summary>
    private static (PlaneResult Result, double Residual) Clean(
        PlaneSolver solver, PlaneProblem problem, bool[]? missing)
    {
        if (problem.Contrast == 0 || (missing is null && problem.IsExact))
        {
            return (Flat(problem, missing), 0);
        }

        if (missing is null)
        {
            PlaneResult denoised = Denoise(solver, problem, problem.Data);
            return (denoised, problem.ResidualOf(denoised.Estimate));
        }

        var plane = new HoledPlane(problem.Canvas, problem.Data, missing);
        PlaneResult filled = !problem.IsExact && Holes.Patch(solver, problem, plane) is { } patched
            ? Denoise(solver, problem, patched.Estimate).Including(patched with { Parameters = [] })
            : Holes.Inpaint(solver, problem, plane);
        return (filled, plane.DistanceFrom(filled.Estimate));
    }

    private static PlaneResult Denoise(PlaneSolver solver, PlaneProblem problem, float[] plane)
    {
        var tiling = new TiledPlane(problem.Canvas, problem.Call.Options.TileSide);
        return tiling.Restore(problem.Stage, (tile, stage) => solver.Restore(
            problem.Denoising(tiling.Shape, tile.Window.Cut(plane, problem.Canvas[1])) with { Stage = stage }));
    }

    private static PlaneResult Flat(PlaneProblem problem, bool[]? missing) =>
        new(missing is null ? [.. problem.Data] : new HoledPlane(problem.Canvas, problem.Data, missing).Filled());

    /// <summary>Upscales or deblurs.</summary>
    private (PlaneResult Result, double Residual) Sharpen(
        PlaneSolver solver, PlaneProblem whole, bool[]? missing, Camera camera)
    {
        var tiling = new TiledPlane(whole.Canvas, Options.TileSide, camera.Factor, camera.KernelSide);
        camera = camera.WithFrame(tiling.Shape);
        float[] filled = missing is null ? whole.Data : Flat(whole, missing).Estimate;
        double residual = 0;
        PlaneResult result = tiling.Restore(whole.Stage, (tile, stage) =>
        {
            PlaneProblem problem = Through(camera, whole, tile.Window, missing, filled) with { Stage = stage };
            PlaneResult part = problem.Contrast == 0 || problem.Missing?.Contains(false) == false
                ? new(problem.Start)
                : solver.Restore(problem);
            residual = double.Hypot(residual, ResidualIn(tile.Core, problem, part.Estimate));
            return part with { Estimate = camera.Crop(part.Estimate) };
        });
        return (result, residual);
    }

    /// <summary>The problem of a window of the frame, as a camera of that size sees it.</summary>
    private PlaneProblem Through(Camera camera, PlaneProblem whole, Window window, bool[]? missing, float[] filled)
    {
        int width = whole.Canvas[1];
        return whole with
        {
            Task = task,
            Measurement = camera.Blur,
            Data = window.Cut(whole.Data, width),
            Start = camera.Spread(window.Cut(filled, width)),
            Missing = missing is null ? null : window.Cut(missing, width),
            Factor = camera.Factor,
        };
    }

    private static double ResidualIn(Window window, PlaneProblem problem, float[] x)
    {
        int width = problem.Measurement.Range.Shape[1];
        return Vectors<float>.Distance(window.Cut(problem.Predict(x), width), window.Cut(problem.Data, width));
    }
}
