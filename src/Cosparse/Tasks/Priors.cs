using Cosparse.Learning;

namespace Cosparse.Tasks;

/// <summary>The one place that chooses a task's model, and that knows how each kind of model restores.</summary>
internal static class Priors
{
    /// <summary>The model of each task when none is given.</summary>
    private static readonly Dictionary<PictureTask, Func<PictureModel>> Defaults = new()
    {
        [PictureTask.Denoise] = () => PictureModel.Goal,
        [PictureTask.Inpaint] = () => PictureModel.Goal,
        [PictureTask.Upscale] = () => PictureModel.Goal,
        [PictureTask.Deblur] = () => PictureModel.Goal,
        [PictureTask.Recover] = () => PictureModel.Goal,
    };

    public static IPicturePrior For(PictureTask task, RestoreOptions options) =>
        (options.Model ?? (options.HasGoalSettings ? PictureModel.Goal : Defaults[task]())) switch
        {
            GoalModel goal => new GoalPrior(goal, options),
            _ => throw new InvalidInputException("This kind of model cannot restore pictures."),
        };
}
