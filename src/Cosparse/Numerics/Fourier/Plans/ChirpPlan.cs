using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Transforms an array that is little more than one long prime axis, and so has no good <see cref="Cut"/>, as a
/// convolution with a <see cref="Chirp{T}"/>. A half spectrum is the start of the full one.
/// </summary>
internal sealed class ChirpPlan<T> : FourierPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Chirp<T> _chirp;
    private readonly Fft<T> _padded;
    private readonly int _rowLength;

    // Where each row of the array starts in the padded one.
    private readonly int[] _rowStarts;

    // The entries of a half spectrum whose opposites are left out.
    private readonly Range _unpaired;

    public ChirpPlan(Shape shape, bool isComplex)
        : base(shape, isComplex)
    {
        shape = shape.Squeezed();
        int slice = Count / shape[0];
        SpectrumCount = isComplex ? Count : ((shape[0] / 2) + 1) * slice;
        _unpaired = isComplex ? default : slice..((shape[0] + 1) / 2 * slice);

        _chirp = new Chirp<T>(shape, Math.Sqrt((double)Chirp<T>.Pad(shape).Count / Count));
        _padded = new Fft<T>(_chirp.Padded);
        _rowLength = shape[shape.Rank - 1];
        _rowStarts = new int[Count / _rowLength];
        for (int row = 0; row < _rowStarts.Length; row++)
        {
            for (int axis = shape.Rank - 2, rest = row, stride = 1; axis >= 0; rest /= shape[axis--])
            {
                stride *= _chirp.Padded[axis + 1];
                _rowStarts[row] += rest % shape[axis] * stride;
            }
        }
    }

    public override int SpectrumCount { get; }

    public override int IndexOf(int frequency) => frequency < SpectrumCount ? frequency : -1;

    public override void Forward(ReadOnlySpan<T> x, Span<T> spectrum) =>
        Transform(x[..Count], x[Count..], spectrum[..SpectrumCount], spectrum[SpectrumCount..]);

    public override void Backward(ReadOnlySpan<T> spectrum, Span<T> x, bool addConjugates)
    {
        using var copy = new Scratch<T>(spectrum.Length);
        spectrum.CopyTo(copy.Span);
        Span<T> real = copy.Span[..SpectrumCount], imaginary = copy.Span[SpectrumCount..];
        if (addConjugates)
        {
            // A term and its conjugate add up to twice the term's real part.
            Vectors<T>.Scale(2, real[_unpaired], real[_unpaired]);
            Vectors<T>.Scale(2, imaginary[_unpaired], imaginary[_unpaired]);
        }

        // Exchanging the planes on both sides conjugates the transform.
        Transform(imaginary, real, x[Count..], x[..Count]);
    }

    public override Aligned<T> Arrange(ReadOnlySpan<double> gain)
    {
        var arranged = new Aligned<T>(SpectrumCount);
        for (int i = 0; i < SpectrumCount; i++)
        {
            arranged[i] = T.CreateTruncating(gain[i]);
        }

        return arranged;
    }

    public override void Filter(ReadOnlySpan<T> x, ReadOnlySpan<T> gain, Span<T> result)
    {
        using var spectrum = new Scratch<T>(2 * SpectrumCount);
        Span<T> real = spectrum.Span[..SpectrumCount], imaginary = spectrum.Span[SpectrumCount..];
        Forward(x, spectrum.Span);
        Vectors<T>.Multiply(gain, real, real);
        Vectors<T>.Multiply(gain, imaginary, imaginary);
        Backward(spectrum.Span, result, addConjugates: true);
    }

    private static void Multiply(Span<T> x, ReadOnlySpan<T> factors) =>
        Elementwise.For<T, ComplexProduct>(x.Length / 2, new(ref x[0], in factors[0], x.Length / 2));

    /// <summary>The complex transform. A short input plane continues with zeros; a short output is cut off.</summary>
    private void Transform(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary, Span<T> realResult, Span<T> imaginaryResult)
    {
        int count = _chirp.Padded.Count;
        using var room = new Scratch<T>(2 * count);
        Span<T> work = room.Span;
        work.Clear();
        Pad(real, work);
        Pad(imaginary, work[count..]);
        Multiply(work, _chirp.Factors);
        _padded.Forward(work, work);
        Multiply(work, _chirp.Spectrum);
        _padded.Inverse(work, work);
        Multiply(work, _chirp.Factors);
        Crop(work, realResult);
        Crop(work[count..], imaginaryResult);
    }

    private void Pad(ReadOnlySpan<T> plane, Span<T> padded)
    {
        for (int row = 0, start = 0; start < plane.Length; row++, start += _rowLength)
        {
            plane.Slice(start, Math.Min(_rowLength, plane.Length - start)).CopyTo(padded[_rowStarts[row]..]);
        }
    }

    private void Crop(ReadOnlySpan<T> padded, Span<T> plane)
    {
        for (int row = 0, start = 0; start < plane.Length; row++, start += _rowLength)
        {
            padded.Slice(_rowStarts[row], Math.Min(_rowLength, plane.Length - start)).CopyTo(plane[start..]);
        }
    }

    private readonly ref struct ComplexProduct(ref T x, ref readonly T factors, int count) : IStep<T>
    {
        private readonly ref T _x = ref x;
        private readonly ref readonly T _factors = ref factors;

        [MethodImpl(Kernel.Inline)]
        public TV At<TV>(nint i)
            where TV : unmanaged, ISimd<TV, T>
        {
            var value = new ComplexLanes<T, TV>(TV.Load(in _x, i), TV.Load(in _x, count + i));
            value.Multiply(TV.Load(in _factors, i), TV.Load(in _factors, count + i));
            value.Real.Store(ref _x, i);
            value.Imaginary.Store(ref _x, count + i);
            return default;
        }
    }
}
