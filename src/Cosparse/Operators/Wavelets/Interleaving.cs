using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Moves samples between a line and its even and odd halves.</summary>
internal static unsafe class Interleaving<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Kernel.Hot)]
    public static void Separate<TV>(T* line, T* even, T* odd, nint pairs)
        where TV : unmanaged, ISimd<TV, T>
    {
        nint i = 0;
        for (; i + TV.Count <= pairs; i += TV.Count)
        {
            // Zipping rotates the bits of a lane's index by one place, so the rest of a full turn undoes it.
            TV a = TV.Load(in *line, 2 * i), b = TV.Load(in *line, (2 * i) + TV.Count);
            for (int turned = 1; turned < TV.Count; turned *= 2)
            {
                TV.Zip(ref a, ref b);
            }

            a.Store(ref *even, i);
            b.Store(ref *odd, i);
        }

        for (; i < pairs; i++)
        {
            (even[i], odd[i]) = (line[2 * i], line[(2 * i) + 1]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public static void Join<TV>(T* even, T* odd, T* line, nint pairs)
        where TV : unmanaged, ISimd<TV, T>
    {
        nint i = 0;
        for (; i + TV.Count <= pairs; i += TV.Count)
        {
            TV a = TV.Load(in *even, i), b = TV.Load(in *odd, i);
            TV.Zip(ref a, ref b);
            a.Store(ref *line, 2 * i);
            b.Store(ref *line, (2 * i) + TV.Count);
        }

        for (; i < pairs; i++)
        {
            (line[2 * i], line[(2 * i) + 1]) = (even[i], odd[i]);
        }
    }
}
