using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Tables with one entry for each point of a grid, in row-major order, built up axis by axis.</summary>
internal static class Grid
{
    /// <summary>Where each point goes when <paramref name="move"/>(index, size) moves it along every axis.</summary>
    public static int[] Permutation(Shape shape, Func<int, int, int> move)
    {
        int[] strides = Strides(shape);
        return Sum(shape, (axis, index) => strides[axis] * move(index, shape[axis]));
    }

    /// <summary>At each point, the sum over the axes of <paramref name="term"/>(axis, index).</summary>
    [MethodImpl(Kernel.Hot)]
    public static TValue[] Sum<TValue>(Shape shape, Func<int, int, TValue> term)
        where TValue : INumber<TValue>
    {
        TValue[] table = [TValue.Zero];
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            var terms = new TValue[shape[axis]];
            for (int index = 0; index < terms.Length; index++)
            {
                terms[index] = term(axis, index);
            }

            var longer = new TValue[table.Length * terms.Length];
            for (int outer = 0; outer < table.Length; outer++)
            {
                for (int index = 0; index < terms.Length; index++)
                {
                    longer[(outer * terms.Length) + index] = table[outer] + terms[index];
                }
            }

            table = longer;
        }

        return table;
    }

    /// <summary>The distance in memory between neighbours along each axis.</summary>
    public static int[] Strides(Shape shape)
    {
        int[] strides = new int[shape.Rank];
        for (int axis = shape.Rank - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            strides[axis] = stride;
        }

        return strides;
    }
}
