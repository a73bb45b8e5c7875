using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Gives the search for outliers a problem with the same wild measurements, but with noise of one size, no large
/// offset, and no vast values.
/// </summary>
internal static class Taming
{
    // A constant is taken out of x if that leaves less than this share of y's spread.
    private const double MostContrast = 0.02;

    // Huber's cost treats all wild measurements alike, but beyond so many medians they leave no digits for the others.
    private const double Vast = 1e5;

    public static Problem<T> Of<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T> => Cut(Centred(problem.Whitened()));

    private static Problem<T> Centred<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (LinearOperator<T> measurement, Space signal) = problem.OnSignalSpace();
        T[] y = measurement.Range.VectorOf<T>(problem.Data), image = new T[y.Length], rest = new T[y.Length];
        measurement.Apply(signal.Ones<T>(), image);
        int[] rows = problem.PresentRows, seen = Array.FindAll(rows, row => !T.IsZero(image[row]));
        double level =
            seen is [] ? 0 : Quantiles.Median(seen.Length, i => double.CreateTruncating(y[seen[i]] / image[seen[i]]));
        Vectors<T>.Combine(1, y, -level, image, rest);
        return !(SpreadOf(rest) < MostContrast * SpreadOf(y))
            ? problem
            : problem.WithValues(new(measurement.Range.Shape, rest, measurement.Range.IsComplex)) with
            {
                IsReal = !signal.IsComplex,
                Bounds = null,
                LowerBounds = null,
                UpperBounds = null,
            };

        double SpreadOf(T[] values) => Quantiles.Spread(rows.Length, i => double.CreateTruncating(values[rows[i]]));
    }

    private static Problem<T> Cut<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] y = [.. problem.Data.Values], sizes = Array.FindAll(Array.ConvertAll(y, T.Abs), size => size > T.Zero);
        double most = sizes is [] ? 0 : Vast * Quantiles.Median(sizes.Length, i => double.CreateTruncating(sizes[i]));
        if (!(Vectors<T>.MaxAbs(sizes) > most))
        {
            return problem;
        }

        y = Array.ConvertAll(y, value => T.Clamp(value, Vectors<T>.Of(-most), Vectors<T>.Of(most)));
        return problem.WithValues(new(problem.Data.Shape, y, problem.Data.IsComplex));
    }
}
