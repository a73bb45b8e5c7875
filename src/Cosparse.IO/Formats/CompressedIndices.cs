namespace Cosparse.IO;

/// <summary>Sparse files store, in place of each entry's row or column, where each row or column starts.</summary>
internal static class CompressedIndices
{
    /// <summary>Each entry's line (row or column), from the starts of the lines and the end of the last.</summary>
    /// <param name="starts">The offsets, as the file holds them.</param>
    /// <param name="lines">How many lines the matrix has.</param>
    /// <param name="capacity">How many entries the file holds; some at the end may be unused.</param>
    public static int[] Expand(ReadOnlySpan<int> starts, int lines, int capacity)
    {
        if (starts.Length - 1 != lines || starts[0] != 0 || (uint)starts[^1] > capacity)
        {
            throw Damaged();
        }

        int[] expanded = new int[starts[^1]];
        for (int line = 0; line < lines; line++)
        {
            if (starts[line + 1] < starts[line] || starts[line + 1] > expanded.Length)
            {
                throw Damaged();
            }

            expanded.AsSpan(starts[line]..starts[line + 1]).Fill(line);
        }

        return expanded;
    }

    public static InvalidDataException Damaged() => new("The sparse matrix is damaged: its parts do not agree.");
}
