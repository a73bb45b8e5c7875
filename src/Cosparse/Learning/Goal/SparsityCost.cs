using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// J of Hawe, Kleinsteuber and Diepold's equation (39): half the mean, over the patches s, of the square of
/// Σᵢ ((Ωs)ᵢ² + ν)^(p/2) / p. The square makes a few patches that fit badly count for more than many that fit well.
/// </summary>
internal sealed class SparsityCost(PatchSample patches, AtomSpace space, double exponent, double smoothing) : ICost
{
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        float[] atoms = space.ToPixels(point);
        double[] slopes = gradient.IsEmpty ? [] : new double[atoms.Length];
        double total = SumOverPatches(atoms, slopes);
        if (!gradient.IsEmpty)
        {
            Vectors<double>.AddScaled(1 / (exponent * patches.Count), space.ToCoordinates(slopes), gradient);
        }

        return total / (2 * exponent * exponent * patches.Count);
    }

    /// <summary>
    /// The only step that sees the patches. Each group's sums depend on nothing but the atoms and that group, and are
    /// added in order, so it does not matter to the result who computes which.
    /// </summary>
    private double SumOverPatches(float[] atoms, Span<double> slopes)
    {
        int groups = patches.GroupCount;
        using var values = new Scratch<double>(groups);
        using var parts = new Scratch<float>(groups * slopes.Length);
        Kernel.Run<float, SparsityKernel>(
            new(patches, atoms, (float)exponent, (float)smoothing, values.Span, parts.Span), groups);

        for (int group = 0; group < groups; group++)
        {
            ReadOnlySpan<float> part = parts.Span.Slice(group * slopes.Length, slopes.Length);
            for (int i = 0; i < part.Length; i++)
            {
                slopes[i] += part[i];
            }
        }

        return Vectors<double>.Sum(values.Span);
    }
}
