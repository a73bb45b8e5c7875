using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// What a camera sees of a scene: y[i, j] = Σ taps[a, b]·x[stride·i + a, stride·j + b]. A stride above 1 makes it a
/// reduction. Indices wrap around the canvas, which one from <see cref="CanvasFor"/> is too large to need.
/// </summary>
internal sealed class Blur<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RealFft<T> _fft;
    private readonly Aligned<T> _spectrum;
    private readonly int _stride;
    private double[]? _gains;

    /// <param name="canvas">The shape of x. Its sides are multiples of the stride, and hold the taps.</param>
    /// <param name="frame">The shape of y.</param>
    /// <param name="taps">A matrix of weights.</param>
    /// <param name="stride">The pixels of x from one pixel of y to the next.</param>
    public Blur(Shape canvas, Shape frame, NdArray<double> taps, int stride)
        : base(new(canvas), new(frame))
    {
        (_fft, _stride) = (new(canvas), stride);
        _spectrum = new(2 * _fft.Count);
        using var spread = new Scratch<T>(canvas.Count);
        spread.Span.Clear();
        double unitary = Math.Sqrt(canvas.Count);
        for (int i = 0; i < taps.Values.Length; i++)
        {
            spread.Span[(i / taps.Shape[1] * canvas[1]) + (i % taps.Shape[1])] =
                Vectors<T>.Of(unitary * taps.Values[i]);
        }

        _fft.Forward(spread.Span, _spectrum);
    }

    /// <summary>The same blur with a frame that covers the whole canvas.</summary>
    private Blur(Blur<T> other)
        : base(other.Domain, new(other.Coarse)) =>
        (_fft, _spectrum, _stride) = (other._fft, other._spectrum, other._stride);

    /// <summary>A bound that is exact at stride 1 but for the margin, where nothing is measured.</summary>
    internal override DiagonalGram? Gram
    {
        get
        {
            double[] bound = new double[Domain.Count], gains = Gains;
            (int width, int rows, int columns) = (Domain.Shape[1], Coarse[0], Coarse[1]);
            for (int i = 0; i < bound.Length; i++)
            {
                bound[i] = gains[(i / width % rows * columns) + (i % width % columns)];
            }

            return new(bound, Domain.Shape, IsExact: false);
        }
    }

    private Shape Coarse => new(Domain.Shape[0] / _stride, Domain.Shape[1] / _stride);

    /// <summary>The eigenvalues of AAᵀ for a whole frame: the mean power over each frequency's aliases.</summary>
    private double[] Gains => _gains ??= FoldPower();

    /// <summary>The least canvas that is quick to transform and holds all that a frame sees.</summary>
    public static Shape CanvasFor(Shape frame, Shape taps, int stride) => new(
        stride * SmoothLength(frame[0] - 1 + Blocks.Count(taps[0], stride)),
        stride * SmoothLength(frame[1] - 1 + Blocks.Count(taps[1], stride)));

    /// <summary>(AᵀA + damping·I)⁻¹ as if the frame covered the canvas, which is right away from the margin.</summary>
    internal override Preconditioner<T> DampedInverse(double damping)
    {
        var inverse = new FourierFilter<T>(Coarse, isComplex: false, Array.ConvertAll(Gains, g => 1 / (g + damping)));
        if (_stride == 1)
        {
            return x => inverse.Apply(x, x);
        }

        var whole = new Blur<T>(this);
        return x =>
        {
            // Woodbury's identity moves the inverse to the coarse grid, where it is a filter.
            using var coarse = new Scratch<T>(whole.Range.Length);
            using var fine = new Scratch<T>(x.Length);
            whole.Apply(x, coarse.Span);
            inverse.Apply(coarse.Span, coarse.Span);
            whole.ApplyAdjoint(coarse.Span, fine.Span);
            Vectors<T>.Combine(1 / damping, x, -1 / damping, fine.Span, x);
        };
    }

    [MethodImpl(Kernel.Hot)]
    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var blurred = new Scratch<T>(Domain.Length);
        Filter(x, -T.One, blurred.Span);
        for (int row = 0, columns = Range.Shape[1], stride = _stride; row < Range.Shape[0]; row++)
        {
            Span<T> source = blurred.Span[(row * stride * Domain.Shape[1])..], target = result[(row * columns)..];
            for (int column = 0; column < columns; column++)
            {
                target[column] = source[column * stride];
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        result.Clear();
        for (int row = 0, columns = Range.Shape[1], stride = _stride; row < Range.Shape[0]; row++)
        {
            ReadOnlySpan<T> source = y[(row * columns)..];
            Span<T> target = result[(row * stride * Domain.Shape[1])..];
            for (int column = 0; column < columns; column++)
            {
                target[column * stride] = source[column];
            }
        }

        Filter(result, T.One, result);
    }

    /// <summary>The least length from this one on that has no prime factor above 7.</summary>
    private static int SmoothLength(int length)
    {
        int rest = length;
        foreach (int factor in (ReadOnlySpan<int>)[2, 3, 5, 7])
        {
            while (rest % factor == 0)
            {
                rest /= factor;
            }
        }

        return rest == 1 ? length : SmoothLength(length + 1);
    }

    /// <summary>Convolves with the taps, or with a sign of −1 correlates.</summary>
    private void Filter(ReadOnlySpan<T> x, T sign, Span<T> result)
    {
        using var half = new Scratch<T>(_spectrum.Length);
        _fft.Forward(x, half.Span);
        Elementwise.For<T, ComplexProduct>(_fft.Count, new(ref half.Span[0], in _spectrum[0], _fft.Count, sign));
        _fft.Inverse(half.Span, result);
    }

    [MethodImpl(Kernel.Hot)]
    private double[] FoldPower()
    {
        (int width, int rows, int columns) = (Domain.Shape[1], Coarse[0], Coarse[1]);
        double[] gains = new double[rows * columns];
        ReadOnlySpan<T> spectrum = _spectrum;
        for (int i = 0, count = Domain.Count; i < count; i++)
        {
            int index = _fft.Locate(i).Index;
            T real = spectrum[index], imaginary = spectrum[_fft.Count + index];
            gains[(i / width % rows * columns) + (i % width % columns)] +=
                double.CreateTruncating((real * real) + (imaginary * imaginary)) / (_stride * _stride);
        }

        return gains;
    }

    private readonly ref struct ComplexProduct(ref T values, ref readonly T factors, nint plane, T sign) : IStep<T>
    {
        private readonly ref T _values = ref values;
        private readonly ref readonly T _factors = ref factors;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV real = TV.Load(in _values, i), imaginary = TV.Load(in _values, plane + i);
            TV cosine = TV.Load(in _factors, i), sine = TV.Create(sign) * TV.Load(in _factors, plane + i);
            TV.MultiplyAddNegated(imaginary, sine, real * cosine).Store(ref _values, i);
            TV.MultiplyAdd(real, sine, imaginary * cosine).Store(ref _values, plane + i);
            return default;
        }
    }
}
