namespace Cosparse.Numerics;

/// <summary>Arithmetic on the frequencies of a discrete Fourier transform.</summary>
internal static class Frequencies
{
    /// <summary>The row-major index of −k, from that of k.</summary>
    public static int Negate(int frequency, ReadOnlySpan<int> sizes)
    {
        int negated = 0;
        for (int axis = sizes.Length - 1, stride = 1; axis >= 0; stride *= sizes[axis--])
        {
            int k = frequency / stride % sizes[axis];
            negated += k == 0 ? 0 : (sizes[axis] - k) * stride;
        }

        return negated;
    }

    /// <summary>exp(−2πi · power / order).</summary>
    public static (double Real, double Imaginary) Root(long power, long order)
    {
        // The smallest equivalent angle has the smallest rounding error.
        power %= order;
        (double sin, double cos) = double.SinCosPi(2.0 * (2 * power > order ? power - order : power) / order);
        return (cos, -sin);
    }
}
