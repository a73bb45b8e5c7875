using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Point spread functions, for <see cref="Restore.Deblur"/> and <see cref="Restore.Upscale"/>.</summary>
public static class PointSpread
{
    private const double MostDeviation = 250;
    private const double Reach = 4;

    /// <summary>A Gaussian, cut off at four deviations, that sums to 1.</summary>
    /// <param name="deviation">Its standard deviation, in pixels of the restored picture.</param>
    /// <param name="factor">The factor of an upscaling. An even one puts the centre between four entries.</param>
    /// <exception cref="InvalidInputException">The deviation is not above 0 and at most 250.</exception>
    public static NdArray<double> Gaussian(double deviation, int factor = 1) =>
        deviation is > 0 and <= MostDeviation
            ? Gaussian(deviation, (int)Math.Round(Reach * deviation), factor)
            : throw new InvalidInputException(FormattableString.Invariant(
                $"A Gaussian's deviation must be above 0 and at most {MostDeviation}, not {deviation}."));

    /// <summary>
    /// The model of Hawe, Kleinsteuber and Diepold for a reduction by d with an unknown blur: a Gaussian of deviation
    /// d/3 on 2d − 1 entries a side, or on 2d if d is even.
    /// </summary>
    /// <exception cref="InvalidInputException">The factor is not 1 to 16.</exception>
    public static NdArray<double> GaussianReduction(int factor) =>
        Gaussian(Camera.CheckFactor(factor) / 3.0, factor - 1, factor);

    /// <summary>A Gaussian with a deviation for each axis, cut off at four of them, that sums to 1.</summary>
    /// <param name="deviations">In samples. Zero leaves an axis sharp.</param>
    /// <exception cref="InvalidInputException">A deviation is not from 0 to 250.</exception>
    public static NdArray<double> Gaussian(ReadOnlySpan<double> deviations)
    {
        double[][] profiles = Array.ConvertAll(deviations.ToArray(), deviation =>
            Setting.Within(0, MostDeviation, deviation, "deviation of a Gaussian") == 0
                ? [1]
                : Profile(deviation, (int)Math.Round(Reach * deviation), factor: 1));
        var shape = new Shape(Array.ConvertAll(profiles, profile => profile.Length));
        var kernel = new NdArray<double>(shape);
        double[] sums = Array.ConvertAll(profiles, profile => profile.Sum());
        for (int i = 0; i < kernel.Values.Length; i++)
        {
            kernel.Values[i] = 1;
            for (int axis = shape.Rank - 1, rest = i; axis >= 0; rest /= shape[axis--])
            {
                kernel.Values[i] *= profiles[axis][rest % shape[axis]] / sums[axis];
            }
        }

        return kernel;
    }

    /// <summary>The kernel that has the same profile along both axes, scaled to sum to 1.</summary>
    internal static NdArray<double> Separable(double[] profile)
    {
        double sum = profile.Sum();
        var kernel = new NdArray<double>(new Shape(profile.Length, profile.Length));
        for (int i = 0; i < kernel.Values.Length; i++)
        {
            kernel.Values[i] = profile[i / profile.Length] / sum * (profile[i % profile.Length] / sum);
        }

        return kernel;
    }

    private static NdArray<double> Gaussian(double deviation, int radius, int factor) =>
        Separable(Profile(deviation, radius, factor));

    private static double[] Profile(double deviation, int radius, int factor)
    {
        double[] profile = new double[(2 * radius) + (factor % 2 == 0 ? 2 : 1)];
        double nearest = factor % 2 == 0 ? 0.5 : 0;
        for (int i = 0; i < profile.Length; i++)
        {
            // Relative to the nearest entry, so that a very narrow one does not vanish.
            double distance = i - ((profile.Length - 1) / 2.0);
            profile[i] = Math.Exp(((nearest * nearest) - (distance * distance)) / deviation / deviation / 2);
        }

        return profile;
    }
}
