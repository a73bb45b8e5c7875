using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// A filter bank run on every line along one axis of an array. Each result is one sum in a fixed order, so the way
/// that threads share the lines does not change it.
/// </summary>
internal sealed unsafe class AxisFilter<T>(FilterBank<T> bank, AxisLines lines, Channels inputs, Channels outputs)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // So many samples of each channel stay in the first-level cache, with their results.
    private const int SegmentLength = 1024;

    private readonly FilterBank<T> _bank = bank;
    private readonly AxisLines _lines = lines;
    private readonly Channels _inputs = inputs;
    private readonly Channels _outputs = outputs;

    public AxisFilter<T> Transposed() => new(_bank.Transposed(), _lines, _outputs, _inputs);

    public AxisFilter<T> Squared() => new(_bank.Squared(), _lines, _inputs, _outputs);

    /// <summary>Filters channels that share an array into another array.</summary>
    public void Apply(ReadOnlySpan<T> source, Span<T> target) => Apply(source, source, target, target);

    /// <summary>
    /// Filters channels that have an array each. The arrays must hold the lines, which is not checked, and no target
    /// may overlap a source. That of a channel which the bank lacks is ignored.
    /// </summary>
    public void Apply(ReadOnlySpan<T> source, ReadOnlySpan<T> secondSource, Span<T> target, Span<T> secondTarget)
    {
        nint pitch = _lines.Pitch;
        fixed (T* from = source, secondFrom = secondSource, to = target, secondTo = secondTarget)
        {
            new Pieces(
                this,
                from + (_inputs.First * pitch),
                secondFrom + (_inputs.Second * pitch),
                to + (_outputs.First * pitch),
                secondTo + (_outputs.Second * pitch)).RunAll();
        }
    }

    /// <summary>The work in pieces: segments of lines on the last axis, and rows across lines on any other.</summary>
    private readonly struct Pieces : IKernel<T>
    {
        private readonly AxisFilter<T> _filter;
        private readonly T* _source, _secondSource, _target, _secondTarget;
        private readonly int _pieceLength, _perGroup, _count, _perBlock;

        public Pieces(AxisFilter<T> filter, T* source, T* secondSource, T* target, T* secondTarget)
        {
            _filter = filter;
            _source = source;
            _secondSource = secondSource;
            _target = target;
            _secondTarget = secondTarget;
            int period = filter._bank.Period;
            _pieceLength = IsLastAxis ? Math.Min(period, SegmentLength) : filter._lines.Width;
            _perGroup = IsLastAxis ? ((period - 1) / SegmentLength) + 1 : period;
            _count = _perGroup * filter._lines.Starts.Length;
            _perBlock = Math.Max(1, Elementwise.BlockLength / _pieceLength);
        }

        private bool IsLastAxis => _filter._lines.Pitch == 1;

        public void RunAll() => Kernel.Run<T, Pieces>(
            this, ((_count - 1) / _perBlock) + 1, Elementwise.IsWorthThreads(2L * _count * _pieceLength));

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            int first = block * _perBlock, end = Math.Min(_count, first + _perBlock);
            if (IsLastAxis)
            {
                FilterSegments<TV>(first, end);
            }
            else
            {
                FilterRows<TV>(first, end);
            }
        }

        /// <summary>Neighbouring lines fill the lanes, and each tap reads a row where it lies.</summary>
        [MethodImpl(Kernel.Hot)]
        private void FilterRows<TV>(int first, int end)
            where TV : unmanaged, ISimd<TV, T>
        {
            (FilterBank<T> bank, AxisLines lines) = (_filter._bank, _filter._lines);
            nint sourcePitch = lines.Pitch * _filter._inputs.Step, targetPitch = lines.Pitch * _filter._outputs.Step;
            T** sources = stackalloc T*[bank.Taps.Length];
            for (int piece = first; piece < end; piece++)
            {
                int start = lines.Starts[piece / _perGroup], row = piece % _perGroup;
                for (int tap = 0; tap < bank.Taps.Length; tap++)
                {
                    int read = row + bank.Taps[tap].Shift;
                    read += read < 0 ? bank.Period : read >= bank.Period ? -bank.Period : 0;
                    sources[tap] = (bank.Taps[tap].Input == 0 ? _source : _secondSource) + start + (read * sourcePitch);
                }

                nint written = start + (row * targetPitch);
                bank.Combine<TV>(sources, _target + written, _secondTarget + written, lines.Width);
            }
        }

        /// <summary>Neighbouring samples fill the lanes, and the taps read a copy that wraps around.</summary>
        [MethodImpl(Kernel.Hot)]
        private void FilterSegments<TV>(int first, int end)
            where TV : unmanaged, ISimd<TV, T>
        {
            FilterBank<T> bank = _filter._bank;
            int margin = Blocks.RoundUp(bank.Behind, TV.Count), room = Blocks.RoundUp(_pieceLength, TV.Count);
            int windowLength = margin + room + Blocks.RoundUp(bank.Ahead, TV.Count);
            using var memory = new Scratch<T>(2 * (windowLength + room));
            T** sources = stackalloc T*[bank.Taps.Length];
            fixed (T* even = memory.Span)
            {
                T* odd = even + room, window = odd + room + margin, secondWindow = window + windowLength;
                for (int tap = 0; tap < bank.Taps.Length; tap++)
                {
                    sources[tap] = (bank.Taps[tap].Input == 0 ? window : secondWindow) + bank.Taps[tap].Shift;
                }

                for (int piece = first; piece < end; piece++)
                {
                    int start = _filter._lines.Starts[piece / _perGroup], from = piece % _perGroup * SegmentLength;
                    int length = Math.Min(SegmentLength, bank.Period - from);
                    int reached = from + length + bank.Ahead;
                    Gather<TV>(start, from - bank.Behind, reached, window - from, secondWindow - from);
                    if (_filter._outputs.IsInterleaved)
                    {
                        bank.Combine<TV>(sources, even, odd, length);
                        Interleaving<T>.Join<TV>(even, odd, _target + start + (2 * from), length);
                    }
                    else
                    {
                        bank.Combine<TV>(sources, _target + start + from, _secondTarget + start + from, length);
                    }
                }
            }
        }

        /// <summary>Sets copy[i] to sample i of each input's periodic continuation, over a range of i.</summary>
        [MethodImpl(Kernel.Inline)]
        private void Gather<TV>(int start, int from, int to, T* copy, T* secondCopy)
            where TV : unmanaged, ISimd<TV, T>
        {
            int period = _filter._bank.Period;
            for (int i = from, read = from < 0 ? from + period : from; i < to; i += period - read, read = 0)
            {
                int length = Math.Min(period - read, to - i);
                if (_filter._inputs.IsInterleaved)
                {
                    Interleaving<T>.Separate<TV>(_source + start + (2 * read), copy + i, secondCopy + i, length);
                    continue;
                }

                new Span<T>(_source + start + read, length).CopyTo(new(copy + i, length));
                if (_filter._bank.HasTwoInputs)
                {
                    new Span<T>(_secondSource + start + read, length).CopyTo(new(secondCopy + i, length));
                }
            }
        }
    }
}
