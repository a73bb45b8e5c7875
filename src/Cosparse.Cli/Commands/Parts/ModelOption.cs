using System.CommandLine;
using System.Numerics;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Cli;

/// <summary>The option that chooses a prior on pictures which is no single analysis operator.</summary>
internal sealed class ModelOption(string purpose)
{
    private static readonly string[] Words = ["cascade", "goal", ModelChoice.Shrinkage, ModelChoice.Steered];
    private static readonly string Names = string.Join(", ", Words);

    public ValueOption Option { get; } = new("--model", "M", $"{Names}, or a file from learn. {purpose}")
    {
        Words = Words,
        IsOpen = true,
    };

    public ModelChoice? Read(ParseResult parsed) => Option.Text(parsed) switch
    {
        null => null,
        "cascade" => new(PictureModel.Cascade),
        "goal" => new(PictureModel.Goal),
        ModelChoice.Shrinkage or ModelChoice.Steered => new(null, Option.Text(parsed)),
        string word => new(
            Path.Exists(word) ? PictureModel.Load(word) : throw Option.Invalid(word, $"{Names} or a file that exists")),
    };
}

/// <summary>A learned model, or else the name of a built-in prior.</summary>
internal sealed record ModelChoice(PictureModel? Learned, string? Name = null)
{
    public const string Shrinkage = "shrinkage", Steered = "steered";

    public Prior<T> On<T>(Shape shape)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        shape.Rank < 2 ? throw new InvalidInputException(
            $"--model needs x to be a picture, but x is {shape}. Under --matrix, give --shape.")
        : Learned is not null ? Prior.Learned<T>(Learned, shape)
        : Name == Shrinkage ? Prior.Shrinkage<T>(shape)
        : Prior.SteeredVariation<T>(shape);
}
