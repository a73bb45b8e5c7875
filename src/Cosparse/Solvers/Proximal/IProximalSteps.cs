namespace Cosparse.Solvers;

/// <summary>The two halves of an objective f + g, as <see cref="ProximalGradient"/> needs them.</summary>
internal interface IProximalSteps<T>
{
    /// <summary>result = point − ∇f(point)/L, where L bounds the curvature of f. The two never overlap.</summary>
    void Descend(ReadOnlySpan<T> point, Span<T> result);

    /// <summary>result = the proximal map of g/L at the point, which may be overwritten. They never overlap.</summary>
    /// <param name="point">What <see cref="Descend"/> gave.</param>
    /// <param name="result">The next estimate.</param>
    /// <param name="iteration">Counts from zero, for a weight that follows a schedule.</param>
    void Shrink(Span<T> point, Span<T> result, int iteration);
}
