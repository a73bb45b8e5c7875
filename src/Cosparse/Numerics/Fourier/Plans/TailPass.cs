using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Transforms the rows of a <see cref="Cut"/>, in the panels that the head's pass fills.</summary>
internal sealed unsafe class TailPass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Cut _cut;

    // For a cut through an axis: exp(−2πi k₁j₂/n), as a row for each panel and j₂.
    private readonly Aligned<T> _twiddles;

    /// <param name="cut">The cut.</param>
    /// <param name="heads">The frequency of the head in each lane.</param>
    public TailPass(Cut cut, int[] heads)
    {
        int lanes = Kernel.Lanes<T>();
        _cut = cut;
        Fft = new PanelFft<T>(cut.Tail);
        Panels = (heads.Length + lanes - 1) / lanes;
        if (cut.IsThroughAxis)
        {
            _twiddles = Tabulate(heads, lanes);
        }
    }

    public PanelFft<T> Fft { get; }

    public int Panels { get; }

    /// <summary>Joins the two parts of an axis that is cut: before this transform, or after its adjoint.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Twiddle<TV>(int index, ComplexLanes<T, TV>* panel, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        if (_twiddles.Length > 0)
        {
            Multiply(index, panel, isForward);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Multiply<TV>(int index, ComplexLanes<T, TV>* panel, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        int count = _cut.TailFactor, inner = _cut.Inner;
        fixed (T* table = _twiddles.Span)
        {
            ComplexLanes<T, TV>* twiddles = (ComplexLanes<T, TV>*)table + (index * count);
            for (int j = 0; j < count; j++)
            {
                TV real = twiddles[j].Real, imaginary = isForward ? twiddles[j].Imaginary : -twiddles[j].Imaginary;
                for (int i = 0; i < inner; i++, panel++)
                {
                    panel->Multiply(real, imaginary);
                }
            }
        }
    }

    private Aligned<T> Tabulate(int[] heads, int lanes)
    {
        int count = _cut.TailFactor;
        var twiddles = new Aligned<T>(checked(Panels * count * 2 * lanes));
        Span<T> table = twiddles;
        for (int lane = 0; lane < heads.Length; lane++)
        {
            int k = heads[lane] % _cut.HeadFactor, place = (lane / lanes * count * 2 * lanes) + (lane % lanes);
            for (int j = 0; j < count; j++, place += 2 * lanes)
            {
                (double real, double imaginary) = Frequencies.Root(k * j, _cut.HeadFactor * count);
                (table[place], table[place + lanes]) = (T.CreateTruncating(real), T.CreateTruncating(imaginary));
            }
        }

        return twiddles;
    }
}
