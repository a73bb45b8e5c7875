using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The null space of a mask, a Fourier mask or a filter: the entries or frequencies that it loses.</summary>
internal sealed class DiagonalSubspace(LinearOperator<double> source, DiagonalGram gram) : Subspace(source.Domain)
{
    private readonly DiagonalGram _lost = Lost(gram);
    private LinearMap<double>? _projection;

    public override double ProjectionCost => Inquiry.CostOf(source);

    /// <summary>1 for each entry or frequency that is lost, and 0 for the others.</summary>
    public static DiagonalGram Lost(DiagonalGram gram)
    {
        double level = Inquiry.RankTolerance * Inquiry.RankTolerance * gram.Largest;
        return gram.Combine(gram, (gain, _) => gain > level ? 0 : 1);
    }

    public override bool TryProject(Span<double> x)
    {
        using var copy = new Scratch<double>(x.Length);
        x.CopyTo(copy.Span);
        (_projection ??= _lost.ToMap<double>(Signals))(copy.Span, x);
        return true;
    }

    protected override Quantity FindRealDimension() =>
        Quantity.Exactly(_lost.Values.Sum() * Signals.Length / _lost.Values.Length);
}
