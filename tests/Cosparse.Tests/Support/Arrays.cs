using Cosparse.Numerics;
using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests;

/// <summary>Small helpers for making and comparing arrays.</summary>
internal static class Arrays
{
    public static NdArray<double> Gaussian(int seed, Shape shape, bool isComplex = false) =>
        new(shape, new SeededRandom(seed).Gaussian<double>(shape.Count * (isComplex ? 2 : 1)), isComplex);

    public static NdArray<double> Vector(params double[] values) => new(new(values.Length), values);

    public static NdArray<double> Times(this NdArray array, double factor) => array.Map(value => factor * value);

    public static NdArray<double> Map(this NdArray array, Func<double, double> function) =>
        new(array.Shape, [.. array.ConvertTo<double>().Values.ToArray().Select(function)], array.IsComplex);

    public static NdArray<double> PlusNoise(this NdArray array, double deviation, int seed = 1)
    {
        NdArray<double> noisy = array.ConvertTo<double>();
        Vectors<double>.AddScaled(deviation, Gaussian(seed, array.Shape, array.IsComplex).Values, noisy.Values);
        return noisy;
    }

    /// <summary>‖estimate − truth‖ / ‖truth‖ by a plain loop. A real array's imaginary parts count as zero.</summary>
    public static double RelativeError(NdArray estimate, NdArray truth)
    {
        Assert.Equal(truth.Shape.Count, estimate.Shape.Count);
        double[] a = estimate.ConvertTo<double>().Values.ToArray(), b = truth.ConvertTo<double>().Values.ToArray();
        double squared = Enumerable.Range(0, Math.Max(a.Length, b.Length))
            .Sum(i => Math.Pow(a.ElementAtOrDefault(i) - b.ElementAtOrDefault(i), 2));
        return Math.Sqrt(squared / b.Sum(value => value * value));
    }

    public static void AssertClose(NdArray truth, NdArray estimate, double tolerance) =>
        Assert.InRange(RelativeError(estimate, truth), 0, tolerance);

    public static NdArray<double> ToNdArray(this Oracle matrix) =>
        new(new(matrix.RowCount, matrix.ColumnCount), matrix.ToRowMajorArray());

    public static Oracle ToOracle(this NdArray<double> matrix) =>
        CreateMatrix.DenseOfColumnMajor(matrix.Shape[1], matrix.Shape[0], matrix.Values.ToArray()).Transpose();

    /// <summary>The operator's real matrix, column by column from its forward map.</summary>
    public static Oracle ToOracle(this LinearOperator<double> source) =>
        CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, source.Domain.Length).Select(column =>
        {
            double[] unit = new double[source.Domain.Length], image = new double[source.Range.Length];
            unit[column] = 1;
            source.Apply(unit, image);
            return image;
        }));

    /// <summary>The same map with none of its abilities, which sends a solver down its general path.</summary>
    public static LinearOperator<double> Opaque(this LinearOperator<double> source) =>
        LinearOperator.FromDelegates<double>(source.Domain, source.Range, source.Apply, source.ApplyAdjoint);
}
