using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// What a camera sees of a scene: y[i] = Σₐ taps[a]·x[stride·i + a], along every axis. A stride above 1 makes it a
/// reduction. Indices wrap around the canvas, which one from <see cref="CanvasFor"/> is too large to need.
/// </summary>
internal sealed class Blur<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RealFft<T> _fft;
    private readonly Aligned<T> _spectrum;
    private readonly int _stride;

    // Takes the frame from the blurred canvas; null if they are the same.
    private readonly Reindexing<T>? _sampling;
    private double[]? _gains;

    /// <param name="canvas">The shape of x. Its sides are multiples of the stride.</param>
    /// <param name="frame">The shape of y.</param>
    /// <param name="taps">The weights, with as many axes as x.</param>
    /// <param name="stride">The entries of x from one entry of y to the next.</param>
    public Blur(Shape canvas, Shape frame, NdArray<double> taps, int stride)
        : this(canvas, frame, stride, SpectrumOf(canvas, taps, isCentred: false))
    {
    }

    private Blur(Shape canvas, Shape frame, int stride, Aligned<T> spectrum)
        : base(new(canvas), new(frame))
    {
        (_fft, _spectrum, _stride) = (new(canvas), spectrum, stride);
        int[][] maps = new int[frame.Rank][];
        for (int axis = 0; axis < maps.Length; axis++)
        {
            maps[axis] = Reindexing.Steps(frame[axis], stride);
        }

        _sampling = frame == canvas ? null : new(canvas, maps);
    }

    /// <summary>Exact if all is measured, and otherwise a bound that at stride 1 is off only in the margin.</summary>
    internal override DiagonalGram? Gram
    {
        get
        {
            double[] gains = Gains, bound = _stride == 1 ? gains : Array.ConvertAll(Aliases(), alias => gains[alias]);
            return new(bound, Domain.Shape.Squeezed(), IsExact: _sampling is null);
        }
    }

    internal override bool HasOwnInverse => true;

    private Shape Coarse
    {
        get
        {
            int[] sizes = [.. Domain.Shape.Sizes];
            for (int axis = 0; axis < sizes.Length; axis++)
            {
                sizes[axis] /= _stride;
            }

            return new(sizes);
        }
    }

    /// <summary>The eigenvalues of AAᵀ for a whole frame: the mean power over each frequency's aliases.</summary>
    private double[] Gains => _gains ??= FoldPower();

    private FourierFilter<T> PeriodicNormal => field ??= new(Domain.Shape, isComplex: false, Gains);

    /// <summary>The blur that wraps around, with the tap at (size − 1) / 2 over each entry.</summary>
    public static Blur<T> Periodic(Shape shape, NdArray<double> taps) =>
        new(shape, shape, stride: 1, SpectrumOf(shape, taps, isCentred: true));

    /// <summary>The least canvas that is quick to transform and holds all that a frame sees.</summary>
    public static Shape CanvasFor(Shape frame, Shape taps, int stride)
    {
        int[] sizes = new int[frame.Rank];
        for (int axis = 0; axis < sizes.Length; axis++)
        {
            sizes[axis] = stride * SmoothLength(frame[axis] - 1 + Blocks.Count(taps[axis], stride));
        }

        return new(sizes);
    }

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        if (_sampling is null)
        {
            PeriodicNormal.Apply(x, result);
        }
        else
        {
            base.Normal(x, result);
        }
    }

    /// <summary>(AᵀA + damping·I)⁻¹ as if the frame covered the canvas, which is right away from the margin.</summary>
    internal override Preconditioner<T> DampedInverse(double damping)
    {
        var inverse = new FourierFilter<T>(Coarse, isComplex: false, Array.ConvertAll(Gains, g => 1 / (g + damping)));
        if (_stride == 1)
        {
            return x => inverse.Apply(x, x);
        }

        var whole = new Blur<T>(Domain.Shape, Coarse, _stride, _spectrum);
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

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var blurred = new Scratch<T>(_sampling is null ? 0 : Domain.Length);
        Filter(x, -T.One, _sampling is null ? result : blurred.Span);
        _sampling?.Apply(blurred.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        _sampling?.ApplyAdjoint(y, result);
        Filter(_sampling is null ? y : result, T.One, result);
    }

    private static Aligned<T> SpectrumOf(Shape canvas, NdArray<double> taps, bool isCentred)
    {
        int[][] maps = new int[canvas.Rank][];
        for (int axis = 0; axis < maps.Length; axis++)
        {
            maps[axis] = new int[taps.Shape[axis]];
            for (int tap = 0, size = canvas[axis]; tap < maps[axis].Length; tap++)
            {
                maps[axis][tap] = (((tap - (isCentred ? (maps[axis].Length - 1) / 2 : 0)) % size) + size) % size;
            }
        }

        using var spread = new Scratch<T>(canvas.Count);
        spread.Span.Clear();
        int[] places = Reindexing.Flatten(maps, canvas.Sizes);
        double unitary = Math.Sqrt(canvas.Count);
        for (int i = 0; i < places.Length; i++)
        {
            spread.Span[places[i]] += Vectors<T>.Of(unitary * taps.Values[i]);
        }

        var fft = new RealFft<T>(canvas);
        var spectrum = new Aligned<T>(2 * fft.Count);
        fft.Forward(spread.Span, spectrum);
        return spectrum;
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

    /// <summary>For each frequency of the canvas, the one that it becomes on the coarse grid.</summary>
    private int[] Aliases()
    {
        Shape coarse = Coarse;
        int[][] maps = new int[coarse.Rank][];
        for (int axis = 0; axis < maps.Length; axis++)
        {
            maps[axis] = new int[Domain.Shape[axis]];
            for (int k = 0; k < maps[axis].Length; k++)
            {
                maps[axis][k] = k % coarse[axis];
            }
        }

        return Reindexing.Flatten(maps, coarse.Sizes);
    }

    [MethodImpl(Kernel.Hot)]
    private double[] FoldPower()
    {
        int[] aliases = Aliases();
        double[] gains = new double[Coarse.Count];
        double share = aliases.Length / gains.Length;
        ReadOnlySpan<T> spectrum = _spectrum;
        for (int i = 0; i < aliases.Length; i++)
        {
            int index = _fft.Locate(i).Index;
            T real = spectrum[index], imaginary = spectrum[_fft.Count + index];
            gains[aliases[i]] += double.CreateTruncating((real * real) + (imaginary * imaginary)) / share;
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
