using System.CommandLine;
using System.Numerics;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>The option that gives Ω, and the table of the operators that have names.</summary>
/// <param name="usual">What serves without the option, for the help.</param>
internal sealed class AnalysisOptions(string usual = "diff")
{
    private const string Names = "diff, diff4, identity, wavelet:dbN, undecimated:dbN, goal";
    private const int MostOrder = 8;

    private readonly ListOption _analysis = new(
        "--analysis",
        "A",
        $"The analysis operator: {Names}, a matrix file, or a model from learn. N is 1 to 8, or a range such as 1-8; " +
        $"a further :L sets the levels. Repeat it to stack several. Default: {usual}.")
    {
        Words = ["diff", "diff4", "identity", "wavelet:db4", "undecimated:db1", "goal"],
        IsOpen = true,
    };

    public Option[] All => [_analysis];

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_analysis) is { Length: > 0 };

    /// <summary>Ω for a signal whose shape comes from the given files.</summary>
    public LinearOperator<T> Read<T>(ParseResult parsed, Shape shape, string[] sources)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        string[] words = parsed.GetValue(_analysis) is { Length: > 0 } given ? given : ["diff"];
        LinearOperator<T>[] parts = Array.ConvertAll(words, word =>
            Named<T>(word) is { } create
                ? Input.Concerning(sources, () => create(shape))
                : ReadMatrix(word).As(matrix => LinearOperator.Matrix<T>(matrix, shape)));
        return parts.Length == 1 ? parts[0] : Input.Concerning(words, () => LinearOperator.Stack<T>(parts));
    }

    private static Func<Shape, LinearOperator<T>>? Named<T>(string word)
        where T : unmanaged, IFloatingPointIeee754<T> => word.Split(':') switch
        {
            ["diff"] => shape => FiniteDifferences.Of<T>(shape),
            ["diff4"] => shape => FiniteDifferences.Of<T>(shape, diagonals: true),
            ["identity"] => LinearOperator.Identity<T>,
            ["goal"] => Patches<T>(PictureModel.Goal),
            ["wavelet", .. var rest] => Family(word, rest, Wavelets.Orthogonal<T>),
            ["undecimated", .. var rest] =>
                Family(word, rest, (shape, order, levels) => Wavelets.Undecimated<T>(shape, order, levels)),
            _ => IsModel(word) ? Patches<T>(PictureModel.Load(word)) : null,
        };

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
            throw new InvalidInputException($"--analysis needs {Names} or a file that exists, not '{word}'.");
        }
    }
}
