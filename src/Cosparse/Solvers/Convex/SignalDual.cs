using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The dual variable of a term on x itself in <see cref="PrimalDualIteration{T}"/>, such as the bounds: the force with
/// which it holds x back.
/// </summary>
internal sealed class SignalDual<T>(ProximalMap<T> proximal, int length, double analysisSquaredNorm, double share)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _dual = new(length);
    private readonly Aligned<T> _before = new(length);

    /// <summary>Its term in K. That damps smooth changes of x, so for bounds it is small beside Ω's.</summary>
    public double Shift { get; } = share * (analysisSquaredNorm > 0 ? analysisSquaredNorm : 1);

    /// <summary>The dual's length, in K's units.</summary>
    public double Length => Vectors<T>.Norm(_dual) / Math.Sqrt(Shift);

    /// <summary>How far the dual has moved since the last call, in K's units.</summary>
    public double Travel()
    {
        double distance = Vectors<T>.Distance(_dual, _before);
        _dual.Span.CopyTo(_before);
        return distance / Math.Sqrt(Shift);
    }

    public void AddTo(Span<T> gradient) => Vectors<T>.AddScaled(1, _dual, gradient);

    /// <summary>
    /// Takes a relaxed proximal step at x, and returns the squared length of the plain step in K's units.
    /// </summary>
    public double Step(ReadOnlySpan<T> x, double rho, double relaxation)
    {
        double size = rho * Shift;
        using var scratch = new Scratch<T>(length);
        Span<T> outside = scratch.Span;
        Vectors<T>.Combine(1 / size, _dual, 1, x, outside);
        proximal(outside, 1 / size);
        Vectors<T>.Subtract(x, outside, outside);
        Vectors<T>.AddScaled(relaxation * size, outside, _dual);
        return size * rho * Vectors<T>.Dot(outside, outside);
    }
}
