using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>Square filters side by side, each at its own full contrast, with zero as middle grey.</summary>
internal static class AtomSheet
{
    private const int LeastWidth = 512;

    public static Picture Of(GoalModel model, string title) => Of(model.Atoms.ToArray(), model.PatchSize, title);

    /// <summary>Draws row-major filters of a side, from the smoothest to the roughest.</summary>
    public static Picture Of(float[] filters, int side, string title)
    {
        float[][] atoms = [.. filters.Chunk(side * side).OrderBy(atom => Roughness(atom, side))];
        int columns = (int)Math.Ceiling(Math.Sqrt(2 * atoms.Length)), cell = side + 1;
        int width = (columns * cell) + 1, height = (Blocks.Count(atoms.Length, columns) * cell) + 1;
        int zoom = Blocks.Count(LeastWidth, width);
        double[] peaks = Array.ConvertAll(atoms, atom => Math.Max(Vectors<float>.MaxAbs(atom), float.Epsilon));
        var sheet = new NdArray<double>(new Shape(height * zoom, width * zoom));
        for (int i = 0; i < sheet.Values.Length; i++)
        {
            (int row, int y) = Math.DivRem(i / (width * zoom) / zoom, cell);
            (int column, int x) = Math.DivRem(i % (width * zoom) / zoom, cell);
            int atom = (row * columns) + column;
            bool isGap = y == 0 || x == 0 || atom >= atoms.Length;
            sheet.Values[i] = isGap ? 1 : atoms[atom][((y - 1) * side) + x - 1] / peaks[atom];
        }

        return new(title, $"{atoms.Length} of {side}×{side}, smoothest first", sheet, Black: -1, White: 1);
    }

    private static double Roughness(float[] atom, int side) =>
        Enumerable.Range(0, atom.Length).Sum(i =>
            (i % side > 0 ? Math.Pow(atom[i] - atom[i - 1], 2) : 0)
            + (i >= side ? Math.Pow(atom[i] - atom[i - side], 2) : 0))
        / Vectors<float>.Dot(atom, atom);
}
