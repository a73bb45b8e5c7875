using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>The transform of an odd number of points by its definition, folded in half by symmetry.</summary>
/// <param name="radix">The number of points.</param>
/// <param name="roots">The cosine and sine of each multiple of 2π / radix.</param>
/// <param name="folded">Room for as many rows as points.</param>
internal readonly unsafe struct OddRadix<T, TV>(nint radix, T* roots, ComplexLanes<T, TV>* folded) : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        nint half = radix / 2;
        legs.Read(0, out ComplexLanes<T, TV> first);
        ComplexLanes<T, TV> total = first;
        for (nint j = 1; j <= half; j++)
        {
            legs.Read(j, out ComplexLanes<T, TV> sum);
            legs.Read(radix - j, out ComplexLanes<T, TV> difference);
            ComplexLanes<T, TV>.Cross(ref sum, ref difference);
            total.Add(sum);
            folded[(2 * j) - 2] = sum;
            folded[(2 * j) - 1] = difference;
        }

        legs.Write(0, total);

        // Two frequencies at a time share their loads, and give enough separate sums to hide the latency.
        for (nint k = 1; k <= half; k += 2)
        {
            nint next = Math.Min(k + 1, half), power = 0, nextPower = 0;
            ComplexLanes<T, TV> even = first, odd = default, nextEven = first, nextOdd = default;
            for (ComplexLanes<T, TV>* pair = folded; pair < folded + (2 * half); pair += 2)
            {
                power = Wrap(power + k);
                nextPower = Wrap(nextPower + next);
                ComplexLanes<T, TV> sum = pair[0], difference = pair[1];
                even.AddScaled(TV.Create(roots[2 * power]), sum);
                odd.AddScaled(TV.Create(roots[(2 * power) + 1]), difference);
                nextEven.AddScaled(TV.Create(roots[2 * nextPower]), sum);
                nextOdd.AddScaled(TV.Create(roots[(2 * nextPower) + 1]), difference);
            }

            ComplexLanes<T, TV>.CrossTurned(ref even, ref odd);
            ComplexLanes<T, TV>.CrossTurned(ref nextEven, ref nextOdd);
            legs.Write(k, even);
            legs.Write(radix - k, odd);
            legs.Write(next, nextEven);
            legs.Write(radix - next, nextOdd);
        }
    }

    // Inside a loop the compiler would turn a conditional into a branch, which is often mispredicted here.
    [MethodImpl(Kernel.Inline)]
    private nint Wrap(nint power) => power - (radix & (nint)((long)(radix - 1 - power) >> 63));
}
