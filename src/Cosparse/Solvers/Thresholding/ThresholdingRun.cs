using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>The loop round the step of a <see cref="ThresholdingPursuit"/>: when to stop, and what to return.</summary>
internal abstract class ThresholdingRun<T>(ThresholdingPursuit options, Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A step counts as progress if it takes this share off the least error so far.
    private const double LeastGain = 1e-3;

    // Errors that differ by less than this share differ by rounding alone.
    private static readonly double SameError = Math.Pow(Vectors<T>.Epsilon, 0.75);

    // An error of up to this many times the noise counts as a fit.
    private const double NoiseMargin = 1.5;

    private readonly Debiasing<T> _debiasing = new(work);
    private State _best;
    private int _iterations;

    /// <summary>How many steps in a row may bring no progress.</summary>
    protected abstract int Patience { get; }

    /// <summary>
    /// The patience of a pursuit that refits the data. It wanders among cosupports, and may come upon the exact one
    /// long after its error last fell, which is worth waiting for where steps are cheap.
    /// </summary>
    protected int RefitPatience => work.Equations.IsDirect && work.Noise is null or 0 ? 80 : 12;

    /// <summary>The λ with which an estimate's coefficients on its cosupport count as error.</summary>
    protected virtual double Relaxation => 0;

    protected Workspace<T> Work => work;

    protected int Cosparsity => options.Cosparsity;

    protected SubspaceFits<T> Fits { get; } = new(work);

    public Answer<T> Solve(string name)
    {
        CosparsityLimits.Check(work, Cosparsity);
        _best = new(new T[work.Signal.Length], work.Rows.All(), double.PositiveInfinity, 1);
        StopReason reason;
        do
        {
            reason = Iterate(name);
        }
        while (reason == StopReason.Stalled && TryWiden());

        // With no noise level given, a fit that has settled is judged by the level that cross-validation finds.
        double? assumed = reason == StopReason.Stalled && work.Noise is null ? work.CrossValidation.Noise : null;
        bool fitsAssumed = assumed is { } noise && IsWithin(noise);
        Answer<T> answer = new Answer<T>(name, _best.Estimate, fitsAssumed ? StopReason.Converged : reason, _iterations)
        {
            Cosupport = _best.Cosupport,
        }.With("cosparsity", Cosparsity);
        return fitsAssumed ? UnknownNoise.Note(answer, assumed!.Value * work.DataScale) : answer;
    }

    /// <summary>Changes the step so that it may leave the point where it stalled; false if there is no other.</summary>
    protected virtual bool TryWiden() => false;

    /// <summary>The next estimate, as a new vector, and its cosupport.</summary>
    protected abstract (T[] Estimate, Cosupport<T> Cosupport) Step(T[] estimate, Cosupport<T> cosupport);

    protected Cosupport<T> Select(T[] signal, int count) => options.Selection.Select(work, signal, count);

    /// <summary>Q_Λ·x, as a new vector.</summary>
    protected T[] Project(Cosupport<T> cosupport, T[] x)
    {
        T[] projected = [.. x];
        work.SubspaceOf(cosupport).Project(projected);
        return projected;
    }

    /// <summary>Mᵀ(y − Mx).</summary>
    protected T[] Backproject(T[] x)
    {
        var back = new T[x.Length];
        work.Backproject(x, work.Data, back);
        return back;
    }

    // Steps on from the best state so far until there is no more progress.
    private StopReason Iterate(string name)
    {
        State state = _best;
        List<double> errors = [];
        for (int idle = 0; idle < Patience;)
        {
            if (_iterations == (options.MaxIterations ?? (30 * Patience)))
            {
                return StopReason.IterationLimit;
            }

            T[] previous = state.Estimate;
            state = Evaluate(Step(state.Estimate, state.Cosupport));
            work.Report(name, ++_iterations, Math.Log(state.Share) / Math.Log(1e-3), state.Estimate);
            if (TryExact(state) is { } exact)
            {
                _best = exact;
                return StopReason.Exact;
            }

            bool isStuck = IsStatic(previous, state.Estimate) || IsCycle(errors, state.Error);
            idle = isStuck ? Patience : state.Error < (1 - LeastGain) * _best.Error ? 0 : idle + 1;
            errors.Add(state.Error);
            _best = state.Error < _best.Error ? state : _best;
        }

        return IsWithin(work.Noise ?? 0) ? StopReason.Converged : StopReason.Stalled;
    }

    // An error that was met before means a cycle, from which no further step leads out.
    private static bool IsCycle(List<double> errors, double latest) =>
        errors.Exists(error => Math.Abs(error - latest) <= SameError * error);

    private bool IsStatic(T[] previous, T[] estimate) =>
        Vectors<T>.Distance(previous, estimate) <= 0.01 * work.Rows.Tolerance * Vectors<T>.Norm(previous);

    private bool IsWithin(double noise) => _best.Error
        <= (NoiseMargin * noise * Math.Sqrt(work.Data.Length)) + (work.Rows.Tolerance * Vectors<T>.Norm(work.Data));

    private State? TryExact(State state) =>
        work.Noise is null or 0 && _debiasing.IsDue(state.Share) && work.BestFit.IsExact
        && _debiasing.TryFrom(state.Estimate, state.Cosupport) is { } exact
        && Exactness.Holds(work, exact) && work.BoundsCheck.Admits(exact)
            ? new(exact, work.Rows.ZerosOf(exact), 0, 0)
            : null;

    private State Evaluate((T[] Estimate, Cosupport<T> Cosupport) step)
    {
        double misfit = work.Misfit(step.Estimate, work.Data),
            share = misfit == 0 ? 0 : misfit / Vectors<T>.Norm(work.Data);
        if (Relaxation == 0)
        {
            return new(step.Estimate, step.Cosupport, misfit, share);
        }

        T[] magnitudes = work.Rows.MagnitudesOf(step.Estimate);
        double whole = Vectors<T>.Norm(magnitudes);
        step.Cosupport.Restrict(magnitudes);
        double left = Vectors<T>.Norm(magnitudes);
        double error = double.Hypot(misfit, Math.Sqrt(Relaxation) * left);
        return new(step.Estimate, step.Cosupport, error, Math.Max(share, left == 0 ? 0 : left / whole));
    }

    /// <summary>Error is what the pursuit minimises, in the units of y; Share is how far it is from exact.</summary>
    private readonly record struct State(T[] Estimate, Cosupport<T> Cosupport, double Error, double Share);
}
