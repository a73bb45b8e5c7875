using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>Weights that spare the large coefficients, so that a convex penalty acts as a logarithmic one.</summary>
internal static class Reweighting<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Gives each group the weight 1/(1 + r) for ℓ1 or 1/(1 + r²) for ℓ2, with r = length/threshold.</summary>
    public static void Weigh(
        Groups<T> groups, ReadOnlySpan<T> coefficients, double threshold, Penalty penalty, Span<T> weights)
    {
        using var lengths = new Scratch<T>(groups.Count);
        groups.Lengths(coefficients, lengths.Span);
        Elementwise.For<T, Weighing>(
            groups.Count, new(lengths.Span, Vectors<T>.Of(threshold > 0 ? 1 / threshold : 0), penalty == Penalty.L1));
        groups.Spread(lengths.Span, weights);
    }

    /// <summary>Turns each length into its weight.</summary>
    private readonly ref struct Weighing(Span<T> lengths, T inverseThreshold, bool isL1) : IStep<T>
    {
        private readonly ref T _lengths = ref Vectors<T>.First(lengths, lengths.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV one = TV.Create(T.One), ratio = TV.Load(in _lengths, i) * TV.Create(inverseThreshold);
            (one / (one + (isL1 ? ratio : ratio * ratio))).Store(ref _lengths, i);
            return default;
        }
    }
}
