using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Operators on a signal that is several signals one after another. Both are made from stacks.</summary>
internal static class BlockOperators<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>[A₁ A₂ …] = [A₁ᴴ; A₂ᴴ; …]ᴴ.</summary>
    public static LinearOperator<T> Row(LinearOperator<T>[] parts)
    {
        Shape shape = DomainOf(parts);
        if (Array.Find(parts, part => !part.Range.Fits(parts[0].Range.Shape)) is { } odd)
        {
            throw new InvalidInputException(
                $"Operators side by side must give the same shape, but one gives {parts[0].Range.Shape} " +
                $"and another {odd.Range.Shape}.");
        }

        return new Adjoined<T>(Stacked<T>.Of(Array.ConvertAll(parts, part => part.Adjointed())), shape);
    }

    /// <summary>The stack of each operator after the map that cuts out its part of the signal.</summary>
    public static LinearOperator<T> Diagonal(LinearOperator<T>[] parts)
    {
        Shape shape = DomainOf(parts);
        var rows = new LinearOperator<T>[parts.Length];
        for (int i = 0, start = 0; i < parts.Length; i++)
        {
            int count = shape.Rank == 1 ? parts[i].Domain.Count : 1;
            int[]?[] maps = new int[shape.Rank][];
            maps[0] = [.. Enumerable.Range(start, count)];
            (rows[i], start) = (parts[i] * new Reindexing<T>(shape, maps), start + count);
        }

        return Stacked<T>.Of(rows);
    }

    // Signals of one shape are stacked along a new first axis; any others are flattened and joined.
    private static Shape DomainOf(LinearOperator<T>[] parts)
    {
        Array.ForEach(parts, part => ArgumentNullException.ThrowIfNull(part, nameof(parts)));
        return parts.Length == 0 ? throw new InvalidInputException("A block operator needs at least one part.")
            : Array.TrueForAll(parts, part => part.Domain.Shape == parts[0].Domain.Shape)
                ? new([parts.Length, .. parts[0].Domain.Shape.Sizes])
                : new(int.CreateSaturating(parts.Sum(part => (long)part.Domain.Count)));
    }
}
