using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>The check of a list that stands for a volume.</summary>
internal static class ArrayLists
{
    public static IReadOnlyList<NdArray> NotEmpty(IReadOnlyList<NdArray> arrays, string noun)
    {
        ArgumentNullException.ThrowIfNull(arrays);
        return arrays.Count > 0 ? arrays : throw new InvalidInputException($"A volume needs at least one {noun}.");
    }
}
