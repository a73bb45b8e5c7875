using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A short transform, done in place on evenly spaced rows of a panel.</summary>
internal interface IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    void Run(in Legs<T, TV> legs);
}

/// <summary>The rows that one butterfly reads and writes, and the twiddle factors for what it writes.</summary>
internal unsafe struct Legs<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    public byte* Real;
    public byte* Imaginary;

    /// <summary>The bytes from one leg to the next.</summary>
    public nint Stride;

    /// <summary>A real and an imaginary part for each leg; null where all the factors are 1.</summary>
    public T* Twiddles;

    [MethodImpl(Kernel.Inline)]
    public readonly void Read(nint leg, out ComplexLanes<T, TV> value)
    {
        value.Real = *(TV*)(Real + (leg * Stride));
        value.Imaginary = *(TV*)(Imaginary + (leg * Stride));
    }

    [MethodImpl(Kernel.Inline)]
    public readonly void Write(nint leg, ComplexLanes<T, TV> value)
    {
        if (Twiddles != null)
        {
            value.Multiply(TV.Create(Twiddles[2 * leg]), TV.Create(Twiddles[(2 * leg) + 1]));
        }

        *(TV*)(Real + (leg * Stride)) = value.Real;
        *(TV*)(Imaginary + (leg * Stride)) = value.Imaginary;
    }
}
