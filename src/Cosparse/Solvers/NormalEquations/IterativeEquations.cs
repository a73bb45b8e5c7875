using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// For an M that offers only its products. K⁻¹ is a few steps of conjugate gradients, preconditioned by the spectrum
/// of MᵀM as random probes show it, which is close for blurs, projections and matrices whose mean is not zero.
/// </summary>
internal sealed class IterativeEquations<T> : NormalEquations<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Probes = 24;
    private static readonly Accuracy InnerAccuracy = new(Steps: 12, Reduction: 0.1);
    private static readonly Accuracy RankAccuracy = new(Steps: 30, Reduction: 1e-4);

    private readonly DiagonalGram _data;
    private readonly DiagonalGram _prior;

    public IterativeEquations(
        LinearOperator<T> measurement, AnalysisRows<T> rows, Space signal, int seed, CancellationToken cancellation)
        : base(measurement, rows, signal)
    {
        var random = new SeededRandom(seed);
        Seed = seed;
        DiagonalGram? prior = rows.Operator.Gram;
        _data = ProbeSpectrum(prior?.Frequencies ?? signal.Shape.Squeezed(), random.Fork(0));
        _prior = prior is not null && prior.SharesBasisWith(_data) ? prior : DiagonalGram.Bound(rows.SquaredNorm);
        Rank = ProbeRank(random.Fork(12), cancellation);
        Gain = _data.Values.Average() * signal.Length / Rank;
    }

    public override int? Seed { get; }

    public override int Rank { get; }

    public override double Gain { get; }

    /// <summary>
    /// A smaller λ would only slow the iteration; solvers make up the rest with Lagrange multipliers.
    /// </summary>
    public override double LeastLambda => 0.25 * Balance;

    public override bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x, CancellationToken cancellation)
    {
        var accuracy = new Accuracy(Steps: 300, Reduction: Math.Pow(Vectors<T>.Epsilon, 0.7));
        return Lsqr.Solve(Measurement.Apply, Measurement.ApplyAdjoint, data, x, accuracy, cancellation)
            == Lsqr.Outcome.LeastSquares;
    }

    public override LinearMap<T> Inverse(double lambda, double shift, Func<CancellationToken> cancellation)
    {
        var system = new NormalSystem<T>(this, Preconditioner(lambda, shift), lambda) { Shift = shift };
        var solver = new ConjugateGradients<T>(Signal.Length);
        return (right, result) =>
        {
            using var residual = new Scratch<T>(right.Length);
            right.CopyTo(residual.Span);
            result.Clear();
            solver.Solve(system, result, residual.Span, InnerAccuracy, cancellation());
        };
    }

    public override LinearMap<T> Preconditioner(double lambda, double shift = 0)
    {
        double least = 1e-9 * (_prior.Largest + (Gain / lambda));
        return _data.Combine(_prior, (gain, prior) => 1 / (prior + shift + (gain / lambda) + least))
            .ToMap<T>(Signal);
    }

    // The part of random signs that some x gives has the rank as its squared length. Where M is ill-conditioned that
    // part takes too long to find, and the upper bound stays.
    private int ProbeRank(SeededRandom random, CancellationToken cancellation)
    {
        int most = Math.Min(Measurement.Range.Length, Signal.Length);
        T[] signs = random.Signs<T>(Measurement.Range.Length), x = new T[Signal.Length];
        if (Lsqr.Solve<T>(Measurement.Apply, Measurement.ApplyAdjoint, signs, x, RankAccuracy, cancellation)
            != Lsqr.Outcome.LeastSquares)
        {
            return most;
        }

        var fitted = new T[signs.Length];
        Measurement.Apply(x, fitted);
        double rank = signs.Length - Math.Pow(Vectors<T>.Distance(fitted, signs), 2);
        return rank < most - (4 * Math.Sqrt(2 * rank * (1 - (rank / signs.Length)))) ? Math.Max(1, (int)rank) : most;
    }

    // The mean power at each frequency of Mᵀ times white noise is the diagonal of MᵀM in the Fourier basis.
    private DiagonalGram ProbeSpectrum(Shape grid, SeededRandom random)
    {
        var fft = new Fft<T>(grid);
        T[] noise = new T[Measurement.Range.Length], planes = new T[2 * grid.Count];
        double[] power = new double[grid.Count];
        for (int probe = 0; probe < Probes; probe++)
        {
            random.FillGaussian<T>(noise);
            Array.Clear(planes);
            Measurement.ApplyAdjoint(noise, planes.AsSpan(0, Signal.Length));
            fft.Forward(planes, planes);
            for (int i = 0; i < planes.Length; i++)
            {
                double part = double.CreateTruncating(planes[i]);
                power[i % power.Length] += part * part / (Probes * Signal.Planes);
            }
        }

        // A flat spectrum shows a relative variance of 1 / Probes. Then its noise would only slow the iteration.
        double mean = power.Average(), variance = power.Average(value => (value - mean) * (value - mean));
        return variance > 3 * mean * mean / Probes ? new(power, grid, IsExact: false) : DiagonalGram.Bound(mean);
    }
}
