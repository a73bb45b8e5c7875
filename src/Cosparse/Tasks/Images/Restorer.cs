using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The steps from a picture to its restoration that do not depend on the model.</summary>
internal sealed class Restorer(
    PictureTask task, RestoreOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    private readonly RestoreCall _call = new((options ?? new()).Checked(), progress, cancellation);

    private RestoreOptions Options => _call.Options;

    public Restoration Run(Picture given, Camera? camera = null)
    {
        PictureNoise noise = new NoiseChoice(task, _call).For(given, camera);
        if (noise.Found is { HasUnrelatedChannels: true } && !noise.IsWhite)
        {
            return SeparateChannels.Restore(given, camera?.Result ?? given.Frame, channel => Run(channel, camera));
        }

        // The result may take the place of the picture, so that is judged first.
        NoiseModel model = noise.ToModel(Options);
        double level = (Options.StatedGain is null ? Options.Noise : null) ?? model.Level;
        Notice[] notices = [.. noise.Notices, .. Caveats.Of(task, noise.Picture, level, Options)];
        Restored restored = camera is null
            ? Restored.Cleaned(noise, _call)
            : new Deblurrer(task, _call).Run(noise, camera);
        return new(restored.Values, given.ElementType, restored.After(notices).Summary)
        {
            Noise = level,
            NoiseModel = model,
            Parameters = noise.Outliers is int count
                ? new(restored.Parameters) { ["outliers"] = count }
                : restored.Parameters,
        };
    }

    /// <summary>A grey picture's problem, whole.</summary>
    public PosedTask Pose(Picture given, Camera? camera)
    {
        PictureNoise noise = given.Planes == 1
            ? new NoiseChoice(task, _call).For(given, camera)
            : throw new InvalidInputException("A problem is posed on a grey picture. Pose each channel on its own.");
        var whole = PlaneProblem.Of(noise, 0, _call);
        PlaneProblem plane = camera is not null ? new Sharpening(task, camera, noise, _call).Through(whole)
            : noise.Picture.Statistics.Missing is not { } missing ? whole with { Task = task }
            : whole with
            {
                Task = PictureTask.Inpaint,
                Missing = missing,
                Start = new HoledPlane(whole.Canvas, whole.Data, missing).Filled(),
            };
        (Problem<float> bare, NdArray<float> start) = plane.InPictureUnits();
        var parts = new PlaneSolver(Options);
        (Problem<float> problem, Solver solver) =
            parts.Parts.Pose(bare with { IsWatched = false }, parts.ModelOn, start);
        return new(problem, solver, x =>
        {
            plane.ToWorkingUnits(x);
            float[] frame =
                Array.ConvertAll(camera?.Crop(x) ?? x, value => (float)(plane.Offset + (plane.Unit * value)));
            return new(camera?.Result ?? given.Frame, frame);
        });
    }
}
