using System.CommandLine;
using System.Numerics;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>The options that give Ω, and the table of the operators that have names.</summary>
/// <param name="usual">What serves without the option, for the help.</param>
internal sealed class AnalysisOptions(string usual = "diff")
{
    private const string Names = "diff, diff4, diff2, identity, wavelet:dbN, undecimated:dbN, cosine, goal";
    private const int MostOrder = 8;

    private readonly ListOption _analysis = new(
        AnalysisTerm.Option,
        "A",
        $"The analysis operator: {Names}, a matrix file, or a model from learn. N is 1 to 8, or a range such as 1-8; " +
        "a further :L sets the levels. Add @AXES and =WEIGHT as in diff@0,1=0.5. Repeat it to stack several. " +
        $"Default: {usual}.")
    {
        Words = ["diff", "diff4", "diff2", "identity", "wavelet:db4", "undecimated:db1", "cosine", "goal"],
        IsOpen = true,
    };

    private readonly ValueOption _spacing = new(
        "--spacing", "S", "For differences: the distance between samples along each axis of x, as in 3,1,1.");

    public Option[] All => [_analysis, _spacing];

    /// <summary>Whether the user chose Ω. A spacing alone chooses differences.</summary>
    public bool IsGiven(ParseResult parsed) =>
        parsed.GetValue(_analysis) is { Length: > 0 } || _spacing.Text(parsed) is not null;

    /// <summary>Ω for a signal whose shape comes from the given files. Threads may call it at once.</summary>
    public LinearOperator<T> Read<T>(ParseResult parsed, Shape shape, string[] sources)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        string[] words = parsed.GetValue(_analysis) is { Length: > 0 } given ? given : ["diff"];
        double[] spacing = Spacing(parsed, words);
        List<LinearOperator<T>> parts = [];
        foreach (string word in words)
        {
            AnalysisTerm term = Checked(word, shape);
            LinearOperator<T> part = Named<T>(term.Name, term.Axes, spacing) is { } create
                ? Input.Concerning(sources, () => create(shape))
                : ReadMatrix(term.Name).As(matrix =>
                    Along(term.Axes, own => LinearOperator.Matrix<T>(matrix, own))(shape));
            if (term.Weight > 0)
            {
                parts.Add(term.Weight == 1 ? part : term.Weight * part);
            }
        }

        return parts.Count == 0 ? throw new InvalidInputException("--analysis needs a weight above zero on some term.")
            : parts.Count == 1 ? parts[0]
            : Input.Concerning(words, () => LinearOperator.Stack<T>([.. parts]));
    }

    private static AnalysisTerm Checked(string word, Shape shape)
    {
        var term = AnalysisTerm.Of(word);
        Input.Concerning([$"--analysis {word}"], () => AxisList.Check(shape, term.Axes));
        return term.Weight >= 0
            ? term
            : throw new InvalidInputException($"--analysis needs a weight of zero or more, not '{word}'.");
    }

    private static Func<Shape, LinearOperator<T>>? Named<T>(string word, int[] axes, double[] spacing)
        where T : unmanaged, IFloatingPointIeee754<T> => word.Split(':') switch
        {
            ["diff"] => shape => FiniteDifferences.Along<T>(shape, axes, spacing),
            ["diff4"] => shape => FiniteDifferences.Along<T>(shape, axes, spacing, diagonals: true),
            ["diff2"] => shape => FiniteDifferences.SecondOrder<T>(shape, axes, spacing),
            ["identity"] => LinearOperator.Identity<T>,
            ["cosine"] => shape => CosineFrame.Of<T>(shape, axes: axes),
            ["cosine", string side] when ValueOption.TryParseInteger(side, out int size) =>
                shape => CosineFrame.Of<T>(shape, size, axes: axes),
            ["goal"] => Along(axes, Patches<T>(PictureModel.Goal)),
            ["wavelet", .. var rest] =>
                Family(word, rest, (shape, order, levels) => Wavelets.OrthogonalAlong<T>(shape, axes, order, levels)),
            ["undecimated", .. var rest] =>
                Family(word, rest, (shape, order, levels) => Wavelets.UndecimatedAlong<T>(shape, axes, order, levels)),
            _ => IsModel(word) ? Along(axes, Patches<T>(PictureModel.Load(word))) : null,
        };

    /// <summary>An operator that knows no axes, on those that are named.</summary>
    private static Func<Shape, LinearOperator<T>> Along<T>(int[] axes, Func<Shape, LinearOperator<T>> create)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        axes is [] ? create : shape => create(AxisList.SizesOf(shape, axes)).Along(shape, axes);

    /// <summary>A sparse matrix is an npz file too, but only a model names its kind.</summary>
    private static bool IsModel(string word)
    {
        if (!ArraySource.HasExtension(word, ".npz"))
        {
            return false;
        }

        try
        {
            using FileStream file = File.OpenRead(word);
            return new NpzReader(file).Names.Contains("kind");
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // Reading it as a matrix will name the cause.
            return false;
        }
    }

    private static Func<Shape, LinearOperator<T>> Patches<T>(PictureModel model)
        where T : unmanaged, IFloatingPointIeee754<T> => model is GoalModel goal
        ? shape => goal.ToOperator<T>(shape)
        : throw new InvalidInputException("--analysis needs a model that is one linear operator, as GOAL's are.");

    /// <summary>The stack of the wavelets that <c>db4</c>, <c>db1-8</c> or <c>db4:3</c> names.</summary>
    private static Func<Shape, LinearOperator<T>> Family<T>(
        string word, string[] parts, Func<Shape, int, int?, LinearOperator<T>> create)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        string[] ends = parts is [['d', 'b', .. var range], ..] ? range.Split('-') : [""];
        int levels = 0;
        if (parts.Length > 2 || ends.Length > 2
            || !ValueOption.TryParseInteger(ends[0], out int first)
            || !ValueOption.TryParseInteger(ends[^1], out int last)
            || first < 1 || last < first || last > MostOrder
            || (parts.Length == 2 && !(ValueOption.TryParseInteger(parts[1], out levels) && levels > 0)))
        {
            throw new InvalidInputException(
                $"--analysis needs a wavelet from db1 to db8, as in wavelet:db4, " +
                $"wavelet:db1-8 or undecimated:db1:3, not '{word}'.");
        }

        return shape => LinearOperator.Stack<T>(
            [.. Enumerable.Range(first, last - first + 1).Select(
                order => create(shape, order, levels > 0 ? levels : null))]);
    }

    private static Input ReadMatrix(string word)
    {
        try
        {
            return Input.Read(word);
        }
        catch (FileNotFoundException)
        {
            throw new InvalidInputException(
                $"--analysis needs {Names} or a file that exists, not '{word}'." +
                (word.AsSpan().ContainsAny("@=*") ? " Axes and a weight follow it, as in diff@0,1=0.5." : ""));
        }
    }

    private double[] Spacing(ParseResult parsed, string[] words)
    {
        if (_spacing.Text(parsed) is not string text)
        {
            return [];
        }

        return Array.Exists(words, word => AnalysisTerm.Of(word).Name is "diff" or "diff4" or "diff2")
            ? Array.ConvertAll(
                text.Split(','),
                word => ValueOption.TryParseNumber(word, out double step) && step > 0
                    ? step
                    : throw _spacing.Invalid(text, "a number above zero for each axis, as in 3,1,1"))
            : throw new InvalidInputException("--spacing serves only diff, diff4 and diff2. Add one, or leave it out.");
    }
}
