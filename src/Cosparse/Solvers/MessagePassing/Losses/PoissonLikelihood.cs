using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>y·unit is a Poisson count with the mean z·unit.</summary>
internal sealed class PoissonLikelihood(double[] data, double unit, bool isMap) : Likelihood(data)
{
    // The posterior is integrated out to where its logarithm has fallen by half the square of this.
    private const double Reach = 7.5;

    private static readonly (double Node, double Weight)[] Rule = GaussLegendre.On01(32);

    public override bool HasNoise => false;

    public override double NoiseShare { get; } =
        data.Sum() is > 0 and double total ? total / unit / Vectors<double>.Dot(data, data) : 0;

    protected override void EstimateSum(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), DataOf(block, 0), unit, isMap));

    private readonly ref struct Step(Entries entries, ReadOnlySpan<double> data, double unit, bool isMap)
        : IStep<double>
    {
        private readonly Entries _entries = entries;
        private readonly ref double _data = ref Vectors<double>.First(data, data.Length);

        // In counts, the posterior is zʸ·exp(−(z − centre)²/2ν) on z > 0, with centre = p − ν.
        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV zero = default, half = TV.Create(0.5), toCounts = TV.Create(unit), back = TV.Create(1 / unit);
            TV count = TV.Load(in _data, i) * toCounts, variance = _entries.Variance<TV>(i) * toCounts * toCounts;
            TV centre = (_entries.Real<TV>(i) * toCounts) - variance, product = variance * count;
            TV root = TV.Sqrt(TV.MultiplyAdd(centre, centre, TV.Create(4) * product));
            TV mode = Lanes.Choose(zero, centre, (product + product) / (root - centre), half * (centre + root));
            TV curved = TV.WhereGreater(mode, zero, variance * mode / root);
            (TV mean, TV spread) = isMap ? (mode, curved) : Integrate(count, variance, centre, mode, curved);
            return _entries.Set(i, mean * back, spread * back * back);
        }

        [MethodImpl(Kernel.Hot)]
        private static (TV Mean, TV Variance) Integrate<TV>(TV count, TV variance, TV centre, TV mode, TV curved)
            where TV : unmanaged, ISimd<TV, double>
        {
            // To the left the curvature only grows. To the right the posterior falls at least as fast as its Gaussian
            // factor does, and as a gamma density with the slope at the mode for its rate.
            TV reach = TV.Create(Reach), fall = TV.Create(Reach * Reach / 2), half = TV.Create(0.5);
            TV slope = Lanes.Choose(count, default, count / mode, TV.Max(default, -centre / variance));
            TV left = TV.Min(mode, reach * TV.Sqrt(curved));
            TV right = TV.Min(reach * TV.Sqrt(variance), TV.MultiplyAdd(reach, TV.Sqrt(count), fall) / slope);
            TV mass = default, first = default, second = default, inverse = TV.Create(1) / variance;
            foreach ((double node, double weight) in Rule)
            {
                TV offset = (TV.Create(node) * (left + right)) - left;
                TV rise = TV.WhereGreater(count, default, count * TV.Log(TV.Create(1) + (offset / mode)));
                TV density =
                    TV.Create(weight) * TV.Exp(rise - (offset * TV.MultiplyAdd(half * offset, inverse, slope)));
                (mass, first, second) = (mass + density, TV.MultiplyAdd(density, offset, first), TV.MultiplyAdd(
                    density * offset, offset, second));
            }

            first /= mass;
            return (mode + first, (second / mass) - (first * first));
        }
    }
}
