using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>How much farther thresholding's projection can lie from a signal than the best projection does.</summary>
internal static class NearOptimality
{
    private const int NoiseLevels = 8;

    public static Quantity Of(LinearOperator<double> analysis, int cosparsity, Inquiry inquiry) =>
        cosparsity == 0 || cosparsity == analysis.Range.Count || OrthogonalSubspace<double>.Suits(analysis)
            ? Quantity.Exactly(1)
            : ThresholdFaces.CanSearch(analysis, cosparsity)
                ? Quantity.Exactly(new ThresholdFaces(analysis, inquiry).WorstRatio(cosparsity))
                : Estimate(analysis, cosparsity, inquiry);

    // A cosparse signal with noise is at most that noise away from the model, so each trial gives a lower bound.
    private static Quantity Estimate(LinearOperator<double> analysis, int cosparsity, Inquiry inquiry)
    {
        double worst = 1, cost = 4 * Subspace.CostOf(analysis, cosparsity);
        for (int trial = Inquiry.Affordable(cost, 1, 32 * NoiseLevels); trial > 0; trial--)
        {
            var near = Subspace.Of(analysis, inquiry.Choose(analysis.Range.Count, cosparsity), inquiry);
            double[] noise = inquiry.Gaussian(analysis.Domain.Length), signal = [.. noise];
            if (!near.TryProject(signal))
            {
                break;
            }

            Vectors<double>.Subtract(noise, signal, noise);
            Vectors<double>.Scale(Math.ScaleB(1, -(trial % NoiseLevels)), noise, noise);
            Vectors<double>.AddScaled(1, noise, signal);

            int[] smallest = new int[cosparsity];
            Selection.Smallest<double>(analysis.Range.Magnitudes(analysis.Times(signal)), smallest);
            double[] projected = [.. signal];
            double distance = Vectors<double>.Norm(noise);
            if (distance > Quantity.Margin && Subspace.Of(analysis, smallest, inquiry).TryProject(projected))
            {
                worst = Math.Max(worst, Math.Pow(Vectors<double>.Distance(signal, projected) / distance, 2));
            }
        }

        return Quantity.Found(worst, isComplete: false);
    }
}
