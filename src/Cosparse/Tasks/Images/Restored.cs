using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>A picture after one stage of its restoration.</summary>
/// <param name="Values">Floats or doubles, in the picture's units.</param>
/// <param name="Summary">How the planes fared.</param>
/// <param name="Parameters">The settings of the first.</param>
internal sealed record Restored(NdArray Values, RunSummary Summary, Dictionary<string, double> Parameters)
{
    /// <summary>The picture denoised and inpainted.</summary>
    public static Restored Cleaned(PictureNoise noise, RestoreCall call)
    {
        RestoreOptions options = call.Options;
        noise = noise with
        {
            Picture = options.Loss == Loss.Clipped
                || (options.Loss == Loss.Poisson && !options.IsStabilised) ? noise.Picture.WithSeparateChannels()
                : noise.Profile.Curve.IsFlat ? noise.Picture
                : noise.Picture.Stabilised(noise.Profile),
        };
        var solver = new PlaneSolver(options);
        return Of(
            new Cleaning(solver, noise, call).Run(),
            solver,
            new(noise, noise.Picture.Frame, options) { IsCleaned = true });
    }

    /// <summary>The picture upscaled or deblurred.</summary>
    public static Restored Sharpened(PictureTask task, PictureNoise noise, Camera camera, RestoreCall call)
    {
        noise = call.Options.Loss is Loss.Poisson or Loss.Clipped
            ? noise with { Picture = noise.Picture.WithSeparateChannels() }
            : noise;
        var solver = new PlaneSolver(call.Options);
        return Of(
            new Sharpening(task, camera, noise, call).Run(solver), solver, new(noise, camera.Result, call.Options));
    }

    /// <summary>The same with some warnings before its own.</summary>
    public Restored After(params IEnumerable<Notice> notices) =>
        this with { Summary = Summary with { Notices = [.. notices, .. Summary.Notices] } };

    private static Restored Of((PlaneResult[] Planes, double Residual) run, PlaneSolver solver, Reassembly assembly)
    {
        (PlaneResult[] planes, Picture picture) = (run.Planes, assembly.Source);
        Garbage.ClearAfterStage(assembly.Frame);
        var summary = new RunSummary(
            solver.NameOn(assembly.Frame),
            planes.All(each => each.Converged),
            planes.Max(each => each.Iterations),
            picture.Statistics.Unit * run.Residual * Math.Sqrt((double)picture.Colours / picture.Planes))
        {
            Notices = [.. Caveats.Of(planes)],
        };
        return new(assembly.Join(Array.ConvertAll(planes, each => each.Estimate)), summary, planes[0].Parameters);
    }
}
