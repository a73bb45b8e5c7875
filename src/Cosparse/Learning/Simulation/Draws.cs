using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>The distributions that simulated instruments draw from.</summary>
internal static class Draws
{
    // From this mean on, a rounded Gaussian stands for a Poisson count.
    private const double ManyPhotons = 40;

    public static bool Chance(this SeededRandom random, double probability) => random.NextDouble() < probability;

    public static double Between(this SeededRandom random, double least, double most) =>
        double.Lerp(least, most, random.NextDouble());

    /// <summary>Even in the logarithm.</summary>
    public static double Scale(this SeededRandom random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    public static double Normal(this SeededRandom random) =>
        Math.Sqrt(-2 * Math.Log(random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double Poisson(this SeededRandom random, double mean)
    {
        if (mean >= ManyPhotons)
        {
            return Math.Max(Math.Round(mean + (Math.Sqrt(mean) * random.Normal())), 0);
        }

        int count = 0;
        for (double term = Math.Exp(-mean), rest = random.NextDouble() - term; rest > 0 && term > 0; rest -= term)
        {
            term *= mean / ++count;
        }

        return count;
    }
}
