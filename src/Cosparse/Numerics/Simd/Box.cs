using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>An interval for each entry of a vector, or one for them all.</summary>
internal sealed class Box<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double _least, _greatest;

    /// <summary>The same interval for every entry.</summary>
    public Box(double lower, double upper) => (_least, _greatest, Lower, Upper) = (lower, upper, [], []);

    /// <summary>Takes over the ends, which have been checked.</summary>
    public Box(T[] lower, T[] upper) => (Lower, Upper) = (lower, upper);

    /// <summary>Each entry's least value; empty if all share one.</summary>
    public T[] Lower { get; }

    public T[] Upper { get; }

    public int Length => Lower.Length;

    /// <exception cref="InvalidInputException">The sizes differ, or an interval holds no number.</exception>
    public static Box<T> Of(NdArray lower, NdArray upper, string role)
    {
        if (lower.IsComplex || upper.IsComplex || lower.Shape.Count != upper.Shape.Count)
        {
            throw new InvalidInputException(
                $"The ends of the {role} must be real and as many, not {lower} and {upper}.");
        }

        var box = new Box<T>(EndsOf(lower), EndsOf(upper));
        for (int i = 0; i < box.Length; i++)
        {
            (T least, T greatest) = (box.Lower[i], box.Upper[i]);
            if (!(least <= greatest) || T.IsPositiveInfinity(least) || T.IsNegativeInfinity(greatest))
            {
                throw new InvalidInputException(
                    FormattableString.Invariant($"No number lies in the {role} of entry {i}, {least}:{greatest}."));
            }
        }

        return box;
    }

    /// <summary>This box with its ends written out for so many entries.</summary>
    public Box<T> Spelled(int length)
    {
        if (Length > 0)
        {
            return this;
        }

        var spelled = new Box<T>(new T[length], new T[length]);
        Array.Fill(spelled.Lower, Vectors<T>.Of(_least));
        Array.Fill(spelled.Upper, Vectors<T>.Of(_greatest));
        return spelled;
    }

    /// <summary>Moves every entry into its interval.</summary>
    public void Clamp(Span<T> x)
    {
        if (Length == 0)
        {
            Vectors<T>.Clamp(x, _least, _greatest);
        }
        else
        {
            Elementwise.For<T, Clamping>(x.Length, new(x, Lower, Upper));
        }
    }

    private static T[] EndsOf(NdArray array) => [.. (array as NdArray<T> ?? array.ConvertTo<T>()).Values];

    private readonly ref struct Clamping(Span<T> x, ReadOnlySpan<T> lower, ReadOnlySpan<T> upper) : IStep<T>
    {
        private readonly ref T _x = ref Vectors<T>.First(x, lower.Length);
        private readonly ref T _lower = ref Vectors<T>.First(lower, upper.Length);
        private readonly ref T _upper = ref Vectors<T>.First(upper, x.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV.Min(TV.Max(TV.Load(in _x, i), TV.Load(in _lower, i)), TV.Load(in _upper, i)).Store(ref _x, i);
            return default;
        }
    }
}
