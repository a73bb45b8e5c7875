using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// All that a solve needs and that does not depend on the values of y: M and Ω, tested, on one signal space, without
/// the rows whose measurements are missing, and divided by a power of two if their entries are extreme; and their
/// normal equations. It serves several threads at once.
/// </summary>
internal sealed class OperatorSetup<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly OperatorProbe<T> _givenMeasurement;
    private readonly OperatorProbe<T> _givenAnalysis;
    private readonly int[] _present;
    private readonly Lock _gate = new();
    private NormalEquations<T>? _equations;

    /// <param name="problem">Gives M, Ω, whether x is real, and which measurements there are.</param>
    /// <param name="mayScale">Whether M may be divided by a number.</param>
    public OperatorSetup(Problem<T> problem, bool mayScale)
    {
        _givenMeasurement = new(problem.Measurement, "measurement");
        _givenAnalysis = new(problem.Analysis, "analysis");
        _present = problem.PresentRows;
        MeasurementUnit = mayScale ? _givenMeasurement.Unit : 1;
        (LinearOperator<T> measurement, LinearOperator<T> analysis, _) =
            problem.Matched(1 / MeasurementUnit, 1 / AnalysisUnit);
        Notice?[] doubts =
            [OperatorCheck.TestAdjoint(measurement, "measurement"), OperatorCheck.TestAdjoint(analysis, "analysis")];
        Warnings.AddRange(doubts.OfType<Notice>());
        HasTrueAdjoints = Warnings.Count == 0;
        if (problem.MissingNotice is { } missing)
        {
            Warnings.Add(missing);
        }

        Signal = analysis.Domain.Shape.Squeezed().Rank > measurement.Domain.Shape.Squeezed().Rank
            ? analysis.Domain
            : measurement.Domain;
        Measurement = HasTrueAdjoints ? NormalEquations<T>.WithStructure(measurement, Signal.Shape) : measurement;
        Rows = new(analysis);
    }

    /// <summary>M.</summary>
    public LinearOperator<T> Measurement { get; }

    /// <summary>The rows of Ω.</summary>
    public AnalysisRows<T> Rows { get; }

    /// <summary>The space of x.</summary>
    public Space Signal { get; }

    /// <summary>What <see cref="Measurement"/> is multiplied by to give the user's.</summary>
    public double MeasurementUnit { get; }

    /// <summary>The same for Ω.</summary>
    public double AnalysisUnit => _givenAnalysis.Unit;

    /// <summary>False if an operator's adjoint is only approximate.</summary>
    public bool HasTrueAdjoints { get; }

    /// <summary>What every solve on this set-up warns of. Never changed.</summary>
    public List<Notice> Warnings { get; } = [];

    /// <summary>An upper bound on ‖M‖².</summary>
    public double SquaredMeasurementNorm => field > 0 ? field : field = Measurement.SquaredNormBound();

    /// <summary>Whether a problem has these very operators, and the same measurements missing.</summary>
    public bool Fits(Problem<T> problem) =>
        problem.PresentRows.SequenceEqual(_present)
        && _givenMeasurement.Matches(problem.Measurement) && _givenAnalysis.Matches(problem.Analysis);

    /// <summary>The normal equations, which the first caller factors or probes while any others wait.</summary>
    public NormalEquations<T> EquationsFor(int seed, CancellationToken cancellation)
    {
        if (!_gate.TryEnter())
        {
            // While this thread waits, its processor can help with the factorisation.
            Workers.CountBusyThreads(-1);
            _gate.Enter();
            Workers.CountBusyThreads(1);
        }

        try
        {
            return _equations is { } known && (known.Seed ?? seed) == seed
                ? known
                : _equations = NormalEquations<T>.Of(Measurement, Rows, Signal, seed, cancellation);
        }
        finally
        {
            _gate.Exit();
        }
    }
}
