using Cosparse.Numerics;
using Curves = Cosparse.Learning.Curves<float, Cosparse.Numerics.OneLane<float>>;

namespace Cosparse.Learning;

/// <summary>
/// The penalty that a cascade's first step puts on one coefficient, while the patch's others are fixed.
/// </summary>
internal static class PenaltyCurve
{
    /// <summary>The integral of φ from zero to each of some rising values of z, in units of the noise level.</summary>
    /// <param name="model">The cascade.</param>
    /// <param name="filter">Whose coefficient it is.</param>
    /// <param name="others">The value of every other coefficient.</param>
    /// <param name="z">Close values, from zero up.</param>
    public static double[] Of(CascadeModel model, int filter, double others, double[] z)
    {
        var weights = new StepWeights<float>(model.Layout, model.Weights, step: 0);
        float[] sizes = new float[model.Layout.Filters];
        Array.Fill(sizes, Value(Curves.Size(Curves.Of(others))));
        double[] penalty = new double[z.Length];
        for (int i = 1; i < z.Length; i++)
        {
            OneLane<float> middle = Curves.Of((z[i - 1] + z[i]) / 2);
            sizes[filter] = Value(Curves.Size(middle));
            float slope = Value(Curves.Share(Curves.Of(Gate(weights, sizes, filter))) * Curves.Held(middle));
            penalty[i] = penalty[i - 1] + (slope * (z[i] - z[i - 1]));
        }

        return penalty;
    }

    private static double Gate(StepWeights<float> weights, float[] sizes, int filter)
    {
        MatrixSpan<float> grouping = weights[Part.Grouping];
        double gate = weights[Part.GateBias][0, filter] + (weights[Part.Own][0, filter] * sizes[filter]);
        for (int group = 0; group < grouping.Columns; group++)
        {
            double activity = weights[Part.GroupBias][0, group];
            for (int other = 0; other < sizes.Length; other++)
            {
                activity += sizes[other] * grouping[other, group];
            }

            gate += Math.Max(activity, 0) * weights[Part.Gating][group, filter];
        }

        return gate;
    }

    private static float Value(OneLane<float> lane)
    {
        float value = 0;
        lane.Store(ref value, 0);
        return value;
    }
}
