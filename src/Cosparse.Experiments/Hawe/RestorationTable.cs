using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Experiments;

/// <summary>An experiment that damages pictures at some levels, and restores them by some methods.</summary>
internal abstract class RestorationTable(string name, string source, PublishedTable published)
    : Experiment(name, source)
{
    protected const string Goal = "GOAL";

    private const int QuickPictures = 7;

    public override bool NeedsTestPictures => true;

    /// <summary>The bundled operator, whichever model the commands prefer.</summary>
    protected static RestoreOptions WithGoal => new() { Model = PictureModel.Goal };

    public override Reproduction Run(RunContext context)
    {
        TestPicture[] pictures = [.. Choose(context).Select(Prepare)];
        int[] levels = Levels(context.IsFull);
        (int Level, int Picture)[] cells =
            [.. levels.SelectMany(level => pictures.Select((_, picture) => (level, picture)))];
        Exhibit[] shown = [];
        Scoreboard.Entry[][] entries = context.Map("pictures", cells, cell =>
        {
            TestPicture picture = pictures[cell.Picture];
            SeededRandom random = new SeededRandom(context.Seed).Fork(cell.Level).Fork(cell.Picture);
            Trial trial = Try(picture.Truth, cell.Level, random, context.Cancellation);
            Score[] scores = [.. trial.Estimates.Select(each => Score.Of(each.Picture, picture.Truth))];
            if (cell == (levels[0], 0))
            {
                shown =
                [
                    Show("Original", picture.Name, picture.Truth),
                    Show("Given", Describe(cell.Level), trial.Given),
                    .. trial.Estimates.Zip(scores, (each, score) => Show(each.Method, $"{score}", each.Picture)),
                ];
            }

            return trial.Estimates
                .Zip(scores, (each, score) => new Scoreboard.Entry(cell.Level, picture.Name, each.Method, score))
                .ToArray();
        });

        var board = new Scoreboard([.. entries.SelectMany(cell => cell)], published);
        return new(
            $"the bundled operator; {string.Join(", ", levels.Order().Select(Describe))}; PSNR and MSSIM of " +
                $"{pictures.Length} of {context.TestPictures.Count} pictures",
            [.. board.Compare(Describe)],
            shown)
        {
            Data = board.ToTable(),
            Columns = shown.Length == 4 ? 2 : Reproduction.UsualColumns,
        };
    }

    /// <summary>The levels of damage. The first is the one that is drawn.</summary>
    protected abstract int[] Levels(bool isFull);

    protected abstract string Describe(int level);

    protected virtual TestPicture Prepare(TestPicture picture) => picture;

    protected abstract Trial Try(NdArray<float> truth, int level, SeededRandom random, CancellationToken cancellation);

    private static Picture Show(string title, string caption, NdArray values) =>
        new(title, caption, values, White: byte.MaxValue);

    /// <summary>The table's own pictures, if any are among the user's.</summary>
    private IEnumerable<TestPicture> Choose(RunContext context)
    {
        TestPicture[] known = [.. context.TestPictures.Where(picture => published.Pictures.Contains(picture.Name))];
        return (known.Length > 0 ? known : context.TestPictures).Take(context.IsFull ? int.MaxValue : QuickPictures);
    }

    /// <summary>A damaged picture, and what each method made of it.</summary>
    protected sealed record Trial(NdArray Given, params (string Method, NdArray Picture)[] Estimates);
}
