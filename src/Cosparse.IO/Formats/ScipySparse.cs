using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>The arrays in which <c>scipy.sparse.save_npz</c> keeps a matrix, under each of its five schemes.</summary>
internal static class ScipySparse
{
    /// <summary>The name of the storage scheme; null if the archive is not a sparse matrix.</summary>
    public static string? SchemeOf(NpzReader archive) =>
        archive.Names.Contains("format") && archive.Names.Contains("shape") && archive.Names.Contains("data")
        && archive.ReadText("format") is ("coo" or "csr" or "csc" or "bsr" or "dia") and string scheme
            ? scheme
            : null;

    public static SparseArray Read(NpzReader archive, string scheme)
    {
        Shape shape = FileLimits.ShapeOf(archive.Read("shape").ConvertTo<long>().Values);
        if (shape.Rank != 2)
        {
            throw new InvalidDataException($"A sparse matrix has two axes, not the shape {shape}.");
        }

        NdArray<double> data = archive.Read("data").ConvertTo<double>();
        return scheme switch
        {
            "coo" => new(shape, Indices(archive, "row"), Indices(archive, "col"), data.Real, data.Imaginary),
            "dia" => FromDiagonals(shape, Indices(archive, "offsets"), data),
            _ => FromCompressed(shape, Indices(archive, "indptr"), Indices(archive, "indices"), data, scheme == "csc"),
        };
    }

    public static void Write(NpzWriter archive, SparseArray matrix)
    {
        var entries = new Shape(matrix.Rows.Length);
        archive.Add("format", "coo");
        archive.Add("shape", new NdArray<long>(new Shape(2), [matrix.Shape[0], matrix.Shape[1]]));
        archive.Add("row", new NdArray<int>(entries, matrix.Rows.ToArray()));
        archive.Add("col", new NdArray<int>(entries, matrix.Columns.ToArray()));
        archive.Add("data", new NdArray<double>(entries, [.. matrix.Real, .. matrix.Imaginary], matrix.IsComplex));
    }

    private static Span<int> Indices(NpzReader archive, string name) => archive.Read(name).ConvertTo<int>().Real;

    /// <summary>Compressed rows or columns. Their entries are blocks if the data have three axes.</summary>
    private static SparseArray FromCompressed(
        Shape shape, ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, NdArray<double> data, bool byColumn)
    {
        (int height, int width) = data.Shape.Rank == 3 ? (data.Shape[1], data.Shape[2]) : (1, 1);
        if (height == 0 || width == 0 || data.Shape.Rank is not (1 or 3))
        {
            throw CompressedIndices.Damaged();
        }

        int lineCount = byColumn ? shape[1] / width : shape[0] / height;
        ReadOnlySpan<int> lines = CompressedIndices.Expand(starts, lineCount, Math.Min(indices.Length, data.Shape[0]));
        ReadOnlySpan<int> blockRows = byColumn ? indices : lines, blockColumns = byColumn ? lines : indices;
        int count = lines.Length * height * width;
        int[] rows = new int[count], columns = new int[count];
        for (int entry = 0; entry < count; entry++)
        {
            (int block, int within) = Math.DivRem(entry, height * width);
            rows[entry] = int.CreateSaturating(((long)blockRows[block] * height) + (within / width));
            columns[entry] = int.CreateSaturating(((long)blockColumns[block] * width) + (within % width));
        }

        return new(shape, rows, columns, data.Real[..count], data.IsComplex ? data.Imaginary[..count] : []);
    }

    /// <summary>Row k of the data is the diagonal at offset k, by column, padded where it leaves the matrix.</summary>
    private static SparseArray FromDiagonals(Shape shape, ReadOnlySpan<int> offsets, NdArray<double> data)
    {
        if (data.Shape.Rank != 2 || data.Shape[0] != offsets.Length)
        {
            throw CompressedIndices.Damaged();
        }

        List<int> rows = [], columns = [];
        List<double> real = [], imaginary = [];
        for (int entry = 0; entry < data.Real.Length; entry++)
        {
            (int diagonal, int column) = Math.DivRem(entry, data.Shape[1]);
            long row = (long)column - offsets[diagonal];
            if (row >= 0 && row < shape[0] && column < shape[1])
            {
                rows.Add((int)row);
                columns.Add(column);
                real.Add(data.Real[entry]);
                imaginary.AddRange(data.IsComplex ? data.Imaginary.Slice(entry, 1) : []);
            }
        }

        return new(shape, [.. rows], [.. columns], [.. real], [.. imaginary]);
    }
}
