using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The worked examples of Nam et al., "The Cosparse Analysis Model and Algorithms".</summary>
internal static class PaperExamples
{
    /// <summary>Figure 1: log₂ of the number of subspaces of one dimension in each model, for n = p = 2d.</summary>
    public static (double Synthesis, double Analysis) Log2Subspaces(int length, int dimension) =>
        (Subsets.Log2Count(2 * length, dimension), Subsets.Log2Count(2 * length, length - dimension));

    /// <summary>Figure 2: 128 samples of a quadratic with one jump, under four levels of undecimated db3.</summary>
    public static (LinearOperator<double> Analysis, NdArray<double> Signal) PiecewiseQuadratic()
    {
        const int Length = 128;

        // The transform is periodic, so the two ends of one parabola meet in the jump.
        double[] values =
        [
            .. Enumerable.Range(Length / 2, Length)
                .Select(sample => (double)(sample % Length) / Length)
                .Select(time => 1 + (2 * time) - (time * time)),
        ];
        return (Wavelets.Undecimated<double>(new(Length), order: 3, levels: 4), new(new(Length), values));
    }

    /// <summary>Figure 3, left: the two terms of a picture's dimension, J(Λ) and |V| − |V(Λ)|.</summary>
    public static (int Regions, int LonePixels) Regions(NdArray picture)
    {
        LinearOperator<double> analysis = FiniteDifferences.Of<double>(picture.Shape);
        int[] cosupport = [.. CosparseModel.Cosupport(analysis, picture)];
        ReadOnlySpan<int> sizes = ((GraphSubspace<double>)Subspace<double>.Structured(analysis, cosupport)!).Sizes;
        return (sizes.Length - sizes.Count(1), sizes.Count(1));
    }

    /// <summary>Figure 3, right: a square picture with the largest subspace that its cosparsity allows.</summary>
    public static NdArray<double> WorstPicture(int side, int cosparsity) =>
        new PixelGrid(side, side).WorstPicture(cosparsity);

    /// <summary>Section 6.2: twice each bound of Proposition 6, rounded up. The second is condition (15).</summary>
    public static (int Conjectured, int Sufficient) UniquenessCounts(int side, int cosparsity)
    {
        Quantity bounds = Uniqueness.DifferenceBounds(side, cosparsity);
        return ((int)Math.Ceiling(2 * bounds.Lower), (int)Math.Ceiling(2 * bounds.Upper));
    }

    /// <summary>Section 5.4: a 32×32 picture with one quadrant raised, and 640 Gaussian measurements of it.</summary>
    public static (RecoveryConditions Conditions, IReadOnlyList<int> Cosupport) RaisedQuadrant(int seed)
    {
        const int Side = 32, Measurements = 640;
        Shape shape = new(Side, Side);
        double[] pixels =
            [.. Enumerable.Range(0, shape.Count).Select(i => Math.Max(i / Side, i % Side) < Side / 2 ? 1.0 : 0)];
        double[] entries = new SeededRandom(seed).Gaussian<double>(Measurements * shape.Count);
        var matrix = new NdArray<double>(new(Measurements, shape.Count), entries);
        LinearOperator<double> analysis = FiniteDifferences.Of<double>(shape);
        return (
            new(LinearOperator.Matrix<double>(matrix, shape), analysis),
            CosparseModel.Cosupport(analysis, new NdArray<double>(shape, pixels)));
    }
}
