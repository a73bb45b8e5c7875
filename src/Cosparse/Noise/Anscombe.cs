namespace Cosparse.Noise;

/// <summary>
/// The generalised Anscombe transform, which turns Poisson-Gaussian noise into nearly Gaussian noise of level 1, with
/// the closed form of its unbiased inverse (Mäkitalo and Foi, "Optimal inversion of the generalized Anscombe
/// transformation for Poisson-Gaussian noise").
/// </summary>
internal sealed class Anscombe(double gain, double readNoise)
{
    // What the transform makes of no counts at all, below which its inverse is zero.
    private static readonly double Least = 2 * Math.Sqrt(3.0 / 8);

    private readonly double _shift = Math.Pow(readNoise / gain, 2);

    public double Stabilise(double measured) => 2 * Math.Sqrt(Math.Max((measured / gain) + (3.0 / 8) + _shift, 0));

    /// <summary>The mean of the measurements whose transforms have this mean.</summary>
    public double Invert(double mean)
    {
        double d = Math.Max(mean, Least), root = Math.Sqrt(1.5);
        double counts = (d * d / 4) + (root / (4 * d)) - (11 / (8 * d * d)) + (5 * root / (8 * d * d * d)) - 0.125;
        return gain * Math.Max(counts - _shift, 0);
    }
}
