using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>
/// Σ u − v + v·log(v/u), for the photons u = z/gain + b and v = max(0, y/gain + b) with b = (readNoise/gain)²: the
/// shifted Poisson model of Snyder, Hammoud and White, "Image recovery from data acquired with a
/// charge-coupled-device camera".
/// </summary>
/// <remarks>Below u = v/64 a steep parabola continues it, so that it is finite wherever a solver may step.</remarks>
internal sealed class PoissonGaussianTerm<T>(double gain, double readNoise) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double KneeShare = 1.0 / 64;

    // No mean count is taken for less than this, and no single variance for less than this share of the mean one.
    private const double LeastPhotons = 1e-3, LeastShare = 0.2;

    // Noise reaches no further below zero than so many deviations.
    private const double MostDeviations = 8;

    public override string Name => "poisson";

    internal override bool HasLipschitzGradient => false;

    internal override double? OwnNoise => 1;

    private Photons Scale => new(Vectors<T>.Of(1 / gain), Vectors<T>.Of(Math.Pow(readNoise / gain, 2)));

    internal override DataTerm<T> On(Space range, ReadOnlySpan<T> y)
    {
        RequireReal(range);
        foreach (T value in y)
        {
            if (double.CreateTruncating(value) < -MostDeviations * readNoise)
            {
                throw new InvalidInputException(FormattableString.Invariant(
                    $"Counts cannot be negative, but one is {value:G4}. Give a read noise, or the gaussian loss."));
            }
        }

        return this;
    }

    internal override DataTerm<T> GaussianNear(T[] z)
    {
        double least = LeastShare * Math.Max(Vectors<T>.Sum(z) / z.Length, LeastPhotons * gain);
        return new GaussianTerm<T>(Array.ConvertAll(z, mean =>
            Vectors<T>.Of(1 / ((gain * Math.Max(double.CreateTruncating(mean), least)) + (readNoise * readNoise)))));
    }

    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient) =>
        Elementwise.Sum<T, Deviance>(z.Length, new(y, z, gradient, Scale));

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength) =>
        Elementwise.For<T, Root>(z.Length, new(y, z, Vectors<T>.Of(strength / gain / gain), Scale));

    internal override T[] Variances(ReadOnlySpan<T> y) => Array.ConvertAll(
        y.ToArray(), value => T.Max(T.Zero, (Vectors<T>.Of(gain) * value) + Vectors<T>.Of(readNoise * readNoise)));

    // One over the mean variance.
    protected internal override double Curvature(ReadOnlySpan<T> y) =>
        1 / ((gain * Math.Max(Vectors<T>.Sum(y) / y.Length, LeastPhotons * gain)) + (readNoise * readNoise));

    /// <summary>u or v, from z or y.</summary>
    private readonly record struct Photons(T PerUnit, T Shift)
    {
        [MethodImpl(Kernel.Inline)]
        public TV Of<TV>(ref readonly T values, nint i)
            where TV : unmanaged, ISimd<TV, T> =>
            TV.MultiplyAdd(TV.Load(in values, i), TV.Create(PerUnit), TV.Create(Shift));
    }

    /// <summary>The count v, the knee below which the parabola takes over, and that parabola's curvature.</summary>
    private readonly struct Count<TV>
        where TV : unmanaged, ISimd<TV, T>
    {
        public readonly TV Seen, Knee, Steepness;

        [MethodImpl(Kernel.Inline)]
        public Count(TV photons)
        {
            Seen = TV.Max(photons, default);
            Knee = TV.MultiplyAdd(Seen, TV.Create(Vectors<T>.Of(KneeShare)), TV.Create(Vectors<T>.Of(1e-12)));
            Steepness = TV.Create(Vectors<T>.Of(1 / (KneeShare * KneeShare))) / TV.Max(Seen, TV.Create(T.One));
        }
    }

    private readonly ref struct Deviance(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient, Photons photons)
        : IStep<T>
    {
        private readonly ref T _y = ref Vectors<T>.First(y, z.Length);
        private readonly ref T _z = ref Vectors<T>.First(z, gradient.Length);
        private readonly ref T _gradient = ref Vectors<T>.First(gradient, y.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            var count = new Count<TV>(photons.Of<TV>(in _y, i));
            TV mean = photons.Of<TV>(in _z, i), held = TV.Max(mean, count.Knee), below = mean - held;
            TV ratio = count.Seen / held, slope = TV.Create(T.One) - ratio, bend = count.Steepness * below;
            (TV.Create(photons.PerUnit) * (slope + bend)).Store(ref _gradient, i);
            TV logarithm = TV.Log(TV.Max(ratio, TV.Create(Vectors<T>.Of(1e-30))));
            return TV.MultiplyAdd(count.Seen, logarithm, held - count.Seen)
                + (below * TV.MultiplyAdd(TV.Create(Vectors<T>.Of(0.5)), bend, slope));
        }
    }

    /// <summary>The move d from u with d + step·(1 − v/(u + d)) = 0, or the same on the parabola.</summary>
    private readonly ref struct Root(ReadOnlySpan<T> y, Span<T> z, T step, Photons photons) : IStep<T>
    {
        private readonly ref T _y = ref Vectors<T>.First(y, z.Length);
        private readonly ref T _z = ref Vectors<T>.First(z, y.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            var count = new Count<TV>(photons.Of<TV>(in _y, i));
            TV size = TV.Create(step), one = TV.Create(T.One), mean = photons.Of<TV>(in _z, i);

            // The larger root of the quadratic, in the form that cancels no digits.
            TV half = TV.Create(Vectors<T>.Of(0.5)) * (mean - size), product = size * count.Seen;
            TV sum = TV.Abs(half) + TV.Sqrt(TV.MultiplyAdd(half, half, product)) + TV.Create(Vectors<T>.Of(1e-30));
            TV small = product / sum, root = TV.WhereGreater(half, default, sum - small) + small;

            TV past = (mean - count.Knee - (size * (one - (count.Seen / count.Knee))))
                / TV.MultiplyAdd(size, count.Steepness, one);
            TV moved = TV.Max(root, count.Knee) + TV.Min(past, default);
            ((moved - TV.Create(photons.Shift)) / TV.Create(photons.PerUnit)).Store(ref _z, i);
            return default;
        }
    }
}
