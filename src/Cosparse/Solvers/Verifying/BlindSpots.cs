using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Looks for simple signals that M loses, which would let a wrong x be about as cosparse as the true one.
/// </summary>
/// <remarks>
/// <see cref="Exactness"/> counts all equations. But under a mask, a reduction or whole rows of k-space only a few of
/// them bear on any one place, and only a few samples of radial lines bear on a stripe. If the part of a probe that M
/// does not see is cosparse, its cosupport marks out such a family of signals, and the share that M does see is the
/// number of equations for each of the family's dimensions.
/// </remarks>
internal sealed class BlindSpots<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A coefficient counts as zero below this share of what it would be if M spread the probe evenly.
    private const double Faint = 0.03;

    // The side of the window in which a lost signal is looked for. Four radial lines lose one of this size.
    private const int Window = 4;

    /// <summary>Whether the equations that bear on some place or family are too few to vouch for x.</summary>
    public bool LeaveRivalsTo(T[] x)
    {
        if (work.Geometry.IsDetermined)
        {
            return false;
        }

        Shape shape = work.Signal.Shape.Squeezed();
        bool hasRival = (work.Geometry.NullSpace is { } nullSpace && ForcedZeros.AreIn(work, nullSpace, x))
            || HasLocalRival(x, shape)
            || FaintRipples.MayBeIn(work, x);
        for (int axis = 0; shape.Rank > 1 && axis < shape.Rank && !hasRival; axis++)
        {
            hasRival = HasStripedRival(x, shape, axis);
        }

        return hasRival;
    }

    // One spike stands for all places, so all of x's dimensions count against it. Along a short line, boxes of whole
    // widths tie with each other so often that half of the equations is too many.
    private bool HasLocalRival(T[] x, Shape shape)
    {
        bool isUniform = work.Measurement.Gram is { Frequencies: not null, IsExact: true };
        int place = isUniform ? 0 : LeastSeenPlace();
        var spike = new T[x.Length];
        spike[place] = T.One;
        T[] unseen = Unseen(spike);
        if (isUniform && LosesWindow(unseen, shape))
        {
            return true;
        }

        if (FamilyOf(spike, unseen) is not { } family)
        {
            return false;
        }

        // Under aliasing, M takes some other place for this very one.
        unseen[place] = T.Zero;
        return Vectors<T>.MaxAbs(unseen) + work.Rows.Tolerance >= 0.999 * family.SeenShare
            || Exactness.Dimension(work, work.Rows.ZerosOf(x)) > family.Equations / 4;
    }

    private int LeastSeenPlace()
    {
        T[] lost = Unseen(work.Random.Fork(4).Signs<T>(work.Signal.Length));
        Vectors<T>.Multiply(lost, lost, lost);
        return AnalysisRows<T>.LargestAbove(lost, -1, 1)[0];
    }

    // For an M that treats all places alike, shifts of what it loses of the first entry give its Gram matrix there.
    private static bool LosesWindow(T[] unseen, Shape shape)
    {
        int[] sides = [.. shape.Sizes.ToArray().Select(size => Math.Min(size, shape.Rank > 3 ? 2 : Window))];
        int count = sides.Aggregate(1, (product, side) => product * side);
        var gram = new Matrix<T>(count, count);
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < count; column++)
            {
                gram[row, column] = -unseen[ShiftBetween(row, column, sides, shape)];
            }

            gram[row, row] += Vectors<T>.Of(1 - (4 * count * Vectors<T>.Epsilon));
        }

        return !new Cholesky<T>(count).TryFactor(gram);
    }

    // The index in the signal of the step from one entry of the window to another, wrapped round.
    private static int ShiftBetween(int from, int to, int[] sides, Shape shape)
    {
        int index = 0;
        for (int axis = shape.Rank - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            index += stride * (((to % sides[axis]) - (from % sides[axis]) + shape[axis]) % shape[axis]);
            (from, to) = (from / sides[axis], to / sides[axis]);
        }

        return index;
    }

    // All stripes along an axis are one family, so only those that x has count.
    private bool HasStripedRival(T[] x, Shape shape, int axis)
    {
        var stripe = new T[x.Length];
        int stride = 1;
        for (int inner = axis + 1; inner < shape.Rank; inner++)
        {
            stride *= shape[inner];
        }

        for (int start = 0; start < shape.Count; start += stride * shape[axis])
        {
            stripe.AsSpan(start, stride).Fill(T.One);
        }

        if (FamilyOf(stripe, Unseen(stripe)) is not { } family)
        {
            return false;
        }

        family.Zeros.UniteWith(work.Rows.ZerosOf(x));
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
        work.Geometry.FitLeastNorm(image, part);
        Vectors<T>.Subtract(signal, part, part);
        return part;
    }

    private sealed record Family(Cosupport<T> Zeros, double SeenShare, double Equations);
}
