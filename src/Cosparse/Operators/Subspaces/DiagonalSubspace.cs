using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The null space of a mask, a Fourier mask or a filter: the entries or frequencies that it loses.</summary>
internal sealed class DiagonalSubspace<T>(Space signals, DiagonalGram gram, double rankTolerance) : Subspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DiagonalGram _lost = gram.Lost(rankTolerance);
    private LinearMap<T>? _projection;

    public override int? Dimension => (int)(Vectors<double>.Sum(_lost.Values) * signals.Length / _lost.Values.Length);

    public override bool HasBasis => false;

    public override bool Project(Span<T> x)
    {
        (_projection ??= _lost.ToMap<T>(signals))(x, x);
        return true;
    }
}
