using Cosparse.Numerics;

namespace Cosparse.Theory;

/// <summary>The cells that hyperplanes through the origin cut space into.</summary>
internal static class Arrangement
{
    // Unit normals this close are parallel.
    private const double Parallel = 1e-9;

    /// <summary>The unit normals of the distinct hyperplanes; null if there are more than a limit.</summary>
    public static List<double[]>? Distinct(IEnumerable<double[]> normals, double zero, int most = int.MaxValue)
    {
        List<double[]> distinct = [];
        foreach (double[] normal in normals.Where(normal => Vectors<double>.Norm(normal) > zero))
        {
            double[] unit = new double[normal.Length];
            Vectors<double>.Scale(1 / Vectors<double>.Norm(normal), normal, unit);
            if (distinct.All(other => Vectors<double>.Norm(Across(unit, other)) > Parallel))
            {
                distinct.Add(unit);
            }

            if (distinct.Count > most)
            {
                return null;
            }
        }

        return distinct;
    }

    /// <summary>The most cells that so many hyperplanes make when their normals have this rank.</summary>
    public static double MostCells(int hyperplanes, int rank) =>
        Math.Max(1, 2 * Enumerable.Range(0, Math.Min(rank, hyperplanes)).Sum(i => Subsets.Count(hyperplanes - 1, i)));

    /// <summary>
    /// A point inside each cell. Each new hyperplane splits just the cells that it meets, and those are the cells of
    /// the earlier hyperplanes within it.
    /// </summary>
    public static List<double[]> Cells(List<double[]> normals, int dimension)
    {
        List<double[]> points = [new double[dimension]];
        for (int count = 0; count < normals.Count; count++)
        {
            double[] normal = normals[count];
            List<double[]> earlier = normals[..count], next = [];
            HashSet<string> split = [];
            List<double[]> within = Distinct(earlier.Select(other => Across(other, normal)), Parallel)!;
            foreach (double[] point in Cells(within, dimension).Where(point => split.Add(Sides(earlier, point))))
            {
                double room = Clearance(earlier, point) / 2;
                next.AddRange(Moved(point, room, normal), Moved(point, -room, normal));
            }

            points = [.. next, .. points.Where(point => !split.Contains(Sides(earlier, point)))];
        }

        return points;
    }

    /// <summary>The distance from a point to the nearest hyperplane; 1 if there is none.</summary>
    public static double Clearance(List<double[]> normals, double[] point) =>
        normals.Select(normal => Math.Abs(Vectors<double>.Dot(normal, point))).DefaultIfEmpty(1).Min();

    private static string Sides(List<double[]> normals, double[] point) =>
        new([.. normals.Select(normal => Vectors<double>.Dot(normal, point) > 0 ? '+' : '-')]);

    private static double[] Across(double[] vector, double[] unit) =>
        Moved(vector, -Vectors<double>.Dot(vector, unit), unit);

    private static double[] Moved(double[] point, double distance, double[] direction)
    {
        double[] moved = new double[point.Length];
        Vectors<double>.Combine(1, point, distance, direction, moved);
        return moved;
    }
}
