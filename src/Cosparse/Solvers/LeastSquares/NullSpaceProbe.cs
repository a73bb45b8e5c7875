using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Looks for a signal that both M and Ω send to zero, from their products alone.</summary>
internal static class NullSpaceProbe
{
    private const int MostSteps = 400;

    /// <summary>True only if such a signal was found. A badly conditioned pair can hide one.</summary>
    public static bool FindsShared<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (work.Analysis.Gram is { IsExact: true } gram && !gram.Values.Contains(0))
        {
            return false;
        }

        double tiny = Math.Sqrt(Vectors<T>.Epsilon);
        LinearOperator<T> measurement = Unit(work.Measurement, work.Equations.Gain);
        var signal = new T[work.Signal.Length];
        var components = new Components(work.Signal.Count);
        if (work.Analysis.TryConnect(work.Rows.All().ToFlags(), components) && components.Count == 1)
        {
            // Differences on a connected graph lose only constants.
            Array.Fill(signal, T.One);
            return Shrinkage(measurement, signal) <= tiny;
        }

        // What least squares cannot bring back of a random signal lies in the null space.
        LinearOperator<T> both = LinearOperator.Stack(measurement, Unit(work.Analysis, work.Rows.SquaredNorm));
        work.Random.Fork(1).FillGaussian<T>(signal);
        T[] image = new T[both.Range.Length], seen = new T[signal.Length];
        both.Apply(signal, image);
        Lsqr.Solve<T>(
            both.Apply, both.ApplyAdjoint, image, seen, new(MostSteps, 100 * Vectors<T>.Epsilon), work.Cancellation);
        Vectors<T>.Subtract(signal, seen, signal);
        return Shrinkage(both, signal) <= 100 * tiny;
    }

    private static LinearOperator<T> Unit<T>(LinearOperator<T> source, double squaredNorm)
        where T : unmanaged, IFloatingPointIeee754<T> => (squaredNorm > 0 ? 1 / Math.Sqrt(squaredNorm) : 1) * source;

    private static double Shrinkage<T>(LinearOperator<T> source, T[] signal)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var image = new T[source.Range.Length];
        source.Apply(signal, image);
        return Vectors<T>.Norm(image) / Vectors<T>.Norm(signal);
    }
}
