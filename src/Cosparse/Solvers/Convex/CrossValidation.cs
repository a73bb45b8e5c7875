using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Penalised ℓ1 fits, each scored by generalised cross-validation, which needs neither the truth nor the noise level.
/// The score is ‖y − Mx‖ divided by the share of the data that the fit does not follow; it estimates the error in
/// predicting a measurement that was left out. That share comes from a second solve, which takes the same steps
/// with a little noise added to y.
/// </summary>
/// <remarks>
/// Golub, Heath and Wahba, "Generalized Cross-Validation as a Method for Choosing a Good Ridge Parameter", with the
/// degrees of freedom found as in Ramani, Blu and Unser, "Monte-Carlo SURE". For random signs b and a small δ:
/// <code>
/// followed = bᵀM·(x(y + δ·b) − x(y)) / (δ·bᵀb)
/// score    = ‖y − M·x(y)‖ / (1 − followed)
/// </code>
/// </remarks>
internal sealed class CrossValidation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double MostTiedShare = 0.8;

    // Where the data fix x, the score levels off as the weight falls to zero, and its lowest point is lost in the
    // scatter. Counting each degree of freedom as a little more than one restores it.
    private const double DeterminedInflation = 1.03;

    private static readonly L1Limits Limits = new(Tolerance: 1e-3, Iterations: 1000, "choosing the weight");

    private readonly Workspace<T> _work;
    private readonly PrimalDualIteration<T> _perturbed;
    private readonly T[] _probe;
    private readonly double _tiedShare;

    public CrossValidation(Workspace<T> work, Groups<T> groups, ReadOnlySpan<T> start)
    {
        (_work, Solver, _perturbed) = (work, new(work, groups, start), new(work, groups, start));
        (_probe, Equations) = ProbeFor(work);
        _tiedShare = TiedShare(work, Equations);
    }

    /// <summary>A solver that has all but solved the last trial's problem.</summary>
    public PrimalDualIteration<T> Solver { get; }

    /// <summary>The number of measurements that have noise of their own.</summary>
    public int Equations { get; }

    /// <summary>Weights each term of the penalty by 1/(1 + its length/threshold), in both solves.</summary>
    public void Reweigh(double threshold)
    {
        T[] coefficients = new T[_work.Analysis.Range.Length], weights = new T[coefficients.Length];
        foreach (PrimalDualIteration<T> each in (PrimalDualIteration<T>[])[Solver, _perturbed])
        {
            _work.Analysis.Apply(each.Estimate, coefficients);
            Reweighting<T>.Weigh(each.Groups, coefficients, threshold, Penalty.L1, weights);
            each.Weigh(weights);
        }
    }

    /// <summary>Solves at a weight, from the last solution.</summary>
    public Trial Try(double weight, int mostIterations = int.MaxValue)
    {
        var term = new DataFit<T>(_work.Data, weight);
        Solver.Run(term, Limits with { Iterations = Math.Min(mostIterations, Limits.Iterations) });
        T[] fitted = new T[_probe.Length], shifted = new T[_probe.Length];
        _work.Measurement.Apply(Solver.Estimate, fitted);
        double misfit = Vectors<T>.Distance(fitted, _work.Data), size = 0.3 * misfit / Math.Sqrt(Equations);

        Vectors<T>.Combine(1, _work.Data, size, _probe, shifted);
        _perturbed.Follow(Solver, term with { Data = shifted });
        _work.Measurement.Apply(_perturbed.Estimate, shifted);
        Vectors<T>.Subtract(shifted, fitted, shifted);
        double followed = size > 0 ? Vectors<T>.Dot(_probe, shifted) / size / Vectors<T>.Dot(_probe, _probe) : 1;
        double inflation = _work.Equations.IsDetermined ? DeterminedInflation : 1;
        return new(weight, misfit, 1 - (followed / (1 - _tiedShare)), inflation);
    }

    // Noise to perturb the data with, and the number of equations that it has of its own.
    private static (T[] Probe, int Equations) ProbeFor(Workspace<T> work)
    {
        T[] probe = work.Random.Fork(2).Signs<T>(work.Data.Length);
        if (!work.BestFit.IsExact || work.Equations.Rank >= probe.Length)
        {
            return (probe, probe.Length);
        }

        // Measurements that repeat each other exactly have repeated their noise too, and so must the probe.
        var signal = new T[work.Signal.Length];
        work.FitLeastNorm(probe, signal);
        work.Measurement.Apply(signal, probe);
        return (probe, work.Equations.Rank);
    }

    // Clipping and rounding leave equal neighbours in noisy data, which any weight fits with no error at all. They
    // would drive the score to zero with the weight. Data that are mostly such ties are taken as clean.
    private static double TiedShare(Workspace<T> work, int equations)
    {
        if (!work.Equations.IsDetermined || !work.BestFit.IsExact)
        {
            return 0;
        }

        double tied = 1 - (Exactness.Dimension(work, work.Rows.ZerosOf(work.BestFit.Estimate)) / (double)equations);
        return tied < MostTiedShare ? tied : 0;
    }
}
