using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// One step of the Cooley–Tukey algorithm, in place: butterflies that part each block of rows into
/// <see cref="Radix"/> smaller blocks, or that join them again on the way back.
/// </summary>
/// <remarks>
/// Twiddle factors lie between two stages, and whichever stage runs first applies them as it writes. Exchanging real
/// and imaginary parts conjugates a transform. So one compiled loop serves both directions.
/// </remarks>
internal sealed unsafe class Stage<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Up to here a butterfly of quadratic cost is faster than a convolution.
    private const int LargestDirectRadix = 100;

    private readonly int _inner;
    private readonly T[] _forwardTwiddles;
    private readonly T[] _backwardTwiddles;
    private readonly T[] _roots = [];
    private readonly Chirp<T>? _chirp;
    private readonly PanelFft<T>? _padded;

    /// <param name="radix">The points in a butterfly: 4, 8 or a prime.</param>
    /// <param name="spacing">The rows from one of them to the next.</param>
    /// <param name="inner">The rows from one index to the next along the axis being transformed.</param>
    /// <param name="previous">The stage before this one on the way forward.</param>
    public Stage(int radix, int spacing, int inner, Stage<T>? previous)
    {
        (Radix, Spacing, _inner) = (radix, spacing, inner);
        _forwardTwiddles = TwiddlesAfter(this);
        _backwardTwiddles = previous is null ? [] : TwiddlesAfter(previous);
        if (radix > LargestDirectRadix)
        {
            _padded = new PanelFft<T>(Chirp<T>.Pad(new Shape(radix)).Sizes);
            _chirp = new Chirp<T>(new Shape(radix), 1 / Math.Sqrt(_padded.Length));
        }
        else if (radix > 5 && radix != 8)
        {
            _roots = new T[2 * radix];
            for (int power = 0; power < radix; power++)
            {
                (double cos, double minusSin) = Frequencies.Root(power, radix);
                (_roots[2 * power], _roots[(2 * power) + 1]) = (T.CreateTruncating(cos), T.CreateTruncating(-minusSin));
            }
        }
    }

    public int Radix { get; }

    public int Spacing { get; }

    /// <summary>Transforms the whole blocks in <paramref name="count"/> rows from <paramref name="first"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Run<TV>(ComplexLanes<T, TV>* panel, int first, int count, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        switch (Radix)
        {
            case 2:
                Sweep(default(Radix2<T, TV>), panel, first, count, isForward);
                break;
            case 3:
                Sweep(new Radix3<T, TV>(), panel, first, count, isForward);
                break;
            case 4:
                Sweep(default(Radix4<T, TV>), panel, first, count, isForward);
                break;
            case 5:
                Sweep(new Radix5<T, TV>(), panel, first, count, isForward);
                break;
            case 8:
                Sweep(new Radix8<T, TV>(), panel, first, count, isForward);
                break;
            default:
                RunPrime(panel, first, count, isForward);
                break;
        }
    }

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private void RunPrime<TV>(ComplexLanes<T, TV>* panel, int first, int count, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        using var room = new Scratch<T>(checked((_padded?.Length ?? Radix) * 2 * TV.Count));
        fixed (T* rows = room.Span, roots = _roots)
        {
            var work = (ComplexLanes<T, TV>*)rows;
            if (_chirp is null || _padded is null)
            {
                Sweep(new OddRadix<T, TV>(Radix, roots, work), panel, first, count, isForward);
            }
            else
            {
                Sweep(new ChirpRadix<T, TV>(Radix, _chirp, _padded, work), panel, first, count, isForward);
            }
        }
    }

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private void Sweep<TV, TButterfly>(
        TButterfly butterfly, ComplexLanes<T, TV>* panel, int first, int count, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
        where TButterfly : struct, IButterfly<T, TV>
    {
        TButterfly local = butterfly;
        T[] twiddles = isForward ? _forwardTwiddles : _backwardTwiddles;
        fixed (T* table = twiddles)
        {
            nint row = sizeof(ComplexLanes<T, TV>), stride = Spacing * row, skip = (Radix - 1) * stride;
            nint step = table == null ? 0 : 2 * Radix, toImaginary = isForward ? sizeof(TV) : -sizeof(TV);
            byte* real = (byte*)(panel + first) + (isForward ? 0 : sizeof(TV));
            T* factors = table == null ? null : table + (2 * first % twiddles.Length), last = table + twiddles.Length;
            for (byte* end = real + (count * row); real < end; real += skip)
            {
                for (byte* stop = real + stride; real < stop; real += row, factors += step)
                {
                    local.Run(new(real, real + toImaginary, stride, factors));
                }

                if (factors == last)
                {
                    factors = table;
                }
            }
        }
    }

    /// <summary>The factors for one block of a stage, in the order that this stage writes its rows.</summary>
    private T[] TwiddlesAfter(Stage<T> owner)
    {
        if (owner.Spacing == owner._inner)
        {
            return [];
        }

        int length = owner.Radix * owner.Spacing;
        var twiddles = new T[2 * length];
        for (int i = 0; i < length; i++)
        {
            int butterfly = i / Radix, leg = i % Radix;
            int row = (((butterfly / Spacing * Radix) + leg) * Spacing) + (butterfly % Spacing);
            int frequency = row / owner.Spacing, index = row % owner.Spacing / owner._inner;
            (double real, double imaginary) = Frequencies.Root((long)frequency * index, length / owner._inner);
            (twiddles[2 * i], twiddles[(2 * i) + 1]) = (T.CreateTruncating(real), T.CreateTruncating(imaginary));
        }

        return twiddles;
    }
}
