using System.Buffers;

namespace Cosparse.Numerics;

/// <summary>
/// Aligned working memory with arbitrary contents, borrowed for one call: <c>using var work = new
/// Scratch&lt;T&gt;(n)</c>. Borrowing lets operators allocate nothing per call and still serve several threads at once.
/// </summary>
internal readonly ref struct Scratch<T>
    where T : unmanaged
{
    private readonly T[] _array;

    public Scratch(int length)
    {
        _array = ArrayPool<T>.Shared.Rent(length + CacheLine.Slack<T>());
        Span = _array.AsSpan(CacheLine.FirstBoundary(_array), length);
    }

    public Span<T> Span { get; }

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
