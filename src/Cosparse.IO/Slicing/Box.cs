using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A rectangular part of an array: where it starts along each axis, and its sizes.</summary>
internal sealed record Box(int[] Start, Shape Shape)
{
    /// <summary>The most entries in a run, so that its bytes fit in a span.</summary>
    private const int MaxRun = 1 << 24;

    public static Box Whole(Shape shape) => new(new int[shape.Rank], shape);

    /// <summary>This box, narrowed along one axis to a range of the whole array's indices.</summary>
    public Box With(int axis, int start, int count = 1)
    {
        int[] starts = [.. Start], sizes = [.. Shape.Sizes];
        (starts[axis], sizes[axis]) = (start, count);
        return new(starts, new Shape(sizes));
    }

    /// <summary>The same box in the array with its axes in reverse order.</summary>
    public Box Reversed() => new([.. Start.Reverse()], Axes.Reversed(Shape));

    /// <summary>The stretches of consecutive entries that the box covers in a row-major array, in order.</summary>
    public IEnumerable<(long Start, int Count)> RunsIn(Shape whole)
    {
        int count = Shape.Count, run = 1;
        for (int axis = Shape.Rank - 1; axis >= 0 && count > 0; axis--)
        {
            run *= Shape[axis];
            if (Shape[axis] != whole[axis])
            {
                break;
            }
        }

        for (int done = 0, length; done < count; done += length)
        {
            length = Math.Min(MaxRun, run - (done % run));
            long start = 0, stride = 1;
            for (int axis = Shape.Rank - 1, rest = done; axis >= 0; stride *= whole[axis--])
            {
                (rest, int index) = Math.DivRem(rest, Shape[axis]);
                start += (Start[axis] + index) * stride;
            }

            yield return (start, length);
        }
    }

    /// <summary>This part of a dense array; the array itself if the box is all of it.</summary>
    public NdArray CutFrom(NdArray whole)
    {
        if (Shape == whole.Shape)
        {
            return whole;
        }

        NdArray part = StoredType.Of(whole.ElementType).Allocate(Shape, whole.IsComplex);
        Copy(part, whole, intoWhole: false);
        return part;
    }

    /// <summary>Fills this part of a dense array from one of the same type, with as many entries as the box.</summary>
    public void PasteInto(NdArray whole, NdArray part) => Copy(part, whole, intoWhole: true);

    private void Copy(NdArray part, NdArray whole, bool intoWhole)
    {
        StoredType type = StoredType.Of(whole.ElementType);
        for (int plane = 0, done = 0, total = whole.Shape.Count; plane < whole.Planes; plane++)
        {
            foreach ((long start, int count) in RunsIn(whole.Shape))
            {
                Span<byte> inWhole = type.Bytes(whole, (plane * total) + (int)start, count);
                Span<byte> inPart = type.Bytes(part, done, count);
                (intoWhole ? inPart : inWhole).CopyTo(intoWhole ? inWhole : inPart);
                done += count;
            }
        }
    }
}
