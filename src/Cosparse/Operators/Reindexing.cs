using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// y[i, j, …] = x[map₀[i], map₁[j], …], where an index of −1 gives zero. It crops, subsamples, pads and mirrors. Both
/// directions gather whole lines, so threads never collide.
/// </summary>
internal sealed class Reindexing<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Shorter lines take in the axis before them.
    private const int ShortLine = 64;

    private readonly int[][] _maps;
    private readonly Run[] _runs;
    private readonly int _sourceWidth, _targetWidth;

    // The line of x that each line of y reads; and for each line of x, a linked list of those that read it.
    private readonly int[] _sources, _firstReader, _nextReader;

    /// <param name="shape">The shape of x.</param>
    /// <param name="maps">The indices to take along each axis; null for all in order.</param>
    public Reindexing(Shape shape, int[]?[] maps)
        : base(new(shape), new(ShapeOf(shape, maps)))
    {
        _maps = new int[shape.Rank][];
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            _maps[axis] = maps[axis] ?? Reindexing.Steps(shape[axis], 1);
        }

        int cut = shape.Rank;
        for ((_sourceWidth, _targetWidth) = (1, 1); cut > 0 && _sourceWidth < ShortLine; cut--)
        {
            (_sourceWidth, _targetWidth) = (_sourceWidth * shape[cut - 1], _targetWidth * Range.Shape[cut - 1]);
        }

        _runs = RunsOf(Reindexing.Flatten(_maps.AsSpan(cut), shape.Sizes[cut..]));
        _sources = Reindexing.Flatten(_maps.AsSpan(0, cut), shape.Sizes[..cut]);
        (_firstReader, _nextReader) = Reindexing.Readers(_sources, shape.Count / _sourceWidth);
    }

    /// <summary>How often each entry is read.</summary>
    internal override DiagonalGram? Gram
    {
        get
        {
            double[] counts = new double[Domain.Count];
            foreach (int entry in Reindexing.Flatten(_maps, Domain.Shape.Sizes))
            {
                if (entry >= 0)
                {
                    counts[entry]++;
                }
            }

            return new(counts);
        }
    }

    internal override LinearOperator<T> Squared() => this;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Copy(isAdjoint: false, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => Copy(isAdjoint: true, y, result);

    private static Shape ShapeOf(Shape shape, int[]?[] maps)
    {
        int[] sizes = [.. shape.Sizes];
        for (int axis = 0; axis < sizes.Length; axis++)
        {
            sizes[axis] = maps[axis]?.Length ?? sizes[axis];
        }

        return new(sizes);
    }

    private static Run[] RunsOf(int[] map)
    {
        var runs = new List<Run>();
        for (int start = 0, end; start < map.Length; start = end)
        {
            int step = start + 1 < map.Length ? map[start + 1] - map[start] : 1;
            for (end = start + 1; end < map.Length && Math.Min(map[start], map[end]) >= 0; end++)
            {
                if (map[end] - map[end - 1] != step)
                {
                    break;
                }
            }

            if (map[start] >= 0)
            {
                runs.Add(new(map[start], step, start, end - start));
            }
        }

        return [.. runs];
    }

    private void Copy(bool isAdjoint, ReadOnlySpan<T> input, Span<T> result)
    {
        (int lines, int width) = isAdjoint ? (_firstReader.Length, _sourceWidth) : (_sources.Length, _targetWidth);
        int perBlock = Math.Max(1, Elementwise.BlockLength / width);
        Workers.Run(
            new Lines(this, isAdjoint, perBlock, input, result),
            Blocks.Count(lines, perBlock),
            Elementwise.IsWorthThreads(result.Length));
    }

    /// <summary>Entries of a line of y that follow one another, and read a line of x at equal steps.</summary>
    private sealed record Run(int From, int Step, int To, int Length);

    private readonly ref struct Lines(
        Reindexing<T> owner, bool isAdjoint, int perBlock, ReadOnlySpan<T> input, Span<T> result) : IJob
    {
        private readonly ReadOnlySpan<T> _input = input;
        private readonly Span<T> _result = result;

        public void Run(int block)
        {
            (int reads, int writes) =
                isAdjoint ? (owner._targetWidth, owner._sourceWidth) : (owner._sourceWidth, owner._targetWidth);
            for (int line = block * perBlock; line < Math.Min(_result.Length / writes, (block + 1) * perBlock); line++)
            {
                Span<T> target = _result.Slice(line * writes, writes);
                target.Clear();
                int read = isAdjoint ? owner._firstReader[line] : owner._sources[line];
                for (; read >= 0; read = isAdjoint ? owner._nextReader[read] : -1)
                {
                    Move(_input.Slice(read * reads, reads), target);
                }
            }
        }

        [MethodImpl(Kernel.Hot)]
        private void Move(ReadOnlySpan<T> source, Span<T> target)
        {
            foreach ((int from, int step, int to, int length) in owner._runs)
            {
                if (step == 1 && !isAdjoint)
                {
                    source.Slice(from, length).CopyTo(target[to..]);
                }
                else if (step == 1 && length >= ShortLine)
                {
                    Vectors<T>.AddScaled(1, source.Slice(to, length), target.Slice(from, length));
                }
                else if (isAdjoint)
                {
                    for (int i = 0; i < length; i++)
                    {
                        target[from + (i * step)] += source[to + i];
                    }
                }
                else
                {
                    for (int i = 0; i < length; i++)
                    {
                        target[to + i] = source[from + (i * step)];
                    }
                }
            }
        }
    }
}

/// <summary>The tables of <see cref="Reindexing{T}"/>, in a plain class so that they come precompiled.</summary>
internal static class Reindexing
{
    /// <summary>0, step, 2·step, …</summary>
    public static int[] Steps(int count, int step)
    {
        int[] map = new int[count];
        for (int i = 0; i < count; i++)
        {
            map[i] = i * step;
        }

        return map;
    }

    /// <summary>The map between row-major places that those of several axes make together.</summary>
    public static int[] Flatten(ReadOnlySpan<int[]> maps, ReadOnlySpan<int> sizes)
    {
        int[] places = [0];
        for (int axis = 0; axis < maps.Length; axis++)
        {
            int[] longer = new int[places.Length * maps[axis].Length];
            int next = 0;
            foreach (int outer in places)
            {
                foreach (int index in maps[axis])
                {
                    longer[next++] = outer < 0 || index < 0 ? -1 : (outer * sizes[axis]) + index;
                }
            }

            places = longer;
        }

        return places;
    }

    /// <summary>For each source the first place that names it, and for each place the next; or −1.</summary>
    public static (int[] First, int[] Next) Readers(int[] map, int sources)
    {
        int[] first = new int[sources], next = new int[map.Length];
        Array.Fill(first, -1);
        for (int place = map.Length - 1; place >= 0; place--)
        {
            if (map[place] >= 0)
            {
                (next[place], first[map[place]]) = (first[map[place]], place);
            }
        }

        return (first, next);
    }
}
