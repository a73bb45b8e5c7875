using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>Two pictures of one cosparsity, whose subspaces differ widely in dimension.</summary>
internal sealed class NamDimensions() : Experiment("nam-dimensions", "Nam et al., Figure 3: subspace dimensions")
{
    private const int Side = 256;
    private const string Slip = "The paper's inequality (13) gives our bounds; its printed ones are each 5 lower.";

    public override Reproduction Run(RunContext context)
    {
        NdArray<double> phantom = Phantom.SheppLogan(Side);
        LinearOperator<double> analysis = FiniteDifferences.Of<double>(phantom.Shape);
        int cosparsity = CosparseModel.Cosparsity(analysis, phantom);
        NdArray<double> worst = PaperExamples.WorstPicture(Side, cosparsity);
        double least = DimensionOf(phantom), most = DimensionOf(worst);
        Quantity bounds = Uniqueness.DifferenceBounds(Side, cosparsity);
        return new(
            $"{phantom.Shape} pictures; horizontal and vertical differences",
            [
                Comparison.Count("cosparsity of the phantom", 128014, cosparsity),
                Comparison.Count("its regions of more than one pixel", 14, PaperExamples.Regions(phantom).Regions),
                Comparison.Count("its dimension", 14, least) with
                {
                    Reason = "A pixel that differs from all four neighbours adds a dimension, and the paper takes " +
                        "the phantom to have none.",
                },
                Comparison.Count("largest dimension at that cosparsity", 1276, most),
                Comparison.Count("lower bound on it", 1270, Math.Round(bounds.Lower)) with { Reason = Slip },
                Comparison.Count("upper bound on it", 1524, Math.Round(bounds.Upper)) with { Reason = Slip },
            ],
            [
                new Picture("Phantom", $"dimension {least}", phantom),
                new Picture("Worst case", $"dimension {most}", worst),
            ]);

        double DimensionOf(NdArray picture) =>
            CosparseModel.Dimension(analysis, CosparseModel.Cosupport(analysis, picture)).Value;
    }
}
