using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Upscales or deblurs a picture's planes.</summary>
internal sealed class Sharpening(PictureTask task, Camera camera, PictureNoise noise, RestoreCall call)
{
    private readonly float[]? _weights = WeightsOf(noise);

    /// <summary>The planes, and the length of their residual.</summary>
    public (PlaneResult[] Planes, double Residual) Run(PlaneSolver solver)
    {
        var results = new PlaneResult[noise.Picture.Planes];
        double residual = 0;
        for (int plane = 0; plane < results.Length; plane++)
        {
            Garbage.ClearAfterStage(camera.Result);
            NoiseProfile found = noise.Found?.WhitePart?.Value ?? noise.Found?.Profile ?? noise.Profile;
            PlaneProblem whole = PlaneProblem.Of(noise, plane, call) with
            {
                FoundNoise = (noise with { Profile = found }).WhiteLevel(plane),
            };
            (results[plane], double own) = Sharpen(solver, whole);
            residual = double.Hypot(residual, own);
        }

        return (results, residual);
    }

    /// <summary>The problem of a plane's whole frame.</summary>
    public PlaneProblem Through(PlaneProblem whole) => Through(camera, whole, new(0, 0, whole.Canvas), Filled(whole));

    private static float[]? WeightsOf(PictureNoise noise)
    {
        Picture picture = noise.Picture;
        if (noise.Profile.Curve.IsFlat || picture.HasSeparateChannels)
        {
            return null;
        }

        float[] plane = picture.ReadPlane(0);
        plane = picture.Statistics.Missing is { } missing
            ? new HoledPlane(picture.Frame, plane, missing).Filled()
            : plane;
        (double zero, double scale) = (picture.Statistics.ZeroBrightness, 1 / Math.Sqrt(picture.Planes));
        return NoiseWeights.Of(
            noise.Profile, picture.Frame, Array.ConvertAll(plane, value => (float)(zero + (scale * value))));
    }

    private static double ResidualIn(Window window, PlaneProblem problem, float[] x)
    {
        int width = problem.Measurement.Range.Shape[1];
        return Vectors<float>.Distance(window.Cut(problem.Predict(x), width), window.Cut(problem.Data, width));
    }

    private float[] Filled(PlaneProblem whole) =>
        noise.Picture.Statistics.Missing is { } missing
            ? new HoledPlane(whole.Canvas, whole.Data, missing).Filled()
            : whole.Data;

    private (PlaneResult Result, double Residual) Sharpen(PlaneSolver solver, PlaneProblem whole)
    {
        var tiling = new TiledPlane(whole.Canvas, call.Options.TileSide, camera.Factor, camera.KernelSide);
        Camera ofTile = camera.WithFrame(tiling.Shape);
        float[] filled = Filled(whole);
        double residual = 0;
        PlaneResult result = tiling.Restore(whole.Stage, (tile, stage) =>
        {
            PlaneProblem problem = Through(ofTile, whole, tile.Window, filled) with { Stage = stage };
            PlaneResult part = problem.Contrast == 0 || problem.Missing?.Contains(false) == false
                ? new(problem.Start)
                : solver.Restore(problem);
            residual = double.Hypot(residual, ResidualIn(tile.Core, problem, part.Estimate));
            return part with { Estimate = ofTile.Crop(part.Estimate) };
        });
        return (result, residual);
    }

    /// <summary>The problem of a window of the frame, as a camera of that size sees it.</summary>
    private PlaneProblem Through(Camera ofTile, PlaneProblem whole, Window window, float[] filled)
    {
        int width = whole.Canvas[1];
        float[] start = ofTile.Spread(window.Cut(filled, width));
        float[]? weights = noise.IsLeftOver && task == PictureTask.Deblur ? LeftOver.Weights(ofTile, start, whole.Noise)
            : _weights is null ? null
            : [.. window.Cut(_weights, width)];
        double mean = weights is null ? 1 : Vectors<float>.Sum(weights) / weights.Length;
        Vectors<float>.Scale(1 / mean, weights, weights);
        return whole with
        {
            Task = task,
            Camera = ofTile,
            Weights = weights,
            Saturated = whole.Saturated is { } saturated ? window.Cut(saturated, width) : null,
            Noise = whole.Noise / Math.Sqrt(mean),
            Measurement = ofTile.Blur,
            Data = window.Cut(whole.Data, width),
            Start = start,
            Missing = noise.Picture.Statistics.Missing is { } missing ? window.Cut(missing, width) : null,
            Factor = ofTile.Factor,
        };
    }
}
