using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>What one product with a fixed random signal shows of an operator as the user gave it.</summary>
internal sealed class OperatorProbe<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _source;

    // Kept only for a user's code, which may read arrays that its owner changes between solves.
    private readonly T[]? _image;

    /// <exception cref="InvalidInputException">The operator gives NaN or infinity.</exception>
    public OperatorProbe(LinearOperator<T> source, string role)
    {
        using var image = new Scratch<T>(source.Range.Length);
        Probe(source, image.Span);
        if (!Vectors<T>.AreFinite(image.Span))
        {
            throw new InvalidInputException(
                $"The {role} operator gave NaN or infinity. Check its values, or work in double precision.");
        }

        (int moderate, int widest) = typeof(T) == typeof(float) ? (16, 120) : (100, 1000);
        int exponent = Vectors<T>.MaxAbs(image.Span) is > 0 and double largest ? Math.ILogB(largest) : 0;
        Unit = Math.Abs(exponent) > moderate ? Math.ScaleB(1, Math.Clamp(exponent, -widest, widest)) : 1;
        (_source, _image) = (source, source.IsBuiltIn ? null : image.Span.ToArray());
    }

    /// <summary>
    /// A power of two near the size of the operator's entries, if their squares could leave the range of numbers in
    /// a solve; otherwise 1.
    /// </summary>
    public double Unit { get; }

    /// <summary>Whether this is the operator that was probed, and it still gives the same product.</summary>
    public bool Matches(LinearOperator<T> source)
    {
        if (source != _source || _image is null)
        {
            return source == _source;
        }

        using var image = new Scratch<T>(_image.Length);
        Probe(source, image.Span);
        return image.Span.SequenceEqual(_image);
    }

    private static void Probe(LinearOperator<T> source, Span<T> image) =>
        source.Apply(new SeededRandom(0).Uniform<T>(source.Domain.Length), image);
}
