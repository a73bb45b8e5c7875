using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Arithmetic at each frequency of spectra that hold all real parts, and then all imaginary parts.</summary>
internal static class Spectra
{
    /// <summary>result = a·b, or conj(a)·b. It is neither of them.</summary>
    public static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> result, bool conjugate)
    {
        result.Clear();
        ComplexPlanes<float>.Of(result).AddProduct(ComplexPlanes<float>.Of(a), ComplexPlanes<float>.Of(b), conjugate);
    }

    /// <summary>Multiplies by a real gain.</summary>
    public static void Scale(Span<float> spectrum, ReadOnlySpan<float> gain)
    {
        Vectors<float>.Multiply(spectrum[..gain.Length], gain, spectrum[..gain.Length]);
        Vectors<float>.Multiply(spectrum[gain.Length..], gain, spectrum[gain.Length..]);
    }

    /// <summary>Divides by a real gain.</summary>
    public static void Divide(Span<float> spectrum, ReadOnlySpan<float> gain) =>
        Elementwise.For<float, Quotient>(gain.Length, new(spectrum, gain));

    /// <summary>The squared magnitudes.</summary>
    public static void Power(ReadOnlySpan<float> spectrum, Span<float> result) =>
        Elementwise.For<float, Squares>(result.Length, new(spectrum, result));

    private readonly ref struct Quotient(Span<float> spectrum, ReadOnlySpan<float> gain) : IStep<float>
    {
        private readonly ref float _real = ref Vectors<float>.First(spectrum[..gain.Length], gain.Length);
        private readonly ref float _imaginary = ref Vectors<float>.First(spectrum[gain.Length..], gain.Length);
        private readonly ref float _gain = ref Vectors<float>.First(gain, gain.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV inverse = TV.Create(1) / TV.Load(in _gain, i);
            (inverse * TV.Load(in _real, i)).Store(ref _real, i);
            (inverse * TV.Load(in _imaginary, i)).Store(ref _imaginary, i);
            return default;
        }
    }

    private readonly ref struct Squares(ReadOnlySpan<float> spectrum, Span<float> result) : IStep<float>
    {
        private readonly ref float _real = ref Vectors<float>.First(spectrum[..result.Length], result.Length);
        private readonly ref float _imaginary = ref Vectors<float>.First(spectrum[result.Length..], result.Length);
        private readonly ref float _result = ref Vectors<float>.First(result, result.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV real = TV.Load(in _real, i), imaginary = TV.Load(in _imaginary, i);
            TV.MultiplyAdd(real, real, imaginary * imaginary).Store(ref _result, i);
            return default;
        }
    }
}
