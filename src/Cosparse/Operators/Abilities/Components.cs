using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The connected components of a graph whose edges arrive one by one (union-find).</summary>
internal sealed class Components(int vertices)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, vertices)];

    public int Count { get; private set; } = vertices;

    [MethodImpl(Kernel.Inline)]
    public void Join(int first, int second)
    {
        (first, second) = (RootOf(first), RootOf(second));
        if (first != second)
        {
            _parents[Math.Max(first, second)] = Math.Min(first, second);
            Count--;
        }
    }

    /// <summary>The lowest vertex of this one's component.</summary>
    [MethodImpl(Kernel.Inline)]
    public int RootOf(int vertex)
    {
        int[] parents = _parents;
        while (parents[vertex] != vertex)
        {
            vertex = parents[vertex] = parents[parents[vertex]];
        }

        return vertex;
    }
}
