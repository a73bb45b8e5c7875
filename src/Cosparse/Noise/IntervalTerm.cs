using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>½‖z − P(z)‖², where P moves each zᵢ into the interval of all values that could have given yᵢ.</summary>
internal sealed class IntervalTerm<T> : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Box<T> _intervals;
    private readonly (T Floor, T Ceiling)? _levels;

    public IntervalTerm(Box<T> intervals) => _intervals = intervals;

    /// <summary>For a y that was cut off at two levels. The intervals follow from y, in <see cref="On"/>.</summary>
    public IntervalTerm(T floor, T ceiling) => (_intervals, _levels) = (new([], []), (floor, ceiling));

    public override string Name => _levels is null ? "interval" : "clipped";

    /// <summary>The least and the greatest measurement as levels, where each is met more than once.</summary>
    /// <returns>Null if neither is. NaN is passed over.</returns>
    public static IntervalTerm<T>? ClippedAtExtremes(ReadOnlySpan<T> y)
    {
        (T least, T greatest) = (T.PositiveInfinity, T.NegativeInfinity);
        foreach (T value in y)
        {
            (least, greatest) = (T.MinNumber(least, value), T.MaxNumber(greatest, value));
        }

        (bool hasFloor, bool hasCeiling) = (y.Count(least) > 1, y.Count(greatest) > 1);
        return least < greatest && (hasFloor || hasCeiling)
            ? new(hasFloor ? least : T.NegativeInfinity, hasCeiling ? greatest : T.PositiveInfinity)
            : null;
    }

    internal override DataTerm<T> On(Space range, ReadOnlySpan<T> y)
    {
        RequireReal(range);
        if (_levels is var (floor, ceiling))
        {
            T[] values = [.. y];
            return new IntervalTerm<T>(new(
                Array.ConvertAll(values, value => value <= floor ? T.NegativeInfinity : T.Min(value, ceiling)),
                Array.ConvertAll(values, value => value >= ceiling ? T.PositiveInfinity : T.Max(value, floor))));
        }

        return _intervals.Length == range.Length
            ? this
            : throw new InvalidInputException(
                $"There are {_intervals.Length} intervals for {range.Count} measurements.");
    }

    internal override DataTerm<T> Over(ReadOnlySpan<T> present)
    {
        var open = new Box<T>([.. _intervals.Lower], [.. _intervals.Upper]);
        for (int i = 0; i < present.Length; i++)
        {
            if (T.IsZero(present[i]))
            {
                (open.Lower[i], open.Upper[i]) = (T.NegativeInfinity, T.PositiveInfinity);
            }
        }

        return new IntervalTerm<T>(open);
    }

    internal override DataTerm<T> Moved(ReadOnlySpan<T> shift)
    {
        var moved = new Box<T>([.. _intervals.Lower], [.. _intervals.Upper]);
        Vectors<T>.AddScaled(1, shift, moved.Lower);
        Vectors<T>.AddScaled(1, shift, moved.Upper);
        return new IntervalTerm<T>(moved);
    }

    protected internal override double Curvature(ReadOnlySpan<T> y) => 1;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        z.CopyTo(gradient);
        _intervals.Clamp(gradient);
        Vectors<T>.Subtract(z, gradient, gradient);
        return Vectors<T>.Dot(gradient, gradient) / 2;
    }

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        using var excess = new Scratch<T>(z.Length);
        Evaluate(y, z, excess.Span);
        Vectors<T>.AddScaled(-strength / (1 + strength), excess.Span, z);
    }
}
