using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>How many measurements single out the phantom among the pictures of its cosparsity.</summary>
internal sealed class NamUniqueness() : Experiment("nam-uniqueness", "Nam et al., Section 6.2: uniqueness counts")
{
    private static readonly int[] Sides = [64, 128, 256, 384, 512];

    public override Reproduction Run(RunContext context)
    {
        Dictionary<int, (int Conjectured, int Sufficient)> counts = Sides.ToDictionary(side => side, CountsAt);
        Curve[] curves =
        [
            Curve.Of("sufficient", Sides, Sides.Select(side => (double)counts[side].Sufficient)),
            Curve.Of("necessary", Sides, Sides.Select(side => (double)counts[side].Conjectured)),
        ];
        return new(
            "the phantom; horizontal and vertical differences",
            [
                Comparison.Count("256×256, conjectured to be necessary", 2551, counts[256].Conjectured),
                Comparison.Count("256×256, sufficient by (15)", 3058, counts[256].Sufficient),
                Comparison.Count("512×512, sufficient by (15)", 6126, counts[512].Sufficient) with
                {
                    Reason = "The paper's condition (15), m ≥ 2d − ℓ, gives our count from its own d and ℓ.",
                },
            ],
            [new Chart("Measurements for uniqueness", "side of the phantom", "m", curves)]);
    }

    private static (int Conjectured, int Sufficient) CountsAt(int side)
    {
        NdArray<double> phantom = Phantom.SheppLogan(side);
        int cosparsity = CosparseModel.Cosparsity(FiniteDifferences.Of<double>(phantom.Shape), phantom);
        return PaperExamples.UniquenessCounts(side, cosparsity);
    }
}
