using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A short transform, done in place on evenly spaced rows of a panel.</summary>
internal interface IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    void Run(Legs<T, TV> legs);
}

/// <summary>The rows that one butterfly reads and writes, and the twiddle factors for what it writes.</summary>
/// <param name="real">The first leg's real part.</param>
/// <param name="imaginary">Its imaginary part.</param>
/// <param name="stride">The bytes from one leg to the next.</param>
/// <param name="twiddles">A real and an imaginary part for each leg; null where all the factors are 1.</param>
internal readonly unsafe struct Legs<T, TV>(byte* real, byte* imaginary, nint stride, T* twiddles)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    [MethodImpl(Kernel.Inline)]
    public void Read(nint leg, out ComplexLanes<T, TV> value)
    {
        value.Real = *(TV*)(real + (leg * stride));
        value.Imaginary = *(TV*)(imaginary + (leg * stride));
    }

    [MethodImpl(Kernel.Inline)]
    public void Write(nint leg, ComplexLanes<T, TV> value)
    {
        if (twiddles != null)
        {
            value.Multiply(TV.Create(twiddles[2 * leg]), TV.Create(twiddles[(2 * leg) + 1]));
        }

        *(TV*)(real + (leg * stride)) = value.Real;
        *(TV*)(imaginary + (leg * stride)) = value.Imaginary;
    }
}
