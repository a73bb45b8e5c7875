using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>One term of a filter bank: output[i] += weight·input[i + shift]. Channels are numbered 0 and 1.</summary>
internal readonly record struct FilterTerm(int Input, int Output, long Shift, double Weight);

/// <summary>
/// Circular filters from one or two channels to one or two. Every step of a wavelet transform, and its adjoint, is
/// one of these: a step that halves the signal takes the even and the odd samples as its two inputs.
/// </summary>
internal sealed class FilterBank<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FilterTerm[] _terms;

    // Each tap's weight in the first output and in the second, so that one load serves both.
    private readonly T[] _weights;

    /// <param name="period">The number of samples in a channel. Filters that are longer wrap around.</param>
    /// <param name="terms">The terms, in any order.</param>
    public FilterBank(int period, FilterTerm[] terms)
    {
        (Period, _terms) = (period, terms);
        var taps = new Tap[terms.Length];
        _weights = new T[2 * terms.Length];
        int count = 0;
        foreach (FilterTerm term in terms)
        {
            int shift = (int)(term.Shift % period), tap = 0;
            while (tap < count && (taps[tap].Input != term.Input || taps[tap].Shift != shift))
            {
                tap++;
            }

            (taps[tap], count) = (new(term.Input, shift), Math.Max(count, tap + 1));
            _weights[(2 * tap) + term.Output] += T.CreateTruncating(term.Weight);
            (Behind, Ahead) = (Math.Max(Behind, -shift), Math.Max(Ahead, shift));
            HasTwoInputs |= term.Input == 1;
            HasTwoOutputs |= term.Output == 1;
        }

        Taps = taps[..count];
    }

    public int Period { get; }

    /// <summary>The distinct samples that an output reads.</summary>
    public Tap[] Taps { get; }

    /// <summary>How far back the taps reach; less than the period.</summary>
    public int Behind { get; }

    /// <summary>How far forward the taps reach; less than the period.</summary>
    public int Ahead { get; }

    public bool HasTwoInputs { get; }

    public bool HasTwoOutputs { get; }

    public FilterBank<T> Transposed()
    {
        var terms = new FilterTerm[_terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = new(_terms[i].Output, _terms[i].Input, -_terms[i].Shift, _terms[i].Weight);
        }

        return new(Period, terms);
    }

    /// <summary>The bank with the squares of these weights.</summary>
    public FilterBank<T> Squared() =>
        new(Period, Array.ConvertAll(_terms, term => term with { Weight = term.Weight * term.Weight }));

    /// <summary>Writes a run of each output, given where each tap's run starts. No output may overlap those.</summary>
    [MethodImpl(Kernel.Hot)]
    public unsafe void Combine<TV>(T** sources, T* first, T* second, nint length)
        where TV : unmanaged, ISimd<TV, T>
    {
        if (length < TV.Count)
        {
            Combine<OneLane<T>>(sources, first, second, length);
            return;
        }

        // Four registers at a time hide the latency of the sums. Any that would pass the end repeat the last one.
        nint last = length - TV.Count, taps = Taps.Length;
        bool both = HasTwoOutputs;
        fixed (T* weights = _weights)
        {
            for (nint start = 0; start < length; start += 4 * TV.Count)
            {
                nint i0 = Math.Min(start, last), i1 = Math.Min(start + TV.Count, last);
                nint i2 = Math.Min(start + (2 * TV.Count), last), i3 = Math.Min(start + (3 * TV.Count), last);
                TV a0 = default, a1 = default, a2 = default, a3 = default;
                TV b0 = default, b1 = default, b2 = default, b3 = default;
                for (nint tap = 0; tap < taps; tap++)
                {
                    ref T source = ref *sources[tap];
                    TV x0 = TV.Load(in source, i0), x1 = TV.Load(in source, i1);
                    TV x2 = TV.Load(in source, i2), x3 = TV.Load(in source, i3);
                    TV weight = TV.Create(weights[2 * tap]);
                    (a0, a1) = (TV.MultiplyAdd(weight, x0, a0), TV.MultiplyAdd(weight, x1, a1));
                    (a2, a3) = (TV.MultiplyAdd(weight, x2, a2), TV.MultiplyAdd(weight, x3, a3));
                    if (both)
                    {
                        weight = TV.Create(weights[(2 * tap) + 1]);
                        (b0, b1) = (TV.MultiplyAdd(weight, x0, b0), TV.MultiplyAdd(weight, x1, b1));
                        (b2, b3) = (TV.MultiplyAdd(weight, x2, b2), TV.MultiplyAdd(weight, x3, b3));
                    }
                }

                a0.Store(ref *first, i0);
                a1.Store(ref *first, i1);
                a2.Store(ref *first, i2);
                a3.Store(ref *first, i3);
                if (both)
                {
                    b0.Store(ref *second, i0);
                    b1.Store(ref *second, i1);
                    b2.Store(ref *second, i2);
                    b3.Store(ref *second, i3);
                }
            }
        }
    }

    /// <summary>The sample of an input that lies <paramref name="Shift"/> past the one being written.</summary>
    internal readonly record struct Tap(int Input, int Shift);
}
