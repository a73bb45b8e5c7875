using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Looks for simple changes that a large M loses, where its null space is too large to search as
/// <see cref="GeneralPosition{T}"/> does.
/// </summary>
/// <remarks>
/// <see cref="Exactness"/> counts all equations. But under a mask, a reduction or whole rows of k-space only a few of
/// them bear on any one place, and only a few samples of radial lines bear on a stripe. If the part of a probe that M
/// does not see is cosparse, its cosupport marks out such a family of signals, and the share that M does see is the
/// number of equations for each of the family's dimensions.
/// </remarks>
internal sealed class BlindSpots<T>(Workspace<T> work, Changes<T> changes)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A coefficient counts as zero below this share of what it would be if M spread the probe evenly.
    private const double Faint = 0.03;

    // The side of the window in which a lost signal is looked for. Four radial lines lose one of this size.
    private const int Window = 4;

    // The share of the spare equations that a random set of changes takes up. More would be slow to test.
    private const double Load = 0.6;

    private readonly Shape _shape = work.Signal.Shape.Squeezed();
    private readonly bool _isUniform = work.Equations.IsUniform;

    /// <summary>The verdict if the equations that bear on some place or family are too few; otherwise null.</summary>
    public Verdict? Doubt()
    {
        int place = _isUniform ? 0 : LeastSeenPlace();
        if (LosesWindow(place) || (!_isUniform && LosesWindow(Middle())))
        {
            return Verdict.Doubt($"the measurements miss a change within a few neighbouring entries");
        }

        if (HasLocalRival(place))
        {
            return Verdict.Doubt($"too few of the measurements tell one place from another");
        }

        for (int axis = 0; _shape.Rank > 1 && axis < _shape.Rank; axis++)
        {
            if (HasStripedRival(axis))
            {
                return Verdict.Doubt($"too few of the measurements bear on stripes across axis {axis}");
            }
        }

        bool isDegenerate = !_isUniform && (LosesRandomChange()
            || (work.Equations.NullSpace is { } nullSpace && ForcedZeros.AreIn(work, nullSpace, changes.Cosupport)));
        return isDegenerate
            ? Verdict.Doubt($"the measurements could not be shown to be in general position")
            : null;
    }

    // One spike stands for all places, so all of x's dimensions count against it. Along a short line, boxes of whole
    // widths tie with each other so often that half of the equations is too many.
    private bool HasLocalRival(int place)
    {
        var spike = new T[work.Signal.Length];
        spike[place] = T.One;
        T[] unseen = Unseen(spike);
        if (FamilyOf(spike, unseen) is not { } family)
        {
            return false;
        }

        // Under aliasing, M takes some other place for this very one.
        unseen[place] = T.Zero;
        return Vectors<T>.MaxAbs(unseen) + work.Rows.Tolerance >= 0.999 * family.SeenShare
            || changes.Dimension > family.Equations / 4;
    }

    // In general position M loses nothing of any subspace with fewer dimensions than it has equations.
    private bool LosesRandomChange()
    {
        bool isOrthogonal = OrthogonalSubspace<T>.Suits(work.Analysis);
        bool[] isFixed = new bool[work.Signal.Count];
        int[] order = work.Random.Fork(9).Permutation(isFixed.Length);
        foreach (int place in order.AsSpan((int)(Load * changes.Spare / work.Signal.Planes)))
        {
            isFixed[place] = true;
        }

        LinearOperator<T> entries = new Identity<T>(work.Signal.Shape);
        LinearOperator<T> basis = isOrthogonal ? work.Analysis : work.Signal.IsComplex ? entries.OnComplex() : entries;
        var changed = new OrthogonalSubspace<T>(basis, isFixed);

        // The iteration is quicker, but also fails where M is only badly scaled.
        return !new IterativeSubspaceLeastSquares<T>(work, changed).IsInjective()
            && !(work.Equations.IsDirect && new FactoredSubspaceLeastSquares<T>(work, changed).IsInjective());
    }

    private int Middle()
    {
        int index = 0;
        for (int axis = 0; axis < _shape.Rank; axis++)
        {
            index = (index * _shape[axis]) + Math.Max(0, (_shape[axis] - Window) / 2);
        }

        return index;
    }

    private int LeastSeenPlace()
    {
        T[] lost = Unseen(work.Random.Fork(11).Signs<T>(work.Signal.Length));
        Vectors<T>.Multiply(lost, lost, lost);
        return AnalysisRows<T>.LargestAbove(lost, -1, 1)[0];
    }

    // Whether MᵀM is singular on the window from this entry on. If M treats all places alike, one column gives all.
    private bool LosesWindow(int corner)
    {
        int[] sides = [.. _shape.Sizes.ToArray().Select(size => Math.Min(size, _shape.Rank > 3 ? 2 : Window))];
        int count = sides.Aggregate(1, (product, side) => product * side);
        bool isShifted = work.Measurement.Gram is { Frequencies: not null, Signs: null, IsExact: true };
        var gram = new Matrix<T>(count, count);
        T[] spike = new T[work.Signal.Length], normal = new T[spike.Length];
        for (int row = 0; row < count; row++)
        {
            if (row == 0 || !isShifted)
            {
                Array.Clear(spike);
                spike[Shifted(corner, 0, row, sides)] = T.One;
                work.Measurement.Normal(spike, normal);
            }

            for (int column = 0; column < count; column++)
            {
                gram[row, column] = normal[Shifted(corner, isShifted ? row : 0, column, sides)];
            }

            gram[row, row] *= Vectors<T>.Of(1 - (64 * count * Vectors<T>.Epsilon));
        }

        return !new Cholesky<T>(count).TryFactor(gram);
    }

    // An entry of the signal, moved by the step from one entry of the window to another and wrapped round.
    private int Shifted(int entry, int from, int to, int[] sides)
    {
        int index = 0;
        for (int axis = _shape.Rank - 1, stride = 1; axis >= 0; stride *= _shape[axis--])
        {
            int size = _shape[axis];
            index += stride * (((entry % size) + (to % sides[axis]) - (from % sides[axis]) + size) % size);
            (entry, from, to) = (entry / size, from / sides[axis], to / sides[axis]);
        }

        return index;
    }

    // All stripes along an axis are one family, so only those that x has count.
    private bool HasStripedRival(int axis)
    {
        var stripe = new T[work.Signal.Length];
        int stride = 1;
        for (int inner = axis + 1; inner < _shape.Rank; inner++)
        {
            stride *= _shape[inner];
        }

        for (int start = 0; start < _shape.Count; start += stride * _shape[axis])
        {
            stripe.AsSpan(start, stride).Fill(T.One);
        }

        if (FamilyOf(stripe, Unseen(stripe)) is not { } family)
        {
            return false;
        }

        family.Zeros.UniteWith(changes.Cosupport);
        return Exactness.Dimension(work, family.Zeros) > family.Equations / 2;
    }

    // Null if M sees all of the probe, or loses a part that is not cosparse.
    private Family? FamilyOf(T[] probe, T[] unseen)
    {
        double lost = Math.Min(1, Vectors<T>.Dot(unseen, probe) / Vectors<T>.Dot(probe, probe));
        if (!(lost > work.Rows.Tolerance))
        {
            return null;
        }

        Cosupport<T> zeros = work.Rows.ZerosOf(unseen, Faint * Math.Sqrt((1 - lost) / (lost * probe.Length)));
        return zeros.Count > work.Rows.Count / 8
            ? new(zeros, 1 - lost, (1 - lost) * Exactness.Dimension(work, zeros))
            : null;
    }

    private T[] Unseen(T[] signal)
    {
        T[] image = new T[work.Data.Length], part = new T[signal.Length];
        work.Measurement.Apply(signal, image);
        work.FitLeastNorm(image, part);
        Vectors<T>.Subtract(signal, part, part);
        return part;
    }

    private sealed record Family(Cosupport<T> Zeros, double SeenShare, double Equations);
}
