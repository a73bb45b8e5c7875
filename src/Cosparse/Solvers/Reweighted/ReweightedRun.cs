using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>One run of <see cref="ReweightedAnalysis"/> at a known noise level.</summary>
/// <remarks>
/// With q = 1 this is Candès, Wakin and Boyd, "Enhancing Sparsity by Reweighted ℓ1 Minimization", with the falling γ of
/// Carrillo et al., "Sparsity Averaging for Compressive Imaging". With q = 2 it is iteratively reweighted least
/// squares, after Chartrand and Yin, "Iteratively Reweighted Algorithms for Compressive Sensing".
/// <code>
/// wᵢ ← 1 / (1 + (|Ωx|ᵢ/γ)^q)
/// x  ← argmin Σ wᵢ·|Ωx|ᵢ^q  subject to  ‖y − Mx‖ ≤ ε
/// γ  ← max(decay·γ, the noise in Ωx)
/// </code>
/// </remarks>
internal sealed class ReweightedRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string Name = "reweighted";

    // At the floor, rounds go on until one changes the estimate by less than this share.
    private const double Settled = 1e-3;
    private const int MostRoundsAtFloor = 10;

    private readonly Workspace<T> _work;
    private readonly bool _isL1;
    private readonly double _noise;
    private readonly double _radius;
    private readonly double _decay;
    private readonly Groups<T> _groups;
    private readonly IEstimation<T> _fit;
    private readonly Debiasing<T> _debiasing;
    private readonly Aligned<T> _lengths;
    private readonly Aligned<T> _weights;
    private int _rounds;

    public ReweightedRun(ReweightedAnalysis options, Workspace<T> work, double noise)
    {
        (_work, _noise, _radius) = (work, noise, work.BestFit.RadiusFor(noise));
        _isL1 = options.Penalty is { } penalty ? penalty == Penalty.L1 : _radius > 0;
        _decay = options.Decay ?? (work.Equations.IsDirect ? (_isL1 ? 0.8 : 0.97) : (_isL1 ? 0.5 : 0.9));
        _groups = options.IsIsotropic ? work.Rows.Isotropic : work.Rows.Singly;
        _fit = _isL1
            ? new WeightedL1<T>(work, _groups, _radius, L1Limits.For(work) with { Stage = Name })
            : new ConstrainedFit<T>(work, _radius);
        (_debiasing, _lengths, _weights) = (new(work), new(_groups.Count), new(work.Rows.Present));
    }

    public Answer<T> Solve()
    {
        _fit.Approach(_isL1 ? [] : _weights);
        return Continuation(firstShare: 0.3);
    }

    /// <summary>
    /// Goes on from another solver's estimate under the ℓ2 penalty, trusting its coefficients above a share of the
    /// largest to be no zeros.
    /// </summary>
    public Answer<T> SolveFrom(ReadOnlySpan<T> start, double share)
    {
        ((ConstrainedFit<T>)_fit).StartFrom(start);
        return Continuation(share);
    }

    private Answer<T> Continuation(double firstShare)
    {
        _groups.Lengths(_fit.Coefficients, _lengths);
        double reference = _work.Rows.ReferenceMagnitude(_lengths, _fit.Estimate);
        double floor = Math.Max(NoiseInCoefficients(), _work.Rows.Tolerance * reference),
            first = Math.Max(floor, firstShare * reference);
        double threshold = first;
        for (int atFloor = 0; atFloor < MostRoundsAtFloor; threshold = Math.Max(floor, _decay * threshold))
        {
            T[] previous = [.. _fit.Estimate];
            Reweigh(threshold);
            _fit.Approach(_weights);
            _work.Report(Name, ++_rounds, Math.Log(threshold / first) / Math.Log(floor / first), _fit.Estimate);
            if (TryExact(threshold / reference) is { } exact)
            {
                return Conclude(exact, StopReason.Exact);
            }

            atFloor += threshold > floor ? 0 : HasSettledSince(previous) ? MostRoundsAtFloor : 1;
        }

        return Polish() with { ZeroShare = reference > 0 ? floor / reference : 0 };
    }

    private bool HasSettledSince(T[] previous) =>
        Vectors<T>.Distance(previous, _fit.Estimate) <= Settled * Vectors<T>.Norm(previous);

    // The answer of a continuation that found no exact one. Without noise that is a failure, unless x had no choice.
    private Answer<T> Polish()
    {
        bool isPolished = _fit.Polish(_weights);
        T[] estimate = [.. _fit.Estimate];
        if (_radius > 0)
        {
            _work.BestFit.Approach(estimate, _radius);
        }

        bool isForced = _radius > 0 || _work.Equations.IsDetermined
            || _work.Rows.ZerosOf(estimate).Count == _work.Rows.Count;
        return Conclude(
            estimate, !isForced ? StopReason.Stalled : isPolished ? StopReason.Converged : StopReason.IterationLimit);
    }

    // Twice what white noise in y leaves in a coefficient of the back-projection.
    private double NoiseInCoefficients() =>
        2 * _noise * Math.Sqrt(
            _work.Equations.Rank / (_work.Equations.Balance * Math.Max(1, _work.Rows.Count * _work.Signal.Planes)));

    private void Reweigh(double threshold)
    {
        Reweighting<T>.Weigh(_groups, _fit.Coefficients, threshold, _isL1 ? Penalty.L1 : Penalty.L2, _weights);
        if (!_isL1)
        {
            Vectors<T>.Multiply(_work.Rows.Present, _weights, _weights);
        }
    }

    private T[]? TryExact(double share) =>
        _radius == 0 && _debiasing.IsDue(share)
            ? _debiasing.TryExact(_fit.Estimate, _work.Rows.ZerosOf(_fit.Estimate, share))
            : null;

    private Answer<T> Conclude(T[] estimate, StopReason reason) =>
        new Answer<T>(Name, estimate, reason, _rounds).With("norm", _isL1 ? 1 : 2).With("decay", _decay)
            .With("noise", _noise * _work.DataScale);
}
