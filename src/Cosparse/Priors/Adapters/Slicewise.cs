using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// The sum of one prior over signals that follow one another, such as slices or the planes of a complex one.
/// </summary>
internal sealed record Slicewise<T>(Prior<T> Inner, Space Whole) : WrappingPrior<T, T>(Inner, Whole)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override double? LeastMove => Inner.LeastMove * Math.Sqrt(Running.Length);

    /// <summary>One running prior for each slice.</summary>
    private Prior<T>[] Running { get; init; } = Inner.Domain.IsComplex && Whole.Count != Inner.Domain.Count
        ? throw new InvalidInputException($"The prior {Inner.Name} takes complex signals, so it must have all axes.")
        : [];

    private int Length => Inner.Domain.Length;

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        for (int slice = 0; slice < Running.Length; slice++)
        {
            Running[slice].Proximal(
                point.Slice(slice * Length, Length), strength, result.Slice(slice * Length, Length));
        }
    }

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient)
    {
        double sum = 0;
        for (int slice = 0; slice < Running.Length; slice++)
        {
            sum += Running[slice].Gradient(
                x.Slice(slice * Length, Length), weight, gradient.Slice(slice * Length, Length));
        }

        return sum;
    }

    internal override Prior<T> Start(Scales scales, ReadOnlySpan<T> x)
    {
        var running = new Prior<T>[x.Length / Length];
        for (int slice = 0; slice < running.Length; slice++)
        {
            running[slice] = Inner.Start(scales, x.Slice(slice * Length, Length));
        }

        return this with { Inner = running[0], Running = running };
    }

    internal override bool Observe(int iteration, ReadOnlySpan<T> x)
    {
        bool hasChanged = false;
        for (int slice = 0; slice < Running.Length; slice++)
        {
            hasChanged |= Running[slice].Observe(iteration, x.Slice(slice * Length, Length));
        }

        return hasChanged;
    }
}
