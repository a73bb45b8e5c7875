using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>One direction of differences on a grid: a step of −1, 0 or 1 along each axis.</summary>
internal sealed class Direction
{
    private readonly Shape _shape;
    private readonly int[] _steps;

    [MethodImpl(Kernel.Hot)]
    private Direction(Shape shape, int[] steps)
    {
        (_shape, _steps) = (shape, steps);
        int[] strides = Grid.Strides(shape);
        for (int axis = 0; axis < steps.Length; axis++)
        {
            Offset += steps[axis] * strides[axis];
        }

        int[] exits = Grid.Sum(shape, (axis, index) => (uint)(index + steps[axis]) < shape[axis] ? 0 : 1);
        Border = new int[exits.Length - exits.AsSpan().Count(0)];
        for (int point = 0, found = 0; point < exits.Length; point++)
        {
            if (exits[point] != 0)
            {
                Border[found++] = point;
            }
        }
    }

    /// <summary>How far the neighbour lies in memory; always forward.</summary>
    public int Offset { get; }

    /// <summary>The points with no neighbour in this direction, in increasing order.</summary>
    public int[] Border { get; }

    /// <summary>The axes of a grid, then, if asked, the two diagonals of each pair of axes.</summary>
    public static Direction[] AllOf(Shape shape, bool diagonals)
    {
        var all = new List<Direction>();
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            Add(axis, axis, 1);
        }

        for (int axis = 0; diagonals && axis < shape.Rank; axis++)
        {
            for (int other = axis + 1; other < shape.Rank; other++)
            {
                Add(axis, other, 1);
                Add(axis, other, -1);
            }
        }

        return [.. all];

        void Add(int axis, int other, int otherStep)
        {
            int[] steps = new int[shape.Rank];
            (steps[axis], steps[other]) = (1, otherStep);
            all.Add(new(shape, steps));
        }
    }

    /// <summary>Adds the eigenvalues of DᵀD for the difference D that wraps around: 4·sin²(π·frequency·step).</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddSymbol(Span<double> symbol)
    {
        double[] angles = Grid.Sum(_shape, (axis, index) => Math.PI * index * _steps[axis] / _shape[axis]);
        double last = 0, value = 0;
        for (int i = 0; i < angles.Length; i++)
        {
            if (angles[i] != last)
            {
                (last, value) = (angles[i], 2 * Math.Sin(angles[i]));
            }

            symbol[i] += value * value;
        }
    }
}
