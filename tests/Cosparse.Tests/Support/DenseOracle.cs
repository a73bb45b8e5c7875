using Cosparse.Numerics;
using Cosparse.Tests.Operators;
using MathNet.Numerics.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests;

/// <summary>
/// Minimises a sum of terms hᵢ(Aᵢx) over a short real vector, by textbook ADMM on stored matrices. It shares no code
/// with the library's solvers.
/// </summary>
internal sealed class DenseOracle(int length)
{
    private readonly List<(double[][] Rows, Func<double[], double, double[]> Proximal)> _terms = [];

    /// <summary>Adds cost(row, y, z) for each z in Mx whose y is not NaN. By default that is ½(z − y)².</summary>
    public DenseOracle Fitting(Oracle matrix, double[] y, Func<int, double, double, double>? cost = null)
    {
        foreach (int row in Enumerable.Range(0, y.Length).Where(row => !double.IsNaN(y[row])))
        {
            _terms.Add(([[.. matrix.Row(row)]], (z, step) => cost is null
                ? [(z[0] + (step * y[row])) / (1 + step)]
                : [Formulas.Nearest(v => cost(row, y[row], v), z[0], step)]));
        }

        return this;
    }

    /// <summary>Adds weight·‖Ax‖.</summary>
    public DenseOracle Length(double weight, params double[][] rows)
    {
        _terms.Add((rows, (z, step) =>
        {
            double kept = Math.Max(0, 1 - (step * weight / Math.Sqrt(z.Sum(each => each * each))));
            return Array.ConvertAll(z, each => kept * each);
        }
        ));
        return this;
    }

    /// <summary>Adds weight·|x| for each entry, real or complex.</summary>
    public DenseOracle Sparse(double weight, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Length(weight, [.. Enumerable.Range(0, length / count).Select(plane => Unit((plane * count) + i))]);
        }

        return this;
    }

    /// <summary>Adds the isotropic total variation along some axes.</summary>
    public DenseOracle Variation(double weight, Shape shape, params int[] axes)
    {
        int[][] indices = [.. Naive.Indices(shape)];
        for (int i = 0; i < indices.Length; i++)
        {
            List<double[]> rows = [];
            foreach (int axis in axes.Where(axis => indices[i][axis] + 1 < shape[axis]))
            {
                int[] neighbour = indices[i].With([axis], _ => indices[i][axis] + 1);
                int next = Array.FindIndex(indices, neighbour.SequenceEqual);
                for (int plane = 0; plane < length; plane += shape.Count)
                {
                    rows.Add([.. Unit(plane + next).Zip(Unit(plane + i), (a, b) => a - b)]);
                }
            }

            Length(weight, [.. rows]);
        }

        return this;
    }

    /// <summary>Adds weight·½‖x‖².</summary>
    public DenseOracle Ridge(double weight) => Each((_, z, step) => z / (1 + (step * weight)));

    public DenseOracle Within(Func<int, double> lower, Func<int, double> upper) =>
        Each((i, z, _) => Math.Clamp(z, lower(i), upper(i)));

    public double[] Minimum(double step = 1)
    {
        Oracle all = CreateMatrix.DenseOfRowArrays(_terms.SelectMany(term => term.Rows));
        double[][] rows = all.ToRowArrays();
        double[][] fit = all.TransposeThisAndMultiply(all).Solve(all.Transpose()).ToRowArrays();
        double[] z = new double[rows.Length], u = new double[rows.Length];
        for (int iteration = 0; iteration < 30_000; iteration++)
        {
            double[] x = Times(fit, [.. z.Zip(u, (a, b) => a - b)]), image = Times(rows, x);
            (int at, double change) = (0, 0);
            foreach ((double[][] own, Func<double[], double, double[]> proximal) in _terms)
            {
                double[] point = new double[own.Length];
                for (int i = 0; i < own.Length; i++)
                {
                    point[i] = image[at + i] + u[at + i];
                }

                foreach (double value in proximal(point, step))
                {
                    change = Math.Max(change, Math.Abs(value - z[at]) + Math.Abs(image[at] - value));
                    (z[at], u[at]) = (value, u[at] + image[at] - value);
                    at++;
                }
            }

            if (change < 1e-6)
            {
                return x;
            }
        }

        throw new InvalidOperationException("The oracle did not converge.");
    }

    private static double[] Times(double[][] matrix, double[] x) => Array.ConvertAll(matrix, row =>
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += row[i] * x[i];
        }

        return sum;
    });

    private DenseOracle Each(Func<int, double, double, double> proximal)
    {
        _terms.Add((
            [.. Enumerable.Range(0, length).Select(Unit)],
            (z, step) => [.. z.Select((value, i) => proximal(i, value, step))]));
        return this;
    }

    private double[] Unit(int at) => [.. Enumerable.Range(0, length).Select(i => i == at ? 1.0 : 0)];
}
