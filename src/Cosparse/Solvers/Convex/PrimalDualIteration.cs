using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Minimises the sum of the lengths of the groups of Ωx, with a data term and a term on x such as bounds, by the
/// iteration of <see cref="PrimalDual"/> in the metric K of <see cref="NormalEquations{T}"/>. Where K holds ΩᵀΩ itself
/// this is ADMM; an upper bound in its place keeps the convergence, so differences that do not wrap around still use
/// the FFT.
/// </summary>
/// <remarks>The state lives on between runs, so a run with a nearby data term starts almost solved.</remarks>
internal sealed class PrimalDualIteration<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The share that suits bounds.</summary>
    public const double BoundsShare = 0.03;

    private const int CheckInterval = 5;
    private const int Patience = 30;

    private readonly Workspace<T> _work;
    private readonly Aligned<T> _x;
    private readonly Aligned<T> _gradient;
    private readonly Aligned<T> _step;
    private readonly Aligned<T> _coefficients;
    private readonly Aligned<T> _dual;
    private readonly DataDual<T> _data;
    private readonly SignalDual<T>? _signal;
    private readonly List<(double Rho, int Count)> _schedule = [];
    private readonly double _startSize;
    private readonly bool _hasOtherPriors;
    private StepBalance<T>? _balance;
    private T[] _weights = [];
    private LinearMap<T>? _inverse;
    private double _lambda;

    /// <param name="work">M, Ω, and any bounds.</param>
    /// <param name="groups">Those of Ω's rows.</param>
    /// <param name="start">x.</param>
    /// <param name="share">The shift in K for the term on x, as a share of ‖Ω‖².</param>
    /// <param name="signalTerm">That term, in place of the workspace's bounds.</param>
    public PrimalDualIteration(
        Workspace<T> work,
        Groups<T> groups,
        ReadOnlySpan<T> start,
        double share = BoundsShare,
        ProximalMap<T>? signalTerm = null)
    {
        (_work, Groups, _x) = (work, groups, new(start));
        (_gradient, _step) = (new(start.Length), new(start.Length));
        (_coefficients, _dual) = (new(work.Analysis.Range.Length), new(work.Analysis.Range.Length));
        _data = new(work.Measurement);
        _hasOtherPriors = share > BoundsShare && signalTerm is not null;
        signalTerm ??= work.Bounds is { } bounds ? (x, _) => Vectors<T>.Clamp(x, bounds.Lower, bounds.Upper) : null;
        _signal = signalTerm is null ? null : new(signalTerm, start.Length, work.Rows.SquaredNorm, share);
        work.Analysis.Apply(_x, _coefficients);

        // The second term serves a start whose coefficients are zero, as those of constant data are.
        double scale =
            Math.Sqrt(work.Rows.SquaredNorm) * Math.Max(Vectors<T>.Norm(start), Math.Sqrt(1 / work.Equations.Gain));
        _startSize = Math.Max(
            Vectors<T>.Norm(_coefficients),
            scale is > 0 and < double.PositiveInfinity ? 1e5 * Vectors<T>.Epsilon * scale : 1);
        Rho = Math.Sqrt(Math.Max(groups.Count, 1)) / _startSize;
    }

    public ReadOnlySpan<T> Estimate => _x;

    public int Iterations { get; private set; }

    /// <summary>ρ, the dual step size; a coefficient below 1/ρ is shrunk to zero.</summary>
    public double Rho { get; set; }

    public Groups<T> Groups { get; set; }

    /// <summary>How far past the plain step each step goes; below 2.</summary>
    public double Relaxation { get; set; } = 1.6;

    /// <summary>Whether the penalty grows only as the logarithm beyond 1/ρ. The caller must then steer ρ.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>The weight whose penalised problem has the same solution.</summary>
    public double WeightOf(DataFit<T> term) => term.Radius > 0 ? term.Radius / _data.Length : term.Weight;

    /// <summary>The ridge estimate: a start that stays tame however badly M is conditioned.</summary>
    public static T[] SmoothStart(Workspace<T> work)
    {
        WeightedLeastSquares<T> step = work.NewLeastSquares();
        step.StartFrom(new T[work.Signal.Length]);
        step.Approach(work.Rows.Present, Math.Max(work.Equations.LeastLambda, 0.1 * work.Equations.Balance));
        return [.. step.Estimate];
    }

    /// <summary>
    /// Weights the penalty's terms, with one weight for all members of a group; empty weights are all 1.
    /// </summary>
    public void Weigh(ReadOnlySpan<T> weights)
    {
        _weights = _weights.Length == weights.Length ? _weights : new T[weights.Length];
        weights.CopyTo(_weights);
    }

    /// <summary>
    /// Iterates until both relative residuals meet the tolerance; false if the iterations ran out first.
    /// </summary>
    public bool Run(DataFit<T> term, L1Limits limits)
    {
        (double tolerance, int mostIterations, string stage) = limits;
        _schedule.Clear();
        _work.Latest = () => [.. Estimate];
        _balance?.Restart();
        double residual = double.PositiveInfinity, lastHalved = residual;
        for (int taken = 0, halvedAt = 0; taken < mostIterations;)
        {
            int count = Math.Min(CheckInterval, mostIterations - taken);
            _schedule.Add((Rho, count));
            (double primal, double dual) = Advance(term, count);
            (residual, taken) = (Math.Max(primal, dual), taken + count);
            _work.Report(stage, Iterations, Math.Log(residual) / Math.Log(tolerance));
            if (residual < lastHalved / 2)
            {
                (lastHalved, halvedAt) = (residual, taken);
            }

            // Data with very little noise deserve more digits, for as long as those come quickly.
            if (!(residual > tolerance)
                && (limits.IsFirm || !(residual > NoiseShare(term)) || taken - halvedAt > Patience))
            {
                break;
            }

            Balance(taken);
        }

        return !(residual > tolerance);
    }

    /// <summary>Adjusts ρ if that is due after so many steps on one problem. The first step begins a new one.</summary>
    public void Balance(int taken)
    {
        _balance ??= new(_dual.Length);
        if (taken == 1)
        {
            _balance.Restart();
        }

        if (_balance.IsDue(taken))
        {
            _work.Analysis.Apply(_x, _coefficients);
            Rho = _balance.Next(Rho, taken, _dual, _coefficients, _signal?.Travel() ?? 0);
        }
    }

    /// <summary>Takes the very steps of another solver's last run, so that only the data make the two differ.</summary>
    public void Follow(PrimalDualIteration<T> leader, DataFit<T> term)
    {
        foreach ((double rho, int count) in leader._schedule)
        {
            _work.Cancellation.ThrowIfCancellationRequested();
            Rho = rho;
            Advance(term, count);
        }
    }

    /// <summary>Takes some steps at the present ρ, and returns the relative residuals of the last.</summary>
    public (double Primal, double Dual) Advance(DataFit<T> term, int count)
    {
        Retune(term);
        for (int i = 1; i < count; i++)
        {
            Iterate(term, measure: false);
        }

        return Iterate(term, measure: true);
    }

    // A relative residual whose effect on x is small beside that of the noise.
    private double NoiseShare(DataFit<T> term) => term.IsEquality
        ? double.PositiveInfinity
        : 0.01 * WeightOf(term) * _data.Length / Math.Sqrt(_work.Equations.Balance) / Vectors<T>.Norm(_coefficients);

    private (double Primal, double Dual) Iterate(DataFit<T> term, bool measure)
    {
        FindPrimalStep();
        double slope = measure ? Math.Sqrt(Math.Abs(Vectors<T>.Dot(_gradient, _step))) : 0;
        ReadOnlySpan<T> ahead = StepPrimal();
        double moved = StepDuals(term, ahead);
        Iterations++;
        return measure ? RelativeResiduals(moved, slope) : default;
    }

    // K⁻¹ times the pull of all duals on x.
    private void FindPrimalStep()
    {
        _work.Analysis.ApplyAdjoint(_dual, _gradient);
        _signal?.AddTo(_gradient);
        if (_lambda > 0)
        {
            _data.AddTo(_gradient);
        }

        _inverse!(_gradient, _step);
    }

    // Moves x, and returns the point twice as far along the plain step, which overwrites the gradient.
    private Span<T> StepPrimal()
    {
        Span<T> ahead = _gradient;
        Vectors<T>.Combine(1, _x, -2 / Rho, _step, ahead);
        Vectors<T>.AddScaled(-Relaxation / Rho, _step, _x);
        return ahead;
    }

    // Returns the squared length of the duals' plain step.
    private double StepDuals(DataFit<T> term, ReadOnlySpan<T> ahead)
    {
        _work.Analysis.Apply(ahead, _coefficients);
        return Groups.StepInBalls(_dual, Rho, _coefficients, _weights, Relaxation, IsLogarithmic)
            + (_lambda > 0 ? _lambda * _data.Step(term, ahead, Rho / _lambda, Relaxation) : 0)
            + (_signal?.Step(ahead, Rho, Relaxation) ?? 0);
    }

    // The floors under both sizes serve solutions whose penalty vanishes, and the dual with it.
    private (double Primal, double Dual) RelativeResiduals(double moved, double slope)
    {
        double size = Math.Max(Vectors<T>.Norm(_coefficients), 1e-2 * _startSize);
        double pull = double.Hypot(Vectors<T>.Norm(_dual), _hasOtherPriors ? _signal!.Length : 0);
        return (Math.Sqrt(moved) / Rho / size, slope / Math.Max(pull, 1e-4 * Rho * size));
    }

    // The data's dual converges fastest at λ = ρ·weight, but any λ near that serves, and saves building a new K⁻¹.
    private void Retune(DataFit<T> term)
    {
        NormalEquations<T> equations = _work.Equations;
        double least = Math.Max(equations.LeastLambda, equations.Balance * Math.Cbrt(Vectors<T>.Epsilon));
        double best =
            term.IsEquality ? equations.LeastLambda : Math.Clamp(Rho * WeightOf(term), least, 1e4 * equations.Balance);
        if (term.Radius > 0)
        {
            // Here the weight is read off the dual, which λ drives in turn. Only rare, small changes keep that stable.
            bool isDue = Iterations % 20 == 0 && int.IsPow2(Iterations / 20);
            best = _inverse is null ? Math.Max(least, 0.5 * equations.Balance)
                : isDue ? Math.Clamp(best, _lambda / 4, 4 * _lambda)
                : _lambda;
        }

        if (_inverse is null || best > 2 * _lambda || best < _lambda / 2)
        {
            (_lambda, _inverse) = (best, _work.Inverse(best, _signal?.Shift ?? 0));
        }
    }
}
