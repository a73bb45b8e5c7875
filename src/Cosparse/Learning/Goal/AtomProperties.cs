using Cosparse.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cosparse.Learning;

/// <summary>What the two barriers of GOAL govern.</summary>
/// <param name="Coherence">The largest cosine between two atoms.</param>
/// <param name="SingularValues">From the largest down. Atoms of mean zero have none for the constant patch.</param>
internal sealed record AtomProperties(double Coherence, double[] SingularValues)
{
    public double ConditionNumber => SingularValues[0] / SingularValues[^1];

    public static AtomProperties Of(GoalModel model)
    {
        double coherence = 0;
        for (int i = 0; i < model.AtomCount; i++)
        {
            for (int j = 0; j < i; j++)
            {
                coherence = Math.Max(coherence, Math.Abs(Vectors<float>.Dot(model.Atom(i), model.Atom(j))));
            }
        }

        int pixels = model.PatchSize * model.PatchSize;
        IEnumerable<double> values = CreateMatrix.Dense<double>(model.AtomCount, pixels, (i, j) => model.Atom(i)[j])
            .Svd(computeVectors: false).S;
        return new(coherence, [.. values.Take(model.IsZeroMean ? pixels - 1 : pixels)]);
    }
}
