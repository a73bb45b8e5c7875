using Cosparse.Learning;

namespace Cosparse.Tasks;

/// <summary>The one place that chooses a task's model, and that knows how each kind of model restores.</summary>
internal static class Priors
{
    /// <summary>The model of each task when none is given.</summary>
    private static readonly Dictionary<PictureTask, Func<PictureModel>> Defaults = new()
    {
        [PictureTask.Denoise] = () => PictureModel.Cascade,
        [PictureTask.Inpaint] = () => PictureModel.Cascade,
        [PictureTask.Upscale] = () => PictureModel.Cascade,
        [PictureTask.Deblur] = () => PictureModel.Cascade,
        [PictureTask.Recover] = () => PictureModel.Cascade,
    };

    public static IPicturePrior For(PictureTask task, RestoreOptions options) =>
        (options.Model ?? (options.HasGoalSettings ? PictureModel.Goal : Defaults[task]())) switch
        {
            GoalModel goal => new GoalPrior(goal, options),
            CascadeModel cascade => new CascadePrior(cascade, options),
            _ => throw new InvalidInputException("This kind of model cannot restore pictures."),
        };
}
