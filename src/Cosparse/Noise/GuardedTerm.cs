using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>A user's data term, whose failures are told under its name.</summary>
internal sealed class GuardedTerm<T>(DataTerm<T> term) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly UsersPart _part = new($"The data term '{term.Name}'");

    public override string Name => term.Name;

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient) =>
        _part.Overwrite(z, gradient, y, (data, at, result) => term.Evaluate(data, at, result));

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        using var before = new Scratch<T>(z.Length);
        z.CopyTo(before.Span);
        _part.Overwrite<T, ReadOnlySpan<T>>(before.Span, z, y, (data, point, result) =>
        {
            point.CopyTo(result);
            term.Proximal(data, result, strength);
            return 0;
        });
    }

    protected internal override double Curvature(ReadOnlySpan<T> y)
    {
        T[] data = [.. y];
        Test(data);
        return _part.Ask(() => term.Curvature(data)) is > 0 and < double.PositiveInfinity and double curvature
            ? curvature
            : throw _part.Failed("gave a curvature that is not a number above zero");
    }

    private void Test(T[] y)
    {
        T[] point = new T[y.Length], gradient = new T[y.Length];
        Vectors<T>.Scale(1.5, y, point);
        _part.TestGradient<T>((at, result) => Evaluate(y, at, result), point, Vectors<T>.Norm(y) / 100);

        // The map works in place, so no mark can show that it wrote nothing. But it must move a point that has a slope.
        Evaluate(y, point, gradient);
        if (Vectors<T>.Norm(y) / Vectors<T>.Norm(gradient) is > 0 and < double.PositiveInfinity and double strength)
        {
            T[] moved = [.. point];
            Proximal(y, moved, strength);
            if (moved.AsSpan().SequenceEqual(point))
            {
                throw _part.Failed("left z as it was in its proximal map, which must replace z");
            }
        }
    }
}
