using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Denoises a picture's planes, inpaints them, or both.</summary>
internal sealed class Cleaning(PlaneSolver solver, PictureNoise noise, RestoreCall call)
{
    // Up to this share of missing pixels, noise that is not white is better removed after they are filled.
    private const double MostFilledFirst = 0.25;

    private Picture Picture => noise.Picture;

    /// <summary>The planes, and the length of their residual.</summary>
    public (PlaneResult[] Planes, double Residual) Run()
    {
        bool[]? holes = Picture.Holes;
        CascadeModel? model = solver.CameraModelFor(noise);
        var results = new PlaneResult[Picture.Planes];
        float[][] data = new float[results.Length][];
        (double residual, bool areClean) = (0, model is null);
        for (int plane = 0; plane < results.Length; plane++)
        {
            Garbage.ClearAfterStage(Picture.Frame);
            var problem = PlaneProblem.Of(noise, plane, call);
            problem = Picture.Hidden is null ? problem : WithHiddenFilled(problem, holes);
            PlaneResult? filled = areClean ? null : Filled(problem, holes);
            areClean = filled is null;
            results[plane] = filled ?? Clean(problem, holes);
            data[plane] = areClean ? [] : problem.Data;
            residual = areClean ? double.Hypot(residual, DistanceOf(results[plane], problem.Data)) : 0;
        }

        if (!areClean)
        {
            Denoise(model!, results);
            residual = Math.Sqrt(results.Zip(data, (result, plane) => Math.Pow(DistanceOf(result, plane), 2)).Sum());
        }

        return (results, residual);
    }

    private static PlaneResult Flat(PlaneProblem problem, bool[]? missing) =>
        new(missing is null ? [.. problem.Data] : new HoledPlane(problem.Canvas, problem.Data, missing).Filled());

    private double DistanceOf(PlaneResult result, float[] data) => Picture.Statistics.Missing is { } missing
        ? new HoledPlane(Picture.Frame, data, missing).DistanceFrom(result.Estimate)
        : Vectors<float>.Distance(result.Estimate, data);

    /// <summary>Nobody sees transparent pixels, so a membrane from the visible ones is all that they need.</summary>
    private PlaneProblem WithHiddenFilled(PlaneProblem problem, bool[]? holes)
    {
        float[] data = Flat(problem, Picture.Statistics.Missing).Estimate;
        for (int i = 0; i < holes?.Length; i++)
        {
            data[i] = holes[i] ? 0 : data[i];
        }

        return problem with { Data = data, Start = data };
    }

    /// <summary>The plane with its holes filled and its noise left in; null if they are too many for that.</summary>
    private PlaneResult? Filled(PlaneProblem problem, bool[]? holes)
    {
        if (holes is null)
        {
            return new(problem.Data);
        }

        var plane = new HoledPlane(problem.Canvas, problem.Data, holes);
        PlaneResult? patched = problem.Contrast == 0 && Holes.AreFew(plane)
            ? Flat(problem, holes)
            : Holes.Patch(solver, problem, plane);
        if (patched is null && !noise.IsWhite && holes.AsSpan().Count(true) <= MostFilledFirst * holes.Length)
        {
            patched = problem.Contrast == 0 ? Flat(problem, holes) : Holes.Inpaint(solver, problem, plane);
            for (int i = 0; i < holes.Length; i++)
            {
                patched.Estimate[i] = holes[i] ? patched.Estimate[i] : problem.Data[i];
            }
        }

        return patched is null ? null : patched with { Parameters = [] };
    }

    /// <summary>Replaces the planes by what a camera cascade makes of them, together or one by one.</summary>
    private void Denoise(CascadeModel model, PlaneResult[] planes)
    {
        int count = model.Kind == CascadeKind.Color ? planes.Length : 1;
        int turns = Math.Min(call.Options.MaxIterations ?? 1, CascadeDenoiser.Turns);
        for (int first = 0; first < planes.Length; first += count)
        {
            NoiseProfile own = noise.Profile with { Planes = noise.Profile.Planes[first..(first + count)] };
            string stage = count == planes.Length ? PlaneProblem.WholeStage : PlaneProblem.StageOf(Picture, first);
            Garbage.ClearAfterStage(Picture.Frame);
            float[][] clean = own.Strength == 0
                ? [[.. planes[first].Estimate]]
                : new CascadeDenoiser(model, Picture.Frame, own).Denoise(
                Array.ConvertAll(planes[first..(first + count)], plane => plane.Estimate),
                Math.Max(Math.Sqrt(own.Variance * own.Strength), CascadePlans.LeastLevel),
                turns,
                (turn, done) => call.Progress?.Report(new(stage, turn, done)),
                call.Cancellation);
            for (int i = 0; i < count; i++)
            {
                planes[first + i] = new PlaneResult(clean[i], turns).Including(planes[first + i]);
            }
        }
    }

    private PlaneResult Clean(PlaneProblem problem, bool[]? holes)
    {
        if (problem.Contrast == 0 || (holes is null && problem.IsExact))
        {
            return Flat(problem, holes);
        }

        if (holes is null)
        {
            return Denoise(problem, problem.Data);
        }

        var plane = new HoledPlane(problem.Canvas, problem.Data, holes);
        return !problem.IsExact && Holes.Patch(solver, problem, plane) is { } patched
            ? Denoise(problem, patched.Estimate).Including(patched with { Parameters = [] })
            : Holes.Inpaint(solver, problem, plane);
    }

    private PlaneResult Denoise(PlaneProblem problem, float[] plane)
    {
        var tiling = new TiledPlane(problem.Canvas, call.Options.TileSide);
        return tiling.Restore(problem.Stage, (tile, stage) => solver.Restore(
            problem.Denoising(tiling.Shape, tile.Window.Cut(plane, problem.Canvas[1])) with { Stage = stage }));
    }
}
