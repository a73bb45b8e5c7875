using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>The operators that <c>inspect</c> examines, and how.</summary>
/// <param name="Analysis">Ω.</param>
/// <param name="Measurement">M, if one was given.</param>
/// <param name="IsReal">Whether signals are known to be real.</param>
internal sealed record Subject(LinearOperator<double> Analysis, LinearOperator<double>? Measurement, bool IsReal)
{
    public int Seed { get; init; }

    /// <summary>Whether the slower figures were asked for.</summary>
    public bool WantsAll { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>An operator on the signals in question.</summary>
    public LinearOperator<double> OnSignals(LinearOperator<double> source) =>
        IsReal ? source.OnReal() : Measurement?.Domain.IsComplex == true ? source.OnComplex() : source;

    public RecoveryConditions ConditionsFor(LinearOperator<double> measurement) =>
        new(measurement, Analysis) { IsReal = IsReal, Seed = Seed };
}
