using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>The arithmetic of cutting a length into blocks.</summary>
internal static class Blocks
{
    /// <summary>How many blocks of a size cover a length.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Count(int length, int size) => (int)(((uint)length + (uint)size - 1) / (uint)size);

    [MethodImpl(Kernel.Inline)]
    public static int RoundUp(int length, int size) => Count(length, size) * size;

    [MethodImpl(Kernel.Inline)]
    public static int RoundDown(int length, int size) => (int)((uint)length / (uint)size) * size;

    /// <summary>The least multiple of <paramref name="unit"/> of which so many blocks cover a length.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int EvenSize(int length, int blocks, int unit) => RoundUp(Count(length, blocks), unit);
}
