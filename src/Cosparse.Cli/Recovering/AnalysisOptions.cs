using System.CommandLine;
using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>The option that gives Ω, and the table of the operators that have names.</summary>
internal sealed class AnalysisOptions
{
    private static readonly string Names = string.Join(", ", Table<double>().Select(named => named.Name));

    private readonly Option<string[]> _analysis = new("--analysis")
    {
        HelpName = "A",
        Description = $"The analysis operator: {Names}, or a matrix file. Repeat it to stack several. Default: diff.",
    };

    public Option[] All => [_analysis];

    /// <summary>Ω for a signal whose shape comes from the given files.</summary>
    public LinearOperator<T> Read<T>(ParseResult parsed, Shape shape, string[] sources)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        string[] words = parsed.GetValue(_analysis) is { Length: > 0 } given ? given : ["diff"];
        LinearOperator<T>[] parts = Array.ConvertAll(words, word =>
            Array.Find(Table<T>(), named => named.Name == word) is { } named
                ? Input.Concerning(sources, () => named.Create(shape))
                : ReadMatrix(word).As(matrix => LinearOperator.Matrix<T>(matrix, shape)));
        return parts.Length == 1 ? parts[0] : Input.Concerning(words, () => LinearOperator.Stack<T>(parts));
    }

    private static Named<T>[] Table<T>()
        where T : unmanaged, IFloatingPointIeee754<T> =>
    [
        new("diff", shape => FiniteDifferences.Of<T>(shape)),
        new("diff4", shape => FiniteDifferences.Of<T>(shape, diagonals: true)),
        new("identity", LinearOperator.Identity<T>),
    ];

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

    private sealed record Named<T>(string Name, Func<Shape, LinearOperator<T>> Create)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
