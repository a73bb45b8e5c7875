using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>One run of a user's prior, whose failures are told under its name.</summary>
internal sealed record GuardedPrior<T> : Prior<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The gradient is tested over this share of the contrast.
    private const double TestedShare = 0.01;

    private readonly UsersPart _part;
    private readonly Prior<T> _prior;
    private readonly Dictionary<double, double> _strengths = [];

    public GuardedPrior(Prior<T> prior, Func<Prior<T>> begin, Scales scales, ReadOnlySpan<T> x)
        : base(prior.Domain)
    {
        (_part, Scales) = (new($"The prior '{prior.Name}'"), scales);
        _prior = _part.Ask(begin) is { } begun && begun.Domain.Length == prior.Domain.Length
            ? begun
            : throw _part.Failed($"must begin a run with a prior that takes {prior.Domain} signals too");
        if (IsSmooth)
        {
            double reach = TestedShare * scales.Contrast * Math.Sqrt(x.Length);
            _part.TestGradient<T>((at, gradient) => Gradient(at, weight: 1, gradient), [.. x], reach);
        }
    }

    public override string Name => _prior.Name;

    public override bool IsSmooth => _prior.IsSmooth;

    internal override bool IsDenoiser => _prior.IsDenoiser;

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result) =>
        _part.Overwrite(point, result, (_prior, strength), static (call, input, output) =>
        {
            call._prior.Proximal(input, call.strength, output);
            return 0;
        });

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient) =>
        _part.Overwrite(
            x, gradient, (_prior, weight), static (call, at, output) => call._prior.Gradient(at, call.weight, output));

    // A probe takes many calls.
    internal override double UsualStrength(double level) =>
        _strengths.TryGetValue(level, out double known) ? known : _strengths[level] = base.UsualStrength(level);
}
