using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>The transform of a large prime number of points, as a convolution with a <see cref="Chirp{T}"/>.</summary>
/// <param name="radix">The number of points.</param>
/// <param name="chirp">The chirp of that length.</param>
/// <param name="padded">The transform of the chirp's padded length.</param>
/// <param name="panel">Room for that many rows.</param>
internal readonly unsafe struct ChirpRadix<T, TV>(
    int radix, Chirp<T> chirp, PanelFft<T> padded, ComplexLanes<T, TV>* panel) : IButterfly<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    [MethodImpl(Kernel.Inline)]
    public void Run(Legs<T, TV> legs)
    {
        ReadOnlySpan<T> factors = chirp.Factors, spectrum = chirp.Spectrum;
        ReadOnlySpan<int> rows = padded.Rows;
        for (int j = 0; j < radix; j++)
        {
            legs.Read(j, out ComplexLanes<T, TV> value);
            value.Multiply(TV.Create(factors[j]), TV.Create(factors[rows.Length + j]));
            panel[j] = value;
        }

        new Span<ComplexLanes<T, TV>>(panel + radix, rows.Length - radix).Clear();
        padded.Forward(panel);
        for (int k = 0; k < rows.Length; k++)
        {
            panel[rows[k]].Multiply(TV.Create(spectrum[k]), TV.Create(spectrum[rows.Length + k]));
        }

        padded.Backward(panel);
        for (int k = 0; k < radix; k++)
        {
            ComplexLanes<T, TV> value = panel[k];
            value.Multiply(TV.Create(factors[k]), TV.Create(factors[rows.Length + k]));
            legs.Write(k, value);
        }
    }
}
