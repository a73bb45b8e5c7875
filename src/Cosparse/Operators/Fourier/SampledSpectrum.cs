using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Chosen entries of the centred unitary Fourier transform. Centring the spectrum only moves the samples, and
/// centring the signal only turns their phases, so no array is ever shifted. Real signals use the real transform.
/// </summary>
internal sealed class SampledSpectrum<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Shape _grid;
    private readonly int[] _samples;
    private readonly int[] _frequencies;
    private readonly Lazy<Plan> _plan;
    private readonly Lazy<FourierFilter<T>> _normal;

    /// <param name="domain">The signal.</param>
    /// <param name="samples">Places in the centred spectrum.</param>
    public SampledSpectrum(Space domain, int[] samples)
        : base(domain, new(new(samples.Length), isComplex: true))
    {
        (_grid, _samples) = (domain.Shape.Squeezed(), samples);
        int[] uncentred = Grid.Permutation(_grid, Uncentred);
        _frequencies = Array.ConvertAll(samples, sample => uncentred[sample]);
        _plan = new(() => new(this));
        _normal = new(() => new(_grid, domain.IsComplex, Gram.Values));
    }

    internal override DiagonalGram Gram => field ??= CountSamples();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => _normal.Value.Apply(x, result);

    internal override NdArray<T>? SamplesOf(NdArray grid) => new Gather<T>(Domain.Shape, _samples).SamplesOf(grid);

    internal override LinearOperator<T> OnReal() => new SampledSpectrum<T>(Domain with { IsComplex = false }, _samples);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        Plan plan = _plan.Value;
        using var spectrum = new Scratch<T>(2 * plan.Count);
        plan.Forward(x, spectrum.Span);
        plan.Take(spectrum.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        Plan plan = _plan.Value;
        using var spectrum = new Scratch<T>(2 * plan.Count);
        plan.Place(y, spectrum.Span);
        plan.Adjoint(spectrum.Span, result);
    }

    private DiagonalGram CountSamples()
    {
        DiagonalGram counts = new Gather<T>(_grid, _frequencies).Gram! with { Frequencies = _grid };
        return Domain.IsComplex ? counts : counts.OnReal();
    }

    private protected override LinearOperator<T> Restrict(int[] rows) =>
        new SampledSpectrum<T>(Domain, Array.ConvertAll(rows, row => _samples[row]));

    private static int Uncentred(int index, int size) => (index + size - (size / 2)) % size;

    /// <summary>A sample is (Cos + i·Sin)·(re + i·Sign·im) of the transform's entry at Index.</summary>
    private readonly record struct Tap(int Index, T Sign, T Cos, T Sin);

    private sealed class Plan
    {
        private readonly Tap[] _taps;

        public Plan(SampledSpectrum<T> owner)
        {
            Shape grid = owner._grid;
            Func<int, (int Index, bool IsConjugate)> locate = frequency => (frequency, false);
            if (owner.Domain.IsComplex)
            {
                var fft = new Fft<T>(grid);
                (Count, Forward, Adjoint) = (grid.Count, fft.Forward, fft.Inverse);
            }
            else
            {
                var fft = new RealFft<T>(grid);
                (Count, Forward, Adjoint, locate) = (fft.Count, fft.Forward, fft.Adjoint, fft.Locate);
            }

            double[] halfTurns =
                Grid.Sum(grid, (axis, k) => 2.0 * ((long)k * (grid[axis] / 2) % grid[axis]) / grid[axis]);
            _taps = Array.ConvertAll(owner._frequencies, frequency =>
            {
                (int index, bool isConjugate) = locate(frequency);
                (double sin, double cos) = double.SinCosPi(halfTurns[frequency]);
                return new Tap(index, isConjugate ? -T.One : T.One, T.CreateTruncating(cos), T.CreateTruncating(sin));
            });
        }

        /// <summary>The number of complex entries in the transform.</summary>
        public int Count { get; }

        public LinearMap<T> Forward { get; }

        public LinearMap<T> Adjoint { get; }

        [MethodImpl(Kernel.Hot)]
        public void Take(ReadOnlySpan<T> spectrum, Span<T> samples)
        {
            Tap[] taps = _taps;
            for (int i = 0; i < taps.Length; i++)
            {
                Tap tap = taps[i];
                T real = spectrum[tap.Index], imaginary = tap.Sign * spectrum[Count + tap.Index];
                samples[i] = (tap.Cos * real) - (tap.Sin * imaginary);
                samples[taps.Length + i] = (tap.Sin * real) + (tap.Cos * imaginary);
            }
        }

        [MethodImpl(Kernel.Hot)]
        public void Place(ReadOnlySpan<T> samples, Span<T> spectrum)
        {
            Tap[] taps = _taps;
            spectrum.Clear();
            for (int i = 0; i < taps.Length; i++)
            {
                Tap tap = taps[i];
                T real = samples[i], imaginary = samples[taps.Length + i];
                spectrum[tap.Index] += (tap.Cos * real) + (tap.Sin * imaginary);
                spectrum[Count + tap.Index] += tap.Sign * ((tap.Cos * imaginary) - (tap.Sin * real));
            }
        }
    }
}
