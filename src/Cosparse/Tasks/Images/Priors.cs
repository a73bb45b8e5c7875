using Cosparse.Learning;

namespace Cosparse.Tasks;

/// <summary>The one place that chooses a task's model, and that knows how each kind of model restores.</summary>
internal static class Priors
{
    public static IPicturePrior For(RestoreOptions options) => new DivergenceGuard(Choose(options));

    private static IPicturePrior Choose(RestoreOptions options) =>
        (options.Model ?? (options.HasGoalSettings ? PictureModel.Goal : PictureModel.Cascade)) switch
        {
            GoalModel goal => new GoalPrior(goal, options),
            CascadeModel cascade => new CascadePrior(cascade, options),
            _ => throw new InvalidInputException("This kind of model cannot restore pictures."),
        };
}
