using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
namespace Cosparse.Solvers;

/// <summary>Where GAMP starts: a guess at x, and the variance of its error.</summary>
internal static class StartingPoint
{
    private const int PowerSteps = 60;

    // A constant that leaves less than this share of y's power is an offset, and says nothing of the signal's size.
    private const double OffsetShare = 1e-2;

    /// <param name="measurement">M.</param>
    /// <param name="likelihood">The loss, with y.</param>
    /// <param name="smooth">Gives a smooth signal that roughly fits y.</param>
    /// <param name="random">For a start that needs a guess.</param>
    public static (double[] Guess, double Variance) For(
        LinearOperator<double> measurement, Likelihood likelihood, Func<double[]> smooth, SeededRandom random)
    {
        double[] guess = new double[measurement.Domain.Length], y = likelihood.Data;
        double squares = SquaredEntries<double>.SumOf(measurement), variance = Vectors<double>.Dot(y, y) / squares;
        if (!(variance is > 0 and < double.PositiveInfinity))
        {
            return (guess, 1);
        }

        if (likelihood is MagnitudeLikelihood)
        {
            return (FromMagnitudes(measurement, y, variance, random), variance);
        }

        if (likelihood is SignLikelihood)
        {
            return (guess, variance);
        }

        if (measurement.Gram is { Frequencies: null } gram && likelihood.NoiseShare > 0)
        {
            // A variance as large as the noise's would let the prior flatten the edges before the data could hold them.
            return (FromEntries(measurement, gram, y, smooth), 0.2 * likelihood.NoiseShare * variance);
        }

        // Through a matrix with a mean, or on a large offset, x's own mean swamps y. What is left says how much x
        // varies about it.
        (double level, double gain, double left) = ConstantFit(measurement, y);
        bool hasMean = gain > 4 * squares, isOffset = left > 0 && left < OffsetShare * variance * squares;
        if (hasMean || isOffset)
        {
            guess.AsSpan(0, measurement.Domain.Count).Fill(level);
            variance = hasMean
                ? Math.Max(left / SquaresBesideMean(measurement, squares), level * level)
                : left / squares / OffsetShare;
        }

        return (guess, variance);
    }

    /// <summary>The user's guess as a vector at the workspace's scale and origin.</summary>
    /// <exception cref="InvalidInputException">It is not a signal of this problem.</exception>
    public static double[] InWorkUnits<T>(NdArray start, Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (!work.Signal.Fits(start.Shape) || (start.IsComplex && !work.Signal.IsComplex))
        {
            throw new InvalidInputException(
                $"The start is {new Space(start.Shape, start.IsComplex)}, but the signal is {work.Signal}.");
        }

        double[] guess = work.Signal.VectorOf<double>(start);
        Origin.Restore(-work.Offset, guess.AsSpan(0, work.Signal.Count));
        Vectors<double>.Scale(1 / work.Scale, guess, guess);
        return double.IsFinite(Vectors<double>.Dot(guess, guess))
            ? guess
            : throw new InvalidInputException("The start holds NaN, infinity, or values far too large for the data.");
    }

    /// <summary>The variance of the error in the user's guess, from how badly it fits y.</summary>
    public static double VarianceOf(double[] guess, LinearOperator<double> measurement, Likelihood likelihood)
    {
        double[] predicted = new double[measurement.Range.Length];
        measurement.Apply(guess, predicted);
        double squares = SquaredEntries<double>.SumOf(measurement);
        return squares > 0 ? Math.Pow(likelihood.Misfit(predicted), 2) / squares : 0;
    }

    /// <summary>The mean square of y, less what a large offset in x adds to it.</summary>
    public static double PowerOf(LinearOperator<double> measurement, Likelihood likelihood)
    {
        double left = ConstantFit(measurement, likelihood.Data).Left / likelihood.Data.Length;
        return left > 0 ? Math.Min(likelihood.MeanSquare, left / OffsetShare) : likelihood.MeanSquare;
    }

    // Zero is a fixed point of phase retrieval. The direction in which large magnitudes gather is a better guess.
    private static double[] FromMagnitudes(
        LinearOperator<double> measurement, double[] y, double variance, SeededRandom random)
    {
        double[] guess = random.Gaussian<double>(measurement.Domain.Length);
        MagnitudeWeighted(measurement, y).PowerIterate(guess, PowerSteps);
        Vectors<double>.Scale(Math.Sqrt(variance * guess.Length / 2), guess, guess);
        return guess;
    }

    // Each measurement shows one entry, so x can start there.
    private static double[] FromEntries(
        LinearOperator<double> measurement, DiagonalGram gram, double[] y, Func<double[]> smooth)
    {
        double[] guess = new double[measurement.Domain.Length];
        measurement.ApplyAdjoint(y, guess);
        gram.Combine(gram, (gain, _) => gain > 0 ? 1 / gain : 0).ToMap<double>(measurement.Domain)(guess, guess);
        if (gram.Values.Contains(0))
        {
            // With so small a variance, the prior would keep a hole at zero as a feature.
            double[] filling = smooth();
            gram.Lost(tolerance: 0).ToMap<double>(measurement.Domain)(filling, filling);
            Vectors<double>.AddScaled(1, filling, guess);
        }

        return guess;
    }

    // The mean of a matrix swamps the sum of its squared entries too, but plays no part in what varies.
    private static double SquaresBesideMean(LinearOperator<double> measurement, double squares) =>
        measurement.Gram is null && measurement.HutchinsonTrace() is > 0 and double gain
            ? Math.Min(gain, squares)
            : squares;

    // The constant x that fits y best, the squared length of M·1, and that of the misfit.
    private static (double Level, double Gain, double Left) ConstantFit(LinearOperator<double> measurement, double[] y)
    {
        double[] rest = new double[y.Length];
        (double level, double gain) = measurement.FitConstant(y, rest);
        return (level, gain, Vectors<double>.Dot(rest, rest));
    }

    private static LinearOperator<double> MagnitudeWeighted(LinearOperator<double> measurement, double[] y)
    {
        int count = measurement.Range.Count;
        double meanSquare = Vectors<double>.Dot(y, y) / count;

        // The weights rise with y but level off, so that no single measurement decides. Less their mean, they take out
        // M's own leading directions; the shift then keeps the wanted eigenvalue the largest in size.
        double[] weights = [.. Enumerable.Range(0, y.Length).Select(
            i => Math.Pow(y[i % count], 2)).Select(power => power / (power + meanSquare))];
        double mean = weights.Average(), shift = 0.5 * mean * measurement.SquaredNormBound();
        weights = Array.ConvertAll(weights, weight => weight - mean);
        void Map(ReadOnlySpan<double> x, Span<double> result)
        {
            measurement.WeightedNormal(weights, x, result);
            Vectors<double>.AddScaled(shift, x, result);
        }

        return new DelegateOperator<double>(measurement.Domain, measurement.Domain, Map, Map);
    }
}
