using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Joseph's projector. The ray p·ν = t gives the pixel at p the weight |ν|/m² · max(0, m − |p·ν − t|), where m is the
/// larger component of ν. Rays look up their pixels and pixels their rays, so neither direction scatters.
/// </summary>
internal sealed class Projector<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RayBundles<T> _rays;
    private readonly PixelSweep<T> _pixels;
    private readonly T[] _rayFactors;
    private readonly bool _isFan;

    public Projector(int size, Beam beam)
        : base(new(SquareOf(size, beam)), new(beam.Shape))
    {
        _rayFactors = RayFactors(beam);
        (_rays, _pixels, _isFan) = (new(size, beam), new(size, beam), beam.Distance is not null);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _rays.Integrate(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var weighted = new Scratch<T>(y.Length);
        Vectors<T>.Multiply(_rayFactors, y, weighted.Span);
        if (_isFan)
        {
            _pixels.Collect<FanFootprint<T>>(weighted.Span, result);
        }
        else
        {
            _pixels.Collect<ParallelFootprint<T>>(weighted.Span, result);
        }
    }

    private static Shape SquareOf(int size, Beam beam)
    {
        if (size < 1)
        {
            throw new InvalidInputException($"A picture's size must be at least 1, not {size}.");
        }

        beam.CheckRoomFor(Math.Max(size, beam.Bins));
        var square = new Shape(size, size);
        _ = square.Count;
        return square;
    }

    /// <summary>|ν|/m² for each ray.</summary>
    [MethodImpl(Kernel.Hot)]
    private static T[] RayFactors(Beam beam)
    {
        var factors = new T[beam.Shape.Count];
        for (int ray = 0; ray < factors.Length; ray++)
        {
            (double across, double down) = beam.Normal(ray / beam.Bins, ray % beam.Bins);
            factors[ray] = Vectors<T>.Of(
                Math.Sqrt((across * across) + (down * down)) / Math.Max(across * across, down * down));
        }

        return factors;
    }
}
