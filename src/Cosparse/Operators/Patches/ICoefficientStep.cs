using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>What happens to patches' coefficients between analysis and synthesis, while they are cached.</summary>
internal interface ICoefficientStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Reads or changes a tile, and returns its term of a sum. Zeros past its patches must stay.</summary>
    double Visit<TV>(in CoefficientTile<T> tile)
        where TV : unmanaged, ISimd<TV, T>;
}

/// <summary>The coefficients of a few neighbouring patches, in a run of whole registers for each atom.</summary>
/// <param name="values">The runs, one after another.</param>
/// <param name="width">The length of a run.</param>
/// <param name="count">How many entries of a run belong to patches. The others are zero.</param>
/// <param name="first">The index of the first patch among all.</param>
/// <param name="patches">The number of all patches.</param>
internal readonly ref struct CoefficientTile<T>(Span<T> values, int width, int count, int first, int patches)
{
    public Span<T> Values { get; } = values;

    public int Count => count;

    public int AtomCount => Values.Length / width;

    public Span<T> Of(int atom) => Values.Slice(atom * width, count);

    /// <summary>Where an atom's run lies among the coefficients of the whole picture.</summary>
    public int StartOf(int atom) => (atom * patches) + first;
}
