using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>The options of <c>recover</c> for M and Ω, where there may be no data to take a shape from.</summary>
internal sealed class OperatorOptions
{
    private readonly MeasurementOptions _measurement = new();
    private readonly AnalysisOptions _analysis = new();

    public Option[] All => [.. _measurement.All, .. _analysis.All];

    public bool HasMeasurement(ParseResult parsed) => _measurement.Sources(parsed).Any();

    /// <summary>M, if one is given, and Ω.</summary>
    public (LinearOperator<double>? Measurement, LinearOperator<double> Analysis) Read(
        ParseResult parsed, Input? signal, Input? data)
    {
        LinearOperator<double>? measurement = HasMeasurement(parsed)
            ? _measurement.Read<double>(parsed, (data ?? signal)?.Array.Shape ?? new())
            : null;
        Shape? own = signal?.Array.Shape, given = measurement?.Domain.Shape ?? _measurement.GivenShape(parsed);
        if (own is not null && given is not null && !new Space(given).Fits(own))
        {
            throw new InvalidInputException(
                $"{signal!.Source}: The signal is {own}, but the options call for {given}.");
        }

        // A matrix takes a picture as a vector, but Ω should still see the picture.
        Shape shape = (own?.Squeezed().Rank > given?.Squeezed().Rank ? own : given ?? own) ?? ColumnsOfAnalysis(parsed);
        string[] sources = [signal?.Source ?? _measurement.Sources(parsed).FirstOrDefault() ?? "--shape"];
        LinearOperator<double> analysis = _analysis.Read<double>(parsed, shape, sources);
        return analysis.Range.Count > 0
            ? (measurement, analysis)
            : throw new InvalidInputException(
                $"{sources[0]}: The analysis operator has no rows for a signal of {shape}.");
    }

    private static Shape ColumnsOfAnalysis(ParseResult parsed) =>
        parsed.GetValue<string[]>(AnalysisTerm.Option)?.Select(word => AnalysisTerm.Of(word).Name)
            .FirstOrDefault(Path.HasExtension) is string source
            ? Input.Read(source).As(matrix => matrix.Shape.Sizes is [_, int columns]
                ? new Shape(columns)
                : throw new InvalidInputException($"A matrix needs rows and columns, but this is {matrix.Shape}."))
            : throw new InvalidInputException(
                "There is nothing to inspect. Give a signal X, a size such as --shape 64x64, or a matrix file for " +
                "--analysis. See 'cosparse inspect --help'.");
}
