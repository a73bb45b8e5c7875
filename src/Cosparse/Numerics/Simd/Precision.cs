using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Converts vectors between single and double precision.</summary>
internal static class Precision
{
    [MethodImpl(Kernel.Hot)]
    public static void Narrow(ReadOnlySpan<double> source, Span<float> result)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= source.Length; i += Vector<float>.Count)
        {
            Vector.Narrow(new Vector<double>(source[i..]), new(source[(i + Vector<double>.Count)..]))
                .CopyTo(result[i..]);
        }

        for (; i < source.Length; i++)
        {
            result[i] = (float)source[i];
        }
    }

    [MethodImpl(Kernel.Hot)]
    public static void Widen(ReadOnlySpan<float> source, Span<double> result)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= source.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(source[i..]), out Vector<double> low, out Vector<double> high);
            low.CopyTo(result[i..]);
            high.CopyTo(result[(i + Vector<double>.Count)..]);
        }

        for (; i < source.Length; i++)
        {
            result[i] = source[i];
        }
    }
}
