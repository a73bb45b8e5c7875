using System.Runtime.InteropServices;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Changes the axes of arrays of any element type.</summary>
internal static class Axes
{
    public static Shape Reversed(Shape shape) => new([.. shape.Sizes.ToArray().Reverse()]);

    /// <summary>The array itself, unless it is sparse.</summary>
    public static NdArray Dense(NdArray array) => StoredType.Of(array.ElementType).Convert(array);

    /// <summary>The same values, shared if they are dense, under another shape.</summary>
    public static NdArray Reshape(NdArray array, Shape shape) =>
        StoredType.Of(array.ElementType).Reshape(Dense(array), shape);

    /// <summary>A copy of a dense array with its axes in another order, and some of them back to front.</summary>
    /// <param name="array">The array.</param>
    /// <param name="order">For each axis of the result, the array's axis that it is.</param>
    /// <param name="flipped">The axes of the result that run backwards.</param>
    public static NdArray Permute(NdArray array, int[] order, params int[] flipped)
    {
        var shape = new Shape([.. order.Select(axis => array.Shape[axis])]);
        StoredType type = StoredType.Of(array.ElementType);
        NdArray result = type.Allocate(shape, array.IsComplex);
        int count = shape.Count, first = 0;
        int[] strides = [.. order.Select(axis => count == 0 ? 0 : new Shape(array.Shape.Sizes[(axis + 1)..]).Count)];
        foreach (int axis in flipped)
        {
            first += (shape[axis] - 1) * strides[axis];
            strides[axis] = -strides[axis];
        }

        FileLimits.RequireSpan((long)count * type.Size);
        for (int plane = 0; plane < array.Planes && count > 0; plane++)
        {
            Gathering gather = type.Size switch
            {
                1 => Gather<byte>,
                2 => Gather<short>,
                4 => Gather<int>,
                _ => Gather<long>,
            };
            gather(
                type.Bytes(array, plane * count, count),
                first,
                strides,
                shape,
                type.Bytes(result, plane * count, count));
        }

        return result;
    }

    private static void Gather<T>(ReadOnlySpan<byte> from, int first, int[] strides, Shape shape, Span<byte> to)
        where T : unmanaged
    {
        ReadOnlySpan<T> source = MemoryMarshal.Cast<byte, T>(from);
        Span<T> target = MemoryMarshal.Cast<byte, T>(to);
        int length = shape.Sizes[^1], step = strides[^1];
        for (int line = 0; line < target.Length / length; line++)
        {
            int start = first;
            for (int axis = shape.Rank - 2, rest = line; axis >= 0; axis--)
            {
                (rest, int index) = Math.DivRem(rest, shape[axis]);
                start += index * strides[axis];
            }

            for (int i = 0; i < length; i++)
            {
                target[(line * length) + i] = source[start + (i * step)];
            }
        }
    }

    private delegate void Gathering(ReadOnlySpan<byte> from, int first, int[] strides, Shape shape, Span<byte> to);
}
