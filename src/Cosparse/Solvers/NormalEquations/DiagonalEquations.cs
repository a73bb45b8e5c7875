using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// For an M whose MᵀM is diagonal in the entries or in the frequencies. K⁻¹ is then one multiplication in that basis.
/// For Fourier samples and differences it is the inverse Laplacian on the frequencies that were not sampled, so one
/// pair of transforms both keeps the constraint and preconditions.
/// </summary>
internal sealed class DiagonalEquations<T> : NormalEquations<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DiagonalGram _data;
    private readonly DiagonalGram _prior;
    private readonly double _unseen;
    private LinearMap<T>? _pseudoInverse;

    public DiagonalEquations(LinearOperator<T> measurement, AnalysisRows<T> rows, Space signal, DiagonalGram data)
        : base(measurement, rows, signal)
    {
        _data = data;
        _prior = rows.Operator.Gram is { } prior && prior.SharesBasisWith(data)
            ? prior
            : DiagonalGram.Bound(rows.SquaredNorm);
        _unseen = Math.Pow(Vectors<T>.Epsilon, 1.25) * data.Largest;
        int seen = AnalysisRows<double>.Above(data.Values, _unseen).Length;
        Rank = (int)((long)seen * signal.Length / data.Values.Length);
        Gain = Vectors<double>.SumAbs(data.Values) / Math.Max(seen, 1);
    }

    public override int Rank { get; }

    public override double Gain { get; }

    public override bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x, CancellationToken cancellation)
    {
        _pseudoInverse ??= _data.Combine(_data, (gain, _) => gain > _unseen ? 1 / gain : 0).ToMap<T>(Signal);
        using var back = new Scratch<T>(x.Length);
        Measurement.ApplyAdjoint(data, back.Span);
        _pseudoInverse(back.Span, x);
        return true;
    }

    public override LinearMap<T> Preconditioner(double lambda, double shift = 0)
    {
        double tiny = Vectors<double>.Epsilon * Vectors<double>.Epsilon * _prior.Largest;
        return _data.Combine(_prior, Invert).ToMap<T>(Signal);

        double Invert(double gain, double prior) =>
            gain > _unseen ? lambda / ((lambda * (prior + shift)) + gain)
            : prior + shift > tiny ? 1 / (prior + shift)
            : 0;
    }

    protected override bool FindsSharedNullSpace(SeededRandom random, CancellationToken cancellation) =>
        Rank < Signal.Length && base.FindsSharedNullSpace(random, cancellation);
}
