using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>A user's data term, whose failures are told under its name.</summary>
internal sealed class GuardedTerm<T>(DataTerm<T> term) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly UsersPart _part = new("data term", term.Name);

    public override string Name => term.Name;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        try
        {
            return _part.Finite<T>(term.Evaluate(y, z, gradient), z, gradient);
        }
        catch (Exception error) when (_part.IsFaultOf(error))
        {
            throw _part.Threw(error);
        }
    }

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        try
        {
            term.Proximal(y, z, strength);
            _part.Finite<T>(0, y, z);
        }
        catch (Exception error) when (_part.IsFaultOf(error))
        {
            throw _part.Threw(error);
        }
    }

    protected internal override double Curvature(ReadOnlySpan<T> y) =>
        Setting.AboveZero(term.Curvature(y), $"curvature of the data term {Name}")!.Value;
}
