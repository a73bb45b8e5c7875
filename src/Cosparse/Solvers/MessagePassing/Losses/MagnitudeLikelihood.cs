using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// y = |z + e|. Given y, the sum's phase follows a von Mises law, or its sign a logistic one if it is real.
/// </summary>
internal sealed class MagnitudeLikelihood(double[] data, bool isComplex, bool isMap) : Likelihood(data)
{
    // (1 − I₁(κ)/I₀(κ))·(κ + 1), which runs from 1 at zero to ½ at infinity.
    private static readonly HalfLineSeries Shortfall =
        new(kappa => ExactShortfall(kappa) * (kappa + 1), knee: 4, terms: 48);

    protected override double[] Noiseless(ReadOnlySpan<double> z)
    {
        double[] sizes = new double[z.Length];
        for (int i = 0, count = isComplex ? z.Length / 2 : z.Length; i < count; i++)
        {
            sizes[i] = isComplex ? double.Hypot(z[i], z[count + i]) : Math.Abs(z[i]);
        }

        return sizes;
    }

    protected override void EstimateSum(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), DataOf(block, 0), isMap));

    // The continued fraction of I₁/I₀, rewritten for its distance from 1, which is all that is left at a large κ.
    private static double ExactShortfall(double kappa)
    {
        double shortfall = 1;
        for (int order = 60 + (int)(8 * Math.Sqrt(kappa)); order > 0; order--)
        {
            double excess = (2 * order / kappa) - shortfall;
            shortfall = excess / (1 + excess);
        }

        return shortfall;
    }

    private readonly ref struct Step(Entries entries, ReadOnlySpan<double> magnitudes, bool isMap) : IStep<double>
    {
        private readonly Entries _entries = entries;
        private readonly ref double _magnitudes = ref Vectors<double>.First(magnitudes, magnitudes.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV one = TV.Create(1), seen = TV.Load(in _magnitudes, i), variance = _entries.Variance<TV>(i);
            TV size = TV.Sqrt(_entries.SquaredSize<TV>(i)), stretch = TV.WhereGreater(size, default, seen / size);
            if (isMap)
            {
                // The slope is zero along the number, and the stretch across it.
                return _entries.Scale(i, stretch, stretch * variance * TV.Create(1 - (1 / _entries.Planes)));
            }

            TV kappa = seen * size / variance;
            TV shortfall = _entries.Planes == 2
                ? Shortfall.At(kappa) / (kappa + one)
                : TV.Create(2) / (one + TV.Exp(TV.Min(kappa + kappa, TV.Create(740))));
            TV spread = seen * seen * shortfall * (TV.Create(2) - shortfall) * TV.Create(1 / _entries.Planes);
            return _entries.Scale(i, stretch * (one - shortfall), spread);
        }
    }
}
