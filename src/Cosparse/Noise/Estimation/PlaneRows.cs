using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>A plane that is read a few rows at a time, so that estimating its noise needs no copy of it.</summary>
/// <param name="Shape">Height × width.</param>
/// <param name="Missing">Whether each pixel is missing; null if none is.</param>
/// <param name="Read">Fills a span with consecutive rows, from the one that is named. Threads may share it.</param>
internal sealed record PlaneRows(Shape Shape, bool[]? Missing, Action<int, Span<float>> Read)
{
    /// <summary>A plane that is all there.</summary>
    public static PlaneRows Of(Shape shape, float[] plane) =>
        new(shape, Missing: null, (first, rows) => plane.AsSpan(first * shape[1], rows.Length).CopyTo(rows));

    /// <summary>The number of pixels that are not missing.</summary>
    public int Known => Shape.Count - Missing.AsSpan().Count(true);

    /// <summary>Whether each pixel from this row on is missing; empty if none of the plane's is.</summary>
    public ReadOnlySpan<bool> MissingFrom(int row) => Missing is null ? [] : Missing.AsSpan(row * Shape[1]);
}
