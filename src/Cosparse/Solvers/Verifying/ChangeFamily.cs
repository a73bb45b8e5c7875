using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Simple changes to a signal, as the rows of an operator. Each has a length of about 1.</summary>
/// <param name="rows">The changes.</param>
/// <param name="nameOf">Names the change in a row.</param>
internal sealed class ChangeFamily<T>(LinearOperator<T> rows, Func<int, string> nameOf)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Most masks miss some fine grating. One that cuts the estimate into many parts is no simple change to it.
    private const int MostPeriods = 8;
    private const int MostDimensionsOfGrating = 24;

    /// <summary>The most dimensions that one of these changes may add, and still count as simple.</summary>
    public int MostDimensions { get; private init; } = int.MaxValue;

    /// <summary>Entries, steps, gratings, aligned blocks, and the rows of an Ω that may be a basis.</summary>
    public static IEnumerable<ChangeFamily<T>> AllOf(Workspace<T> work)
    {
        Space signal = work.Signal;
        Shape shape = signal.Shape.Squeezed();
        yield return new(new Identity<T>(new(signal.Length)), place => $"entry {Written(IndexOf(place, shape))}");
        yield return Boxes(signal, axis => Intervals(shape[axis], start => new(start, shape[axis])));
        for (int axis = 0; axis < shape.Rank && !work.Equations.IsDetermined; axis++)
        {
            if (Gratings(signal, axis) is { } gratings)
            {
                yield return gratings;
            }
        }

        // Matrices such as Hadamard's see a block whose sides are aligned powers of two in only a few of their rows.
        if (!work.Equations.IsUniform && !work.Equations.IsDetermined)
        {
            yield return Boxes(signal, axis => AlignedBlocks(shape[axis], shortest: shape.Rank == 2 ? 1 : 2));
        }

        if (OrthogonalSubspace<T>.Suits(work.Analysis) || work.Analysis.IsDense)
        {
            int count = work.Analysis.Range.Count;
            yield return new(1 / Math.Sqrt(work.Rows.SquaredNorm) * work.Analysis, row => $"coefficient {row % count}");
        }
    }

    public string NameOf(int row) => nameOf(row);

    /// <summary>The inner product of a signal with each change.</summary>
    public T[] Analyse(T[] signal)
    {
        var products = new T[rows.Range.Length];
        rows.Apply(signal, products);
        return products;
    }

    /// <summary>One change, plus a multiple of another.</summary>
    public T[] Change(int first, int second = 0, double multiple = 0)
    {
        T[] amounts = new T[rows.Range.Length], change = new T[rows.Domain.Length];
        amounts[second] = Vectors<T>.Of(multiple);
        amounts[first] = T.One;
        rows.ApplyAdjoint(amounts, change);
        return change;
    }

    private static ChangeFamily<T> Boxes(Space signal, Func<int, Interval[]> intervalsFor)
    {
        Shape shape = signal.Shape.Squeezed();
        LinearOperator<T> sums = IntervalSums<T>.OverBoxes(shape, intervalsFor);
        return new(signal.IsComplex ? sums.OnComplex() : sums, row =>
        {
            Interval[] sides = [.. IndexOf(row, sums.Range.Shape).Select((i, axis) => intervalsFor(axis)[i])];
            return $"the entries from {Written([.. sides.Select(side => side.Start)])} " +
                $"to {Written([.. sides.Select(side => side.End - 1)])}";
        });
    }

    // Bars or lines that repeat a whole number of times have only a few frequencies, and a mask may miss them all.
    private static ChangeFamily<T>? Gratings(Space signal, int axis)
    {
        Shape shape = signal.Shape.Squeezed();
        int length = shape[axis];
        List<Grating> kinds = [];
        for (int periods = 2; periods <= Math.Min(MostPeriods, length / 2); periods++)
        {
            int period = length / periods, half = period / 2;
            if (length % periods == 0)
            {
                kinds.Add(new(periods, half, Shift: 0, HasMean: false));
                kinds.Add(new(periods, half, Shift: half / 2, HasMean: false));
                kinds.Add(new(periods, Width: 1, Shift: 0, HasMean: true));
            }
        }

        if (kinds.Count == 0)
        {
            return null;
        }

        var patterns = new Matrix<T>(kinds.Count, length);
        for (int row = 0; row < patterns.Rows; row++)
        {
            (int periods, int width, int shift, bool hasMean) = kinds[row];
            double mean = hasMean ? 0 : periods * width / (double)length, unit = 1 / Math.Sqrt(periods * width);
            for (int i = 0; i < length; i++)
            {
                patterns[row, i] = Vectors<T>.Of(unit * (((i + shift) % (length / periods) < width ? 1 : 0) - mean));
            }
        }

        LinearOperator<T> profile = IntervalSums<T>.OverBoxes(
            shape, other => other == axis ? Intervals(length, start => new(start, start + 1)) : [new(0, shape[other])]);
        LinearOperator<T> sums = new DenseMatrix<T>(patterns, new(length)) * profile;
        return new(
            signal.IsComplex ? sums.OnComplex() : sums,
            row => $"{kinds[row % kinds.Count].Periods} evenly spaced bars along axis {axis}")
        {
            MostDimensions = MostDimensionsOfGrating,
        };
    }

    private static Interval[] Intervals(int count, Func<int, Interval> interval)
    {
        var intervals = new Interval[count];
        for (int i = 0; i < count; i++)
        {
            intervals[i] = interval(i);
        }

        return intervals;
    }

    private static Interval[] AlignedBlocks(int length, int shortest)
    {
        List<Interval> blocks = [new(0, length)];
        for (int width = shortest; width < length; width *= 2)
        {
            for (int start = 0; start + width <= length; start += width)
            {
                blocks.Add(new(start, start + width));
            }
        }

        return [.. blocks];
    }

    // An imaginary part has the index of its entry.
    private static int[] IndexOf(int place, Shape shape)
    {
        int[] index = new int[shape.Rank];
        for (int axis = index.Length - 1; axis >= 0; axis--)
        {
            (place, index[axis]) = Math.DivRem(place, shape[axis]);
        }

        return index;
    }

    private static string Written(int[] index) => index.Length == 1 ? $"{index[0]}" : $"({string.Join(", ", index)})";

    private sealed record Grating(int Periods, int Width, int Shift, bool HasMean);
}
