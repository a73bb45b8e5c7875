using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Looks for a signal that both M and Ω send to zero, from their products alone.</summary>
internal static class NullSpaceProbe
{
    private const int MostSteps = 400;

    /// <summary>True only if such a signal was found. A badly conditioned pair can hide one.</summary>
    public static bool FindsShared<T>(NormalEquations<T> equations, SeededRandom random, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        AnalysisRows<T> rows = equations.Rows;
        if (rows.Operator.Gram is { IsExact: true } gram && !gram.Values.Contains(0))
        {
            return false;
        }

        double tiny = Math.Sqrt(Vectors<T>.Epsilon);
        LinearOperator<T> measurement = Unit(equations.Measurement, equations.Gain);
        var signal = new T[equations.Signal.Length];
        var components = new Components(equations.Signal.Count);
        if (rows.Operator.TryConnect(rows.All().ToFlags(), components) && components.Count == 1)
        {
            // Differences on a connected graph lose only constants.
            Array.Fill(signal, T.One);
            return GainOn(measurement, signal) <= tiny;
        }

        // What least squares cannot bring back of a random signal lies in the null space.
        LinearOperator<T> both = LinearOperator.Stack(measurement, Unit(rows.Operator, rows.SquaredNorm));
        random.FillGaussian<T>(signal);
        T[] image = new T[both.Range.Length], seen = new T[signal.Length];
        both.Apply(signal, image);
        Lsqr.Solve<T>(
            both.Apply, both.ApplyAdjoint, image, seen, new(MostSteps, 100 * Vectors<T>.Epsilon), cancellation);
        Vectors<T>.Subtract(signal, seen, signal);
        return GainOn(both, signal) <= 100 * tiny;
    }

    private static LinearOperator<T> Unit<T>(LinearOperator<T> source, double squaredNorm)
        where T : unmanaged, IFloatingPointIeee754<T> => (squaredNorm > 0 ? 1 / Math.Sqrt(squaredNorm) : 1) * source;

    private static double GainOn<T>(LinearOperator<T> source, T[] signal)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var image = new T[source.Range.Length];
        source.Apply(signal, image);
        return Vectors<T>.Norm(image) / Vectors<T>.Norm(signal);
    }
}
