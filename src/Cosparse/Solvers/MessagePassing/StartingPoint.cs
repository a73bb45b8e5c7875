using Cosparse.Numerics;
using Cosparse.Operators;
namespace Cosparse.Solvers;

/// <summary>Where GAMP starts: a guess at x, and the variance of its error.</summary>
internal static class StartingPoint
{
    private const int PowerSteps = 60;

    public static (double[] Guess, double Variance) For(
        LinearOperator<double> measurement, Likelihood likelihood, SeededRandom random)
    {
        double[] guess = new double[measurement.Domain.Length], y = likelihood.Data;
        double squares = SquaredEntries<double>.SumOf(measurement), variance = Vectors<double>.Dot(y, y) / squares;
        if (!(variance is > 0 and < double.PositiveInfinity))
        {
            return (guess, 1);
        }

        if (likelihood is MagnitudeLikelihood)
        {
            // Zero is a fixed point of phase retrieval. The direction in which large magnitudes gather is a better
            // guess.
            random.FillGaussian<double>(guess);
            MagnitudeWeighted(measurement, y).PowerIterate(guess, PowerSteps);
            Vectors<double>.Scale(Math.Sqrt(variance * guess.Length / 2), guess, guess);
            return (guess, variance);
        }

        if (measurement.Gram is { Frequencies: null } gram && likelihood is not SignLikelihood
            && likelihood.NoiseShare > 0)
        {
            // Each measurement shows one entry, so x can start there. A variance as large as the noise's would
            // let the prior flatten the edges before the data could hold them.
            measurement.ApplyAdjoint(y, guess);
            gram.Combine(gram, (gain, _) => gain > 0 ? 1 / gain : 0).ToMap<double>(measurement.Domain)(guess, guess);
            return (guess, 0.2 * likelihood.NoiseShare * variance);
        }

        // Through a matrix with a mean, x's own mean swamps y. What is left says how much x varies about it.
        double[] ones = [.. guess.Select((_, i) => i < measurement.Domain.Count ? 1.0 : 0)],
        image = new double[y.Length];
        measurement.Apply(ones, image);
        double gain = Vectors<double>.Dot(image, image);
        if (gain > 4 * squares && likelihood is not SignLikelihood)
        {
            double level = Vectors<double>.Dot(image, y) / gain;
            Vectors<double>.Scale(level, ones, guess);
            Vectors<double>.Combine(1, y, -level, image, image);
            variance = Math.Max(Vectors<double>.Dot(image, image) / squares, level * level);
        }

        return (guess, variance);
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
