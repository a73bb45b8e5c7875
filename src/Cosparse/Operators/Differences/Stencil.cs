using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// One kind of difference on a grid: a gain times one first difference, or two in turn. Each of those goes a step of
/// −1, 0 or 1 along each axis.
/// </summary>
internal sealed class Stencil
{
    private readonly Shape _shape;
    private readonly int[][] _directions;
    private readonly double _gain;

    [MethodImpl(Kernel.Hot)]
    private Stencil(Shape shape, double gain, params int[][] directions)
    {
        (_shape, _directions, _gain) = (shape, directions, gain);

        // A difference that is taken twice along one axis is centred on its point.
        bool isCentred = directions is [var one, var other] && one == other;
        int first = OffsetOf(directions[0]), second = OffsetOf(directions[^1]);
        Offsets = directions.Length == 1 ? [0, first]
            : isCentred ? [-first, 0, first]
            : [0, second, first, first + second];
        Weights = directions.Length == 1 ? [-gain, gain]
            : isCentred ? [gain, -2 * gain, gain]
            : [gain, -gain, -gain, gain];

        int[] exits = Grid.Sum(shape, (axis, index) =>
        {
            int step = directions[0][axis] + (directions.Length == 1 || isCentred ? 0 : directions[1][axis]);
            return (uint)(index + step) < shape[axis] && !(isCentred && index < step) ? 0 : 1;
        });
        Border = new int[exits.Length - exits.AsSpan().Count(0)];
        for (int point = 0, found = 0; point < exits.Length; point++)
        {
            if (exits[point] != 0)
            {
                Border[found++] = point;
            }
        }
    }

    /// <summary>How far each entry that is read lies in memory from the point, in increasing order.</summary>
    public int[] Offsets { get; }

    /// <summary>The factor of each.</summary>
    public double[] Weights { get; }

    /// <summary>The points at which some of those lie outside the grid, in increasing order.</summary>
    public int[] Border { get; }

    /// <summary>
    /// The gradient along some axes, then, if asked, the two diagonals of each pair of them. A diagonal is divided by
    /// the root mean square of its two spacings, so that it weighs as much as an axis on a square grid.
    /// </summary>
    public static Stencil[] Gradient(Shape shape, int[] axes, double[] spacing, bool diagonals)
    {
        var all = new List<Stencil>();
        foreach (int axis in axes)
        {
            all.Add(new(shape, 1 / spacing[axis], Direction(shape, axis, axis, 1)));
        }

        for (int i = 0; diagonals && i < axes.Length; i++)
        {
            foreach (int other in axes.AsSpan(i + 1))
            {
                (double down, double across) = (spacing[axes[i]], spacing[other]);
                double gain = 1 / Math.Sqrt(((down * down) + (across * across)) / 2);
                all.Add(new(shape, gain, Direction(shape, axes[i], other, 1)));
                all.Add(new(shape, gain, Direction(shape, axes[i], other, -1)));
            }
        }

        return [.. all];
    }

    /// <summary>The Hessian's diagonal, then each mixed difference times √2, since it stands for two entries.</summary>
    public static Stencil[] Hessian(Shape shape, int[] axes, double[] spacing)
    {
        int[][] directions = Array.ConvertAll(axes, axis => Direction(shape, axis, axis, 1));
        var all = new List<Stencil>();
        for (int i = 0; i < axes.Length; i++)
        {
            all.Add(new(shape, 1 / (spacing[axes[i]] * spacing[axes[i]]), directions[i], directions[i]));
        }

        for (int i = 0; i < axes.Length; i++)
        {
            for (int j = i + 1; j < axes.Length; j++)
            {
                all.Add(new(shape, Math.Sqrt(2) / (spacing[axes[i]] * spacing[axes[j]]), directions[i], directions[j]));
            }
        }

        return [.. all];
    }

    /// <summary>
    /// Adds the eigenvalues of DᵀD for the difference D that wraps around. Each first difference gives a factor of
    /// 4·sin²(π·frequency·step).
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void AddSymbol(Span<double> symbol)
    {
        double[] first = AmplitudesOf(_directions[0]);
        double[] second = _directions.Length > 1 ? AmplitudesOf(_directions[1]) : [];
        for (int i = 0; i < first.Length; i++)
        {
            double value = _gain * first[i] * (second.Length > 0 ? second[i] : 1);
            symbol[i] += value * value;
        }
    }

    private static int[] Direction(Shape shape, int axis, int other, int otherStep)
    {
        int[] steps = new int[shape.Rank];
        (steps[axis], steps[other]) = (1, otherStep);
        return steps;
    }

    private int OffsetOf(int[] steps)
    {
        int[] strides = Grid.Strides(_shape);
        int offset = 0;
        for (int axis = 0; axis < steps.Length; axis++)
        {
            offset += steps[axis] * strides[axis];
        }

        return offset;
    }

    private double[] AmplitudesOf(int[] steps)
    {
        double[] values = Grid.Sum(_shape, (axis, index) => Math.PI * index * steps[axis] / _shape[axis]);
        double last = 0, value = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] != last)
            {
                (last, value) = (values[i], 2 * Math.Sin(values[i]));
            }

            values[i] = value;
        }

        return values;
    }
}
