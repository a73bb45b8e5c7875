using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// The tables of Bluestein's algorithm. With the chirp c(j) = exp(−πi j²/n), the transform of x is c · (c̄ ∗ cx),
/// and that convolution can be padded to a size with small factors.
/// </summary>
internal sealed class Chirp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="shape">The shape to transform.</param>
    /// <param name="scale">A factor for <see cref="Spectrum"/>.</param>
    public Chirp(Shape shape, double scale)
    {
        Padded = Pad(shape);
        Factors = new Aligned<T>(2 * Padded.Count);
        Spectrum = new Aligned<T>(2 * Padded.Count);
        Tabulate(shape, scale);
        new Fft<T>(Padded).Forward(Spectrum, Spectrum);
    }

    /// <summary>The shape of the circular convolution.</summary>
    public Shape Padded { get; }

    /// <summary>The chirp in the first corner of the padded array, and zero elsewhere.</summary>
    public Aligned<T> Factors { get; }

    /// <summary>The unitary transform of the convolution's kernel, scaled.</summary>
    public Aligned<T> Spectrum { get; }

    /// <summary>The shape that a transform is padded to.</summary>
    public static Shape Pad(Shape shape) => new(Array.ConvertAll(shape.Sizes.ToArray(), PaddedSize));

    private static int PaddedSize(int size)
    {
        // The kernel is even, so its two ends may share an entry.
        long least = Math.Max(1, (2L * size) - 2), best = long.MaxValue;
        foreach (long odd in (ReadOnlySpan<long>)[1, 3, 5, 9])
        {
            best = Math.Min(best, odd * (long)BitOperations.RoundUpToPowerOf2((ulong)((least + odd - 1) / odd)));
        }

        return (int)Math.Min(best, int.MaxValue);
    }

    private void Tabulate(Shape shape, double scale)
    {
        Span<T> factors = Factors, kernel = Spectrum;
        int count = Padded.Count;
        long order = 2L * shape.Count;
        for (int index = 0; index < count; index++)
        {
            long power = 0;
            bool inCorner = true, inKernel = true;
            for (int axis = shape.Rank - 1, rest = index; axis >= 0; rest /= Padded[axis--])
            {
                int size = shape[axis], j = rest % Padded[axis];
                long lag = Math.Min(j, Padded[axis] - j);
                inCorner &= j < size;
                inKernel &= lag < size;
                power += lag * lag % (2L * size) * (order / (2L * size));
            }

            (double real, double imaginary) = inKernel ? Frequencies.Root(power, order) : default;
            kernel[index] = T.CreateTruncating(scale * real);
            kernel[count + index] = T.CreateTruncating(-scale * imaginary);
            if (inCorner)
            {
                factors[index] = T.CreateTruncating(real);
                factors[count + index] = T.CreateTruncating(imaginary);
            }
        }
    }
}
