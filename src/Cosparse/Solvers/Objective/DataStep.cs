using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The proximal map of the data: minimises f(Mx; y) + ρ/2·‖x − v‖². Where M is the identity that is f's own map, and
/// where f is quadratic it takes conjugate gradients. Otherwise it splits off z = Mx, and repeats
/// <code>
/// z = prox_f(Mx + u);   x = argmin ‖Mx − (z − u)‖² + ρ‖x − v‖²;   u ← u + Mx − z
/// </code>
/// a few times, from the last call's x and u.
/// </summary>
internal sealed class DataStep<T>(DataFidelity<T> fidelity, CancellationToken cancellation) : ISymmetricSystem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private ConjugateGradients<T>? _iteration;
    private Preconditioner<T>? _inverse;
    private double _damping;
    private T[]? _last, _dual;

    /// <summary>Whether conjugate gradients start from the last call's x, so that their errors die away.</summary>
    public bool IsWarm { get; init; }

    /// <summary>How often each call repeats the split, where it needs one.</summary>
    public int Sweeps { get; init; } = 1;

    /// <summary>The steps of conjugate gradients that all calls have taken.</summary>
    public int Steps => _iteration?.Steps ?? 0;

    /// <param name="damping">ρ, above zero.</param>
    /// <param name="x">v on entry, and the minimiser on return.</param>
    /// <param name="accuracy">When conjugate gradients stop.</param>
    public void Solve(double damping, Span<T> x, Accuracy accuracy)
    {
        if (fidelity.Measurement.IsIdentity)
        {
            fidelity.Proximal(x, 1 / damping);
        }
        else if (!fidelity.IsQuadratic)
        {
            Split(damping, x, accuracy);
        }
        else if (IsWarm)
        {
            Improve(fidelity.Data, damping, x, _last ??= [.. x], accuracy);
            _last.CopyTo(x);
        }
        else
        {
            Improve(fidelity.Data, damping, [], x, accuracy);
        }
    }

    /// <summary>The same for least squares on other data, whatever the data term.</summary>
    public void Fit(ReadOnlySpan<T> data, double damping, Span<T> x, Accuracy accuracy)
    {
        if (fidelity is { Measurement.IsIdentity: true, IsWhite: true })
        {
            fidelity.Proximal(data, x, 1 / damping);
        }
        else
        {
            Improve(data, damping, [], x, accuracy);
        }
    }

    public void Multiply(ReadOnlySpan<T> x, Span<T> result)
    {
        fidelity.Normal(x, result);
        Vectors<T>.AddScaled(_damping, x, result);
    }

    public void Precondition(ReadOnlySpan<T> residual, Span<T> result)
    {
        residual.CopyTo(result);
        _inverse!(result);
    }

    // An empty centre is x itself.
    private void Improve(ReadOnlySpan<T> data, double damping, ReadOnlySpan<T> centre, Span<T> x, Accuracy accuracy)
    {
        (_inverse, _damping) = (damping == _damping ? _inverse : fidelity.DampedInverse(damping), damping);
        using Scratch<T> misfit = new(data.Length), residual = new(x.Length);
        fidelity.Measurement.Apply(x, misfit.Span);
        Vectors<T>.Subtract(data, misfit.Span, misfit.Span);
        fidelity.Weigh(misfit.Span);
        fidelity.Measurement.ApplyAdjoint(misfit.Span, residual.Span);
        if (!centre.IsEmpty)
        {
            Vectors<T>.AddScaled(damping, centre, residual.Span);
            Vectors<T>.AddScaled(-damping, x, residual.Span);
        }

        (_iteration ??= new(x.Length)).Solve(this, x, residual.Span, accuracy, cancellation);
    }

    private void Split(double damping, Span<T> x, Accuracy accuracy)
    {
        (_last, _dual) = (_last ?? [.. x], _dual ?? new T[fidelity.Data.Length]);
        using Scratch<T> predicted = new(_dual.Length), target = new(_dual.Length);
        fidelity.Measurement.Apply(_last, predicted.Span);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Vectors<T>.Combine(1, predicted.Span, 1, _dual, target.Span);
            fidelity.Proximal(target.Span, step: 1);
            Vectors<T>.Subtract(target.Span, _dual, target.Span);
            Improve(target.Span, damping, x, _last, accuracy);
            fidelity.Measurement.Apply(_last, predicted.Span);
            Vectors<T>.Subtract(predicted.Span, target.Span, _dual);
            fidelity.Mask(_dual);
        }

        _last.CopyTo(x);
    }
}
