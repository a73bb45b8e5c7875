using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>The pictures that an experiment restores, and those that it learns from.</summary>
internal sealed class PictureSetOptions
{
    private const int MostTestPictures = 500;

    private readonly ListOption _test = new(
        "--picture", "F", "The picture to recover. For hawe-*, also a folder of them; repeat it for more.");

    private readonly ListOption _train = new(
        "--train", "F", "For hawe-weights, hawe-atoms and hawe-start: likewise, the pictures to learn from.");

    public Option[] All => [_test, _train];

    /// <summary>Gives a context the pictures that an experiment needs.</summary>
    public RunContext Supply(RunContext context, Experiment experiment, Invocation invocation, Action<Notice> warn)
    {
        PictureFiles? test = experiment.NeedsPicture ? null : Find(_test, experiment.NeedsTestPictures);
        PictureFiles? train = Find(_train, experiment.NeedsTraining);
        if (experiment.NeedsPicture)
        {
            context = context with { Photograph = ReadOne(experiment, invocation.Parsed) };
        }

        if (test is not null)
        {
            context = context with { TestPictures = ReadTests(test, invocation) };
        }

        if (train is not null)
        {
            // A first reading finds what is wrong before any work. Each operator then reads them anew.
            _ = train.Read(invocation).Count();
            context = context with
            {
                Training =
                    train.Read(invocation with { Progress = null }).Select(each => TrainingPicture.Grey(each.Picture)),
            };
        }

        foreach (Notice warning in (Notice[])[.. test?.Warnings ?? [], .. train?.Warnings ?? []])
        {
            warn(warning);
        }

        return context;

        PictureFiles? Find(Option<string[]> option, bool isNeeded)
        {
            string[] sources = invocation.Parsed.GetValue(option) ?? [];
            if (!isNeeded && sources.Length > 0)
            {
                warn(new("option-ignored", $"The experiment {experiment.Name} ignores {option.Name}."));
            }

            return !isNeeded ? null
                : sources.Length > 0 ? new(sources)
                : throw new InvalidInputException(
                    $"{experiment.Name} needs {option.Name} with a file or a folder, since the paper's pictures are " +
                    "not part of the tool.");
        }
    }

    private Photograph ReadOne(Experiment experiment, ParseResult parsed) => parsed.GetValue(_test) is [string source]
        ? Input.Read(source).As(array => new Photograph(array))
        : throw new InvalidInputException(
            $"{experiment.Name} needs {_test.Name} FILE once, since the paper's picture is not part of the tool.");

    private TestPicture[] ReadTests(PictureFiles files, Invocation invocation)
    {
        TestPicture[] pictures =
        [
            .. files.Read(invocation).Take(MostTestPictures + 1)
                .Select(each => Input.Concerning(
                    [each.File], () => TestPicture.Of(each.File, TrainingPicture.Grey(each.Picture)))),
        ];
        return pictures.Length <= MostTestPictures
            ? pictures
            : throw new InvalidInputException($"{_test.Name} takes at most {MostTestPictures} pictures.");
    }
}
