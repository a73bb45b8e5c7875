using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Tells a cosupport that explains the data from one that would fit any data.</summary>
internal static class Exactness
{
    /// <summary>
    /// Whether x fits the data, and has clear zeros that no fit would have by chance. No solver calls an answer exact
    /// on any other ground, and <see cref="Verification"/> then asks whether it is the only such x.
    /// </summary>
    public static bool Holds<T>(Workspace<T> work, T[] x)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        work.Misfit(x, work.BestFit.Data) <= work.Rows.Tolerance * Vectors<T>.Norm(work.Data)
        && IsClear(work, x)
        && Holds(work, work.Rows.ZerosOf(x));

    /// <summary>
    /// Whether an x that fits the data and is zero on this cosupport is the cosparse signal behind them. It is if the
    /// cosupport's subspace has far fewer dimensions than there are equations. Counting zeros is not enough where
    /// rows of Ω depend on each other, as differences do.
    /// </summary>
    public static bool Holds<T>(Workspace<T> work, Cosupport<T> cosupport)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int equations = work.Equations.Rank, dimension = Dimension(work, cosupport);
        if (work.Equations.IsDetermined || work.Equations.SeesEntries)
        {
            // The data may be entries of x, and then rounding or low counts give equal neighbours by chance.
            return work.BestFit.IsExact && dimension <= Math.Max(1, equations / 10);
        }

        // Half is the uniqueness condition of Proposition 3 of Nam et al. Independent zeros are each an equation that
        // would not hold by chance.
        bool areIndependent = dimension == work.Signal.Length - (cosupport.Count * work.Analysis.Range.Planes);
        return work.BestFit.IsExact
            && dimension <= (areIndependent ? Math.Max(equations / 2, (0.95 * equations) - 2) : equations / 2);
    }

    /// <summary>
    /// Whether the coefficients of x fall clearly into zeros and others. Where M is ill-conditioned, a wrong x can fit
    /// the data with coefficients that only dwindle, and those crowd round the level that counts as zero.
    /// </summary>
    public static bool IsClear<T>(Workspace<T> work, ReadOnlySpan<T> x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] magnitudes = work.Rows.MagnitudesOf(x);
        double level = work.Rows.ZeroLevel(magnitudes, x);
        int others = AnalysisRows<T>.Above(magnitudes, level).Length;
        int faint = others - AnalysisRows<T>.Above(magnitudes, 10 * level).Length;
        return faint <= (others / 5) + 4;
    }

    /// <summary>
    /// The real dimension of the signals that are zero on a cosupport; estimated if Ω is large and has no structure.
    /// </summary>
    public static int Dimension<T>(Workspace<T> work, Cosupport<T> cosupport)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Subspace<T> subspace = work.SubspaceOf(cosupport);
        if (subspace.Dimension is { } known)
        {
            return known;
        }

        // Where Ω's own null space is not known, it is taken to be as small as the number of rows allows.
        int planes = work.Analysis.Range.Planes, leftOut = work.Rows.Count - cosupport.Count;
        int bound = Subspace<T>.MostDimension(work.Analysis, leftOut, Vectors<T>.Epsilon)
            ?? ((leftOut * planes) + Math.Max(0, work.Signal.Length - (work.Rows.Count * planes)));
        if (bound <= work.Equations.Rank / 4)
        {
            return bound;
        }

        // The part of white noise that lies in the subspace has a squared length of about its dimension. Both the
        // margin and a projection that stops early err on the high side.
        T[] noise = work.Random.Fork(3).Gaussian<T>(work.Signal.Length);
        subspace.Project(noise);
        double squared = Vectors<T>.Dot(noise, noise);
        return (int)Math.Min(Math.Min(bound, noise.Length), squared + (4 * Math.Sqrt(2 * squared)) + 16);
    }
}
