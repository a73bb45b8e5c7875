using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Writes one uncompressed, little-endian variable of a MAT file.</summary>
internal static class MatWriter
{
    private const int Alignment = 8;
    private const int TagLength = 8;

    public static void Write(Stream stream, string name, NdArray array)
    {
        // MATLAB has no 16-bit floats, and keeps logical values as flagged bytes.
        Type type = array.ElementType == typeof(Half) ? typeof(float)
            : array.ElementType == typeof(bool) ? typeof(byte)
            : array.ElementType;
        int flags = (array.IsComplex ? MatNumber.ComplexFlag : 0)
            | (array is NdArray<bool> ? MatNumber.LogicalFlag : 0);
        NdArray[] data = array is SparseArray sparse ? CompressColumns(sparse) : [NumberOf(type).Stored.Convert(array)];
        uint[] description = array is SparseArray
            ? [(uint)(flags | MatNumber.SparseClass), (uint)Math.Max(1, data[0].Shape.Count)]
            : [(uint)(flags | NumberOf(type).Class), 0];
        int[] sizes = [.. array.Shape.Sizes, .. Enumerable.Repeat(1, Math.Max(0, 2 - array.Shape.Rank))];
        NdArray[] elements =
            [Vector(description), Vector(sizes), Vector(Encoding.ASCII.GetBytes(name)).ConvertTo<sbyte>(), .. data];

        long length = elements.Sum(element => element.Planes * (TagLength + Padded(LayoutOf(element).ByteCount)));
        if (length > int.MaxValue)
        {
            throw new InvalidInputException("MAT 5 holds at most 2 GB in a variable. Use .npy.");
        }

        WriteTag(stream, MatType.Matrix, length);
        foreach (NdArray element in elements)
        {
            WritePlanes(stream, element);
        }
    }

    /// <summary>Rows, column starts and values, sorted, with no repeat and no zero, as MATLAB needs.</summary>
    private static NdArray[] CompressColumns(SparseArray matrix)
    {
        (int Column, int Row) PlaceOf(int entry) => (matrix.Columns[entry], matrix.Rows[entry]);

        int[] order = [.. Enumerable.Range(0, matrix.Rows.Length).OrderBy(PlaceOf)];
        int[] starts = new int[matrix.Shape[1] + 1];
        List<int> rows = [];
        List<double> real = [], imaginary = [];
        for (int next = 0; next < order.Length;)
        {
            (int column, int row) = PlaceOf(order[next]);
            double realSum = 0, imaginarySum = 0;
            for (; next < order.Length && PlaceOf(order[next]) == (column, row); next++)
            {
                realSum += matrix.Real[order[next]];
                imaginarySum += matrix.IsComplex ? matrix.Imaginary[order[next]] : 0;
            }

            if (realSum != 0 || imaginarySum != 0)
            {
                rows.Add(row);
                real.Add(realSum);
                imaginary.Add(imaginarySum);
                starts[column + 1]++;
            }
        }

        for (int column = 1; column < starts.Length; column++)
        {
            starts[column] += starts[column - 1];
        }

        double[] values = matrix.IsComplex ? [.. real, .. imaginary] : [.. real];
        return [Vector(rows.ToArray()), Vector(starts), new NdArray<double>(new(rows.Count), values, matrix.IsComplex)];
    }

    private static void WritePlanes(Stream stream, NdArray element)
    {
        StoredLayout layout = LayoutOf(element);
        for (int plane = 0; plane < element.Planes; plane++)
        {
            WriteTag(stream, NumberOf(element.ElementType).Storage, layout.ByteCount);
            layout.Write(stream, element, plane);
            stream.Write(new byte[Padded(layout.ByteCount) - layout.ByteCount]);
        }
    }

    private static void WriteTag(Stream stream, MatType type, long length)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write((int)type);
        writer.Write((int)length);
    }

    private static NdArray<T> Vector<T>(T[] values)
        where T : unmanaged => new(new Shape(values.Length), values);

    private static MatNumber NumberOf(Type type) => Array.Find(MatNumber.All, number => number.Type == type)!;

    private static StoredLayout LayoutOf(NdArray element) =>
        new(StoredType.Of(element.ElementType), element.Shape) { IsColumnMajor = true };

    private static long Padded(long length) => (length + Alignment - 1) / Alignment * Alignment;
}
