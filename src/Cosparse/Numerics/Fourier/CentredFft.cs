using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// The unitary transform of a complex array along some of its axes, with the origin and frequency zero at size / 2.
/// The other axes count the items of a batch. The input may be the output, and threads may share an instance.
/// </summary>
/// <remarks>Many small items go through panels, one in each lane. Others are transformed one by one.</remarks>
internal sealed class CentredFft<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A panel of items up to this size stays in the cache.
    private const int LargestInPanel = 1024, FewestInPanels = 8;

    private readonly int _length, _items;
    private readonly AxisPermutation _gather, _scatter;
    private readonly PanelFft<T>? _panels;
    private readonly Fft<T>? _fft;

    // Where the plain transform holds each entry of a centred signal, and of a centred spectrum.
    private readonly int[] _inSignal, _inSpectrum;

    /// <param name="shape">The array's shape.</param>
    /// <param name="axes">A list from <see cref="AxisList.Check"/>.</param>
    public CentredFft(Shape shape, int[] axes)
    {
        Shape item = AxisList.SizesOf(shape, axes).Squeezed();
        int[] others = AxisList.Others(shape, axes);
        (_length, _items) = (item.Count, shape.Count / item.Count);
        _inSignal = _inSpectrum = Grid.Permutation(item, (index, size) => (index + size - (size / 2)) % size);
        if (_length <= LargestInPanel && _items >= FewestInPanels)
        {
            int[] rows = (_panels = new(item.Sizes)).Rows;
            _inSpectrum = Array.ConvertAll(_inSignal, frequency => rows[frequency]);
        }
        else
        {
            _fft = new(item);
        }

        int[] order = _panels is null ? [.. others, .. axes] : [.. axes, .. others];
        _gather = new(shape, order);
        _scatter = new(_gather.Result, AxisPermutation.Inverse(order));
    }

    public void Forward(ReadOnlySpan<T> x, Span<T> spectrum) => Transform(x, spectrum, isForward: true);

    public void Inverse(ReadOnlySpan<T> spectrum, Span<T> x) => Transform(spectrum, x, isForward: false);

    private void Transform(ReadOnlySpan<T> input, Span<T> result, bool isForward)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(input.Length, 2 * _length * _items);
        using var moved = new Scratch<T>(_gather.IsIdentity ? 0 : input.Length);
        Span<T> work = _gather.IsIdentity ? result : moved.Span;
        _gather.Apply(input, work);
        Kernel.Run<T, Items>(
            new(this, work, isForward),
            _panels is null ? _items : Blocks.Count(_items, Kernel.Lanes<T>()),
            Elementwise.IsWorthThreads(work.Length));
        if (!_gather.IsIdentity)
        {
            _scatter.Apply<T>(work, result);
        }
    }

    private readonly ref struct Items(CentredFft<T> owner, Span<T> values, bool isForward) : IKernel<T>
    {
        private readonly Span<T> _values = values;
        private readonly int[] _from = isForward ? owner._inSignal : owner._inSpectrum;
        private readonly int[] _to = isForward ? owner._inSpectrum : owner._inSignal;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            if (owner._panels is { } fft)
            {
                RunPanel<TV>(fft, block * TV.Count);
            }
            else
            {
                RunItem(owner._fft!, ComplexPlanes<T>.Of(_values, block, owner._length));
            }
        }

        [MethodImpl(Kernel.Hot)]
        private void RunItem(Fft<T> fft, ComplexPlanes<T> item)
        {
            using var plain = new Scratch<T>(2 * owner._length);
            Span<T> real = plain.Span[..owner._length], imaginary = plain.Span[owner._length..];
            int[] places = _from;
            for (int i = 0; i < places.Length; i++)
            {
                (real[places[i]], imaginary[places[i]]) = (item.Real[i], item.Imaginary[i]);
            }

            if (isForward)
            {
                fft.Forward(plain.Span, plain.Span);
            }
            else
            {
                fft.Inverse(plain.Span, plain.Span);
            }

            for (int i = 0; i < places.Length; i++)
            {
                (item.Real[i], item.Imaginary[i]) = (real[places[i]], imaginary[places[i]]);
            }
        }

        [MethodImpl(Kernel.Hot)]
        private unsafe void RunPanel<TV>(PanelFft<T> fft, int first)
            where TV : unmanaged, ISimd<TV, T>
        {
            (int length, int items) = (owner._length, owner._items);
            using var memory = new Scratch<T>(4 * length * TV.Count);
            fixed (T* array = _values, start = memory.Span)
            {
                ComplexLanes<T, TV>* centred = (ComplexLanes<T, TV>*)start, plain = centred + length;
                var columns = new Columns<T, TV>(
                    array + first, length, Math.Min(TV.Count, items - first), items, _values.Length / 2);
                columns.Copy(start, 0, toPanels: true);
                for (int row = 0; row < length; row++)
                {
                    plain[_from[row]] = centred[row];
                }

                if (isForward)
                {
                    fft.Forward(plain);
                }
                else
                {
                    fft.Backward(plain);
                }

                var unitary = TV.Create(Vectors<T>.Of(1 / Math.Sqrt(length)));
                for (int row = 0; row < length; row++)
                {
                    centred[row] = plain[_to[row]];
                    centred[row].Scale(unitary);
                }

                columns.Copy(start, 0, toPanels: false);
            }
        }
    }
}
