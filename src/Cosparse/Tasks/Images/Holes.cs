using System.Drawing;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Inpaints a plane: only around holes where it can, and wide ones coarse to fine. A user's own parts see it whole.
/// </summary>
internal static class Holes
{
    // A hole is wide if a square of this side fits in it. Patches cannot carry an edge across that.
    private const int WideSide = 12;

    // What a prior needs to see around a hole, and the grain in which holes are grouped.
    private const int Cell = 24;

    // Under noise, a membrane serves as well as a prior for this many pixels of a cell.
    private const int FewInCell = 8;

    // Denoising takes filled pixels for data, which is sound only while they are a small share.
    private const double MostPatched = 0.03;

    /// <param name="solver">The parts.</param>
    /// <param name="whole">The problem as if no pixel were missing.</param>
    /// <param name="plane">Its data, with the holes.</param>
    public static PlaneResult Inpaint(PlaneSolver solver, PlaneProblem whole, HoledPlane plane) =>
        whole.IsExact && !whole.Call.Options.HasOwnParts
        ? FillWithin(Surroundings(plane, spared: 0), solver, whole, plane, [.. plane.Values])
        : CoarseToFine(solver, whole, plane);

    /// <summary>
    /// A noisy plane with its holes filled and its noise left in, which plain denoising can finish. That is several
    /// times quicker than inpainting it all. Null if the holes are too many or too widespread.
    /// </summary>
    public static PlaneResult? Patch(PlaneSolver solver, PlaneProblem whole, HoledPlane plane)
    {
        if (whole.Call.Options.HasOwnParts || !AreFew(plane))
        {
            return null;
        }

        List<Window> windows = Surroundings(plane, FewInCell);
        return windows.Sum(window => window.Shape.Count) <= plane.Shape.Count / 2
            ? FillWithin(windows, solver, whole, plane, plane.Filled())
            : null;
    }

    public static bool AreFew(HoledPlane plane) =>
        plane.Missing.AsSpan().Count(true) <= MostPatched * plane.Shape.Count;

    /// <summary>The share of a grid of wide squares that is wholly missing.</summary>
    public static double WideShare(Shape shape, bool[] missing)
    {
        int across = shape[1] / WideSide, squares = shape[0] / WideSide * across, wide = 0;
        for (int square = 0; square < squares; square++)
        {
            int corner = WideSide * ((square / across * shape[1]) + (square % across)), row = 0;
            while (row < WideSide && !missing.AsSpan(corner + (row * shape[1]), WideSide).Contains(false))
            {
                row++;
            }

            wide += row / WideSide;
        }

        return (double)wide / Math.Max(squares, 1);
    }

    private static PlaneResult FillWithin(
        List<Window> windows, PlaneSolver solver, PlaneProblem whole, HoledPlane plane, float[] target)
    {
        int width = plane.Shape[1];
        var result = new PlaneResult(target);
        foreach (Window window in windows)
        {
            HoledPlane part = plane.Cut(window);
            PlaneResult filled = CoarseToFine(solver, whole, part);
            PasteHoles(filled.Estimate, part, result.Estimate.AsSpan((window.Top * width) + window.Left), width);
            result = result.Including(filled);
        }

        return result;
    }

    private static PlaneResult CoarseToFine(PlaneSolver solver, PlaneProblem whole, HoledPlane plane)
    {
        int width = plane.Shape[1];
        float[] start = !whole.Call.Options.HasOwnParts && HasWideHole(plane)
            ? plane.FilledFrom(CoarseToFine(solver, whole, plane.Halved()).Estimate)
            : plane.Filled();
        return new TiledPlane(plane.Shape, whole.Call.Options.TileSide).Restore(whole.Stage, (tile, stage) =>
            Fill(solver, whole with { Stage = stage }, plane.Cut(tile.Window), tile.Window.Cut(start, width)));
    }

    private static PlaneResult Fill(PlaneSolver solver, PlaneProblem whole, HoledPlane plane, float[] start) =>
        (whole.IsExact && !plane.Missing.Contains(true)) || !plane.Missing.Contains(false)
            ? new(start)
            : solver.Restore(whole with
            {
                Task = PictureTask.Inpaint,
                Measurement = new Identity<float>(plane.Shape),
                Data = plane.Values,
                Missing = plane.Missing,
                Start = start,
            });

    /// <summary>Finds the largest square that ends at each pixel, row by row.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool HasWideHole(HoledPlane plane)
    {
        int width = plane.Shape[1];
        int[] above = new int[width + 1], sides = new int[width + 1];
        for (int start = 0; start < plane.Missing.Length; start += width, (above, sides) = (sides, above))
        {
            for (int column = 0; column < width; column++)
            {
                int least = Math.Min(sides[column], Math.Min(above[column], above[column + 1]));
                if ((sides[column + 1] = plane.Missing[start + column] ? least + 1 : 0) == WideSide)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Rectangles that do not overlap, and hold every hole with at least a cell's width around it.</summary>
    /// <param name="plane">The plane.</param>
    /// <param name="spared">A cell with no more missing pixels than this is passed over.</param>
    private static List<Window> Surroundings(HoledPlane plane, int spared)
    {
        (int height, int width) = (plane.Shape[0], plane.Shape[1]);
        List<Rectangle> boxes = [];
        for (int top = 0; top < height; top += Cell)
        {
            for (int left = 0; left < width; left += Cell)
            {
                if (LacksMore(plane, top, left, spared))
                {
                    Merge(new(left - Cell, top - Cell, 3 * Cell, 3 * Cell), boxes);
                }
            }
        }

        return boxes.ConvertAll(box =>
        {
            box.Intersect(new(0, 0, width, height));
            return new Window(box.Top, box.Left, new(box.Height, box.Width));
        });
    }

    private static void Merge(Rectangle box, List<Rectangle> boxes)
    {
        while (boxes.FindIndex(box.IntersectsWith) is >= 0 and int other)
        {
            box = Rectangle.Union(box, boxes[other]);
            boxes.RemoveAt(other);
        }

        boxes.Add(box);
    }

    private static bool LacksMore(HoledPlane plane, int top, int left, int spared)
    {
        int width = plane.Shape[1];
        for (int row = top; row < Math.Min(top + Cell, plane.Shape[0]); row++)
        {
            Span<bool> run = plane.Missing.AsSpan((row * width) + left, Math.Min(Cell, width - left));
            if (run.Contains(true) && (spared == 0 || (spared -= run.Count(true)) < 0))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Kernel.Hot)]
    private static void PasteHoles(float[] filled, HoledPlane part, Span<float> target, int width)
    {
        for (int row = 0, i = 0, columns = part.Shape[1]; row < part.Shape[0]; row++)
        {
            for (int column = 0; column < columns; column++, i++)
            {
                target[(row * width) + column] = part.Missing[i] ? filled[i] : part.Values[i];
            }
        }
    }
}
