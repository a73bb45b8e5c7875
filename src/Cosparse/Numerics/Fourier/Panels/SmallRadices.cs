using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>The transform of two points.</summary>
internal readonly struct Radix2<T, TV> : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        legs.Read(0, out ComplexLanes<T, TV> x0);
        legs.Read(1, out ComplexLanes<T, TV> x1);
        ComplexLanes<T, TV>.Cross(ref x0, ref x1);
        legs.Write(0, x0);
        legs.Write(1, x1);
    }
}

/// <summary>The transform of three points.</summary>
internal readonly struct Radix3<T, TV>() : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    private readonly TV _cos = TV.Create(T.CreateTruncating(-0.5));
    private readonly TV _sin = TV.Create(T.CreateTruncating(Math.Sin(Math.Tau / 3)));

    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        legs.Read(0, out ComplexLanes<T, TV> x0);
        legs.Read(1, out ComplexLanes<T, TV> x1);
        legs.Read(2, out ComplexLanes<T, TV> x2);

        ComplexLanes<T, TV>.Cross(ref x1, ref x2);
        ComplexLanes<T, TV> even = x0;
        even.AddScaled(_cos, x1);
        x0.Add(x1);
        x2.Scale(_sin);
        ComplexLanes<T, TV>.CrossTurned(ref even, ref x2);

        legs.Write(0, x0);
        legs.Write(1, even);
        legs.Write(2, x2);
    }
}

/// <summary>The transform of four points.</summary>
internal readonly struct Radix4<T, TV> : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        legs.Read(0, out ComplexLanes<T, TV> x0);
        legs.Read(1, out ComplexLanes<T, TV> x1);
        legs.Read(2, out ComplexLanes<T, TV> x2);
        legs.Read(3, out ComplexLanes<T, TV> x3);

        ComplexLanes<T, TV>.Cross(ref x0, ref x2);
        ComplexLanes<T, TV>.Cross(ref x1, ref x3);
        ComplexLanes<T, TV>.Cross(ref x0, ref x1);
        ComplexLanes<T, TV>.CrossTurned(ref x2, ref x3);

        legs.Write(0, x0);
        legs.Write(1, x2);
        legs.Write(2, x1);
        legs.Write(3, x3);
    }
}

/// <summary>The transform of five points.</summary>
internal readonly struct Radix5<T, TV>() : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    private readonly TV _cos1 = TV.Create(T.CreateTruncating(Math.Cos(Math.Tau / 5)));
    private readonly TV _cos2 = TV.Create(T.CreateTruncating(Math.Cos(2 * Math.Tau / 5)));
    private readonly TV _sin1 = TV.Create(T.CreateTruncating(Math.Sin(Math.Tau / 5)));
    private readonly TV _sin2 = TV.Create(T.CreateTruncating(Math.Sin(2 * Math.Tau / 5)));
    private readonly TV _sin4 = TV.Create(T.CreateTruncating(-Math.Sin(Math.Tau / 5)));

    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        legs.Read(0, out ComplexLanes<T, TV> x0);
        legs.Read(1, out ComplexLanes<T, TV> x1);
        legs.Read(2, out ComplexLanes<T, TV> x2);
        legs.Read(3, out ComplexLanes<T, TV> x3);
        legs.Read(4, out ComplexLanes<T, TV> x4);

        ComplexLanes<T, TV>.Cross(ref x1, ref x4);
        ComplexLanes<T, TV>.Cross(ref x2, ref x3);
        ComplexLanes<T, TV> even1 = x0, even2 = x0, odd1 = x4, odd2 = x4;
        even1.AddScaled(_cos1, x1);
        even1.AddScaled(_cos2, x2);
        even2.AddScaled(_cos2, x1);
        even2.AddScaled(_cos1, x2);
        odd1.Scale(_sin1);
        odd1.AddScaled(_sin2, x3);
        odd2.Scale(_sin2);
        odd2.AddScaled(_sin4, x3);
        x0.Add(x1);
        x0.Add(x2);
        ComplexLanes<T, TV>.CrossTurned(ref even1, ref odd1);
        ComplexLanes<T, TV>.CrossTurned(ref even2, ref odd2);

        legs.Write(0, x0);
        legs.Write(1, even1);
        legs.Write(2, even2);
        legs.Write(3, odd2);
        legs.Write(4, odd1);
    }
}

/// <summary>The transform of eight points.</summary>
internal readonly struct Radix8<T, TV>() : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    private readonly TV _rootHalf = TV.Create(T.CreateTruncating(Math.Sqrt(0.5)));

    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        legs.Read(0, out ComplexLanes<T, TV> x0);
        legs.Read(1, out ComplexLanes<T, TV> x1);
        legs.Read(2, out ComplexLanes<T, TV> x2);
        legs.Read(3, out ComplexLanes<T, TV> x3);
        legs.Read(4, out ComplexLanes<T, TV> x4);
        legs.Read(5, out ComplexLanes<T, TV> x5);
        legs.Read(6, out ComplexLanes<T, TV> x6);
        legs.Read(7, out ComplexLanes<T, TV> x7);

        ComplexLanes<T, TV>.Cross(ref x0, ref x4);
        ComplexLanes<T, TV>.Cross(ref x1, ref x5);
        ComplexLanes<T, TV>.Cross(ref x2, ref x6);
        ComplexLanes<T, TV>.Cross(ref x3, ref x7);

        // The sums give the even frequencies.
        ComplexLanes<T, TV>.Cross(ref x0, ref x2);
        ComplexLanes<T, TV>.Cross(ref x1, ref x3);
        ComplexLanes<T, TV>.Cross(ref x0, ref x1);
        ComplexLanes<T, TV>.CrossTurned(ref x2, ref x3);

        // The differences give the odd ones, two of them after an eighth of a turn.
        ComplexLanes<T, TV>.CrossTurned(ref x4, ref x6);
        ComplexLanes<T, TV>.CrossTurned(ref x5, ref x7);
        TurnAnEighth(ref x5);
        TurnAnEighth(ref x7);
        ComplexLanes<T, TV>.Cross(ref x4, ref x5);
        ComplexLanes<T, TV>.CrossTurned(ref x6, ref x7);

        legs.Write(0, x0);
        legs.Write(1, x4);
        legs.Write(2, x2);
        legs.Write(3, x6);
        legs.Write(4, x1);
        legs.Write(5, x5);
        legs.Write(6, x3);
        legs.Write(7, x7);
    }

    [MethodImpl(Kernel.Inline)]
    private void TurnAnEighth(ref ComplexLanes<T, TV> x) =>
        (x.Real, x.Imaginary) = ((x.Real + x.Imaginary) * _rootHalf, (x.Imaginary - x.Real) * _rootHalf);
}
