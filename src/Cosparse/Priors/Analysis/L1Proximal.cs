using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// The proximal map of the analysis ℓ1 penalty within bounds, by accelerated projected gradient steps on its dual
/// (Beck and Teboulle, "Fast gradient-based algorithms for constrained total variation image denoising and deblurring
/// problems"):
/// <code>
/// x = clamp(point − s·Ωᵀv)
/// u ← each group of v + Ωx/(s‖Ω‖²), cut to the length 1
/// v = u + momentum·(u − the last u)
/// </code>
/// </summary>
/// <remarks>Each call starts from the last one's u, and is as exact as the point's move since then calls for.</remarks>
internal sealed class L1Proximal<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostSteps = 40;

    // A dual step that moves x by less than this share of the point's own move ends the call. Under momentum the
    // errors add up, and with a share of 0.1 x can swing for ever.
    private const double LeastShare = 0.02;

    private readonly LinearOperator<T> _analysis;
    private readonly Groups<T> _groups;
    private readonly CancellationToken _cancellation;
    private readonly Aligned<T> _coefficients, _lastPoint;
    private readonly double _squaredNorm;
    private Aligned<T> _dual, _ahead;

    public L1Proximal(LinearOperator<T> analysis, bool isIsotropic, double? squaredNorm, CancellationToken cancellation)
    {
        PaddedForm<T> form = analysis.Padded;
        (_analysis, _cancellation) = (form.Operator, cancellation);
        _groups = new(_analysis.Range, isIsotropic ? form.Bundles : [new(0, _analysis.Range.Count, 1)]);
        int length = _analysis.Range.Length;
        (_coefficients, _dual, _ahead, _lastPoint) =
            (new(length), new(length), new(length), new(analysis.Domain.Length));
        _squaredNorm = (squaredNorm ?? _analysis.SquaredNormBound()) is > 0 and double bound ? bound : 1;
        RowLength = Math.Sqrt(analysis.HutchinsonTrace() / length) is > 0 and double mean ? mean : 1;
    }

    public int GroupCount => _groups.Count;

    /// <summary>The root mean square length of Ω's rows.</summary>
    public double RowLength { get; }

    public void Find(ReadOnlySpan<T> point, double strength, Box<T>? box, Span<T> x)
    {
        double norm = Math.Sqrt(_squaredNorm), enough = LeastShare * Vectors<T>.Distance(point, _lastPoint), t = 1;
        point.CopyTo(_lastPoint);
        _dual.Span.CopyTo(_ahead);
        for (int step = 0; step < MostSteps; step++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Primal(point, strength, _ahead, box, x);
            _analysis.Apply(x, _coefficients);
            double moved = _groups.StepInBalls(_ahead, 1 / (strength * _squaredNorm), _coefficients, [], relaxation: 1);
            (_dual, _ahead) = (_ahead, _dual);
            if (step > 0 && !(strength * norm * Math.Sqrt(moved) > enough))
            {
                break;
            }

            (double momentum, t) = Momentum.After(t);
            Vectors<T>.Combine(1 + momentum, _dual, -momentum, _ahead, _ahead);
        }

        Primal(point, strength, _dual, box, x);
    }

    /// <summary>
    /// weight·Σ huber(‖(Ωx)ᵢ‖) with its gradient, for Huber's function with this knee and a slope of 1.
    /// </summary>
    public double Smoothed(ReadOnlySpan<T> x, double weight, double knee, Span<T> gradient)
    {
        _analysis.Apply(x, _coefficients);
        _ahead.Span.Clear();
        double squared = _groups.StepInBalls(_ahead, 1 / knee, _coefficients, [], relaxation: 1);
        _analysis.ApplyAdjoint(_ahead, gradient);
        Vectors<T>.Scale(weight, gradient, gradient);
        return weight * (Vectors<T>.Dot(_ahead, _coefficients) - (knee * squared / 2));
    }

    private void Primal(ReadOnlySpan<T> point, double strength, ReadOnlySpan<T> dual, Box<T>? box, Span<T> x)
    {
        _analysis.ApplyAdjoint(dual, x);
        Vectors<T>.Combine(1, point, -strength, x, x);
        box?.Clamp(x);
    }
}
