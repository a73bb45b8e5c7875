using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A complex number in every lane: one row of a panel, whose lanes belong to separate transforms.</summary>
[method: MethodImpl(Kernel.Inline)]
internal struct ComplexLanes<T, TV>(TV real, TV imaginary)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    public TV Real = real;
    public TV Imaginary = imaginary;

    /// <summary>(a, b) ← (a + b, a − b).</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Cross(ref ComplexLanes<T, TV> a, ref ComplexLanes<T, TV> b) =>
        (a.Real, a.Imaginary, b.Real, b.Imaginary) =
        (a.Real + b.Real, a.Imaginary + b.Imaginary, a.Real - b.Real, a.Imaginary - b.Imaginary);

    /// <summary>(a, b) ← (a − ib, a + ib).</summary>
    [MethodImpl(Kernel.Inline)]
    public static void CrossTurned(ref ComplexLanes<T, TV> a, ref ComplexLanes<T, TV> b) =>
        (a.Real, a.Imaginary, b.Real, b.Imaginary) =
        (a.Real + b.Imaginary, a.Imaginary - b.Real, a.Real - b.Imaginary, a.Imaginary + b.Real);

    [MethodImpl(Kernel.Inline)]
    public void Add(in ComplexLanes<T, TV> other)
    {
        Real += other.Real;
        Imaginary += other.Imaginary;
    }

    [MethodImpl(Kernel.Inline)]
    public void AddScaled(TV factor, in ComplexLanes<T, TV> other)
    {
        Real = TV.MultiplyAdd(factor, other.Real, Real);
        Imaginary = TV.MultiplyAdd(factor, other.Imaginary, Imaginary);
    }

    [MethodImpl(Kernel.Inline)]
    public void Scale(TV factor)
    {
        Real *= factor;
        Imaginary *= factor;
    }

    [MethodImpl(Kernel.Inline)]
    public void Multiply(TV real, TV imaginary) =>
        (Real, Imaginary) = (
            TV.MultiplyAddNegated(Imaginary, imaginary, Real * real),
            TV.MultiplyAdd(Real, imaginary, Imaginary * real));
}
