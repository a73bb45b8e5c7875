using System.Globalization;
using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Writes tables as UTF-8, with the same bytes on every system and at any thread count.</summary>
internal static class TableWriter
{
    private const int CellsInBlock = 1 << 14;
    private const int BlocksInTurn = 16;

    /// <summary>A user's text as a cell, quoted where need be, that no spreadsheet will run as a formula.</summary>
    public static string Cell(string text)
    {
        text = string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
        text = text.TrimStart() is ['=' or '+' or '-' or '@' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20', ..]
            ? $"'{text}"
            : text;
        return text.AsSpan().ContainsAny(",;\"") || text is ['#' or '%' or '`', ..]
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>The shortest digits that read back as the same number, or a word that NumPy and MATLAB read.</summary>
    public static StringBuilder AppendNumber(this StringBuilder text, double number) => double.IsInfinity(number)
        ? text.Append(number > 0 ? "inf" : "-inf")
        : text.Append(CultureInfo.InvariantCulture, $"{number}");

    /// <summary>Has the text of each run of rows made, on all threads, and writes the runs in order.</summary>
    public static void Write(Stream stream, int rows, int columns, Action<StringBuilder, int, int> appendRows)
    {
        int rowsInBlock = Math.Max(1, CellsInBlock / columns), blocks = (rows + rowsInBlock - 1) / rowsInBlock;
        StringBuilder[] texts = [.. Enumerable.Range(0, BlocksInTurn).Select(_ => new StringBuilder())];
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        for (int first = 0; first < blocks; first += BlocksInTurn)
        {
            int count = Math.Min(BlocksInTurn, blocks - first);
            Workers.Run(new Turn(texts, first * rowsInBlock, rowsInBlock, rows, appendRows), count);
            foreach (StringBuilder text in texts.AsSpan(0, count))
            {
                writer.Write(text);
            }
        }
    }

    private readonly struct Turn(
        StringBuilder[] texts, int firstRow, int rowsInBlock, int rows, Action<StringBuilder, int, int> appendRows)
        : IJob
    {
        public void Run(int block)
        {
            int start = firstRow + (block * rowsInBlock);
            appendRows(texts[block].Clear(), start, Math.Min(rows, start + rowsInBlock));
        }
    }
}
