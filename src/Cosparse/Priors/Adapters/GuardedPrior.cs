using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>One run of a user's prior, whose failures are told under its name.</summary>
internal sealed record GuardedPrior<T> : Prior<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly UsersPart _part;
    private readonly Prior<T> _prior;
    private readonly Dictionary<double, double> _strengths = [];

    public GuardedPrior(Prior<T> prior, Func<Prior<T>> begin, Scales scales)
        : base(prior.Domain)
    {
        (_part, Scales) = (new("prior", prior.Name), scales);
        try
        {
            _prior = begin();
        }
        catch (Exception error) when (_part.IsFaultOf(error))
        {
            throw _part.Threw(error);
        }

        Prior.Require(_prior, prior.Domain.Shape);
    }

    public override string Name => _prior.Name;

    public override bool IsSmooth => _prior.IsSmooth;

    internal override bool IsDenoiser => _prior.IsDenoiser;

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        try
        {
            result.Fill(T.NaN);
            _prior.Proximal(point, strength, result);
            _part.Finite<T>(0, point, result);
        }
        catch (Exception error) when (_part.IsFaultOf(error))
        {
            throw _part.Threw(error);
        }
    }

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient)
    {
        try
        {
            gradient.Fill(T.NaN);
            return _part.Finite<T>(_prior.Gradient(x, weight, gradient), x, gradient);
        }
        catch (Exception error) when (_part.IsFaultOf(error))
        {
            throw _part.Threw(error);
        }
    }

    // A probe takes many calls.
    internal override double UsualStrength(double level) =>
        _strengths.TryGetValue(level, out double known) ? known : _strengths[level] = base.UsualStrength(level);
}
