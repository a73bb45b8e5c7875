using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// How a frame was blurred and sampled from a scene that goes on past it, and where on that canvas the result lies.
/// </summary>
internal sealed class Camera
{
    public const int MostFactor = 16;
    private const int MostKernelSide = 2048;

    // A kernel whose entries cancel further than this has no brightness to keep.
    private const double LeastSum = 1e-6;

    private readonly Shape _frame;
    private readonly NdArray<double> _taps;
    private readonly int _top, _left;

    /// <summary>The taps' entry (top, left) lies over the first pixel of the result.</summary>
    private Camera(Shape frame, int factor, NdArray<double> taps, int top, int left)
    {
        if ((frame[0] + (double)taps.Shape[0]) * (frame[1] + taps.Shape[1]) * factor * factor > Shape.MaxCount / 4)
        {
            throw new InvalidInputException(
                $"A result of {(long)frame[0] * factor}×{(long)frame[1] * factor} with its margin is past the limit " +
                $"of {Shape.MaxCount / 4_000_000} million pixels.");
        }

        (_frame, Factor, _taps, _top, _left) = (frame, factor, taps, top, left);
        Result = new(frame[0] * factor, frame[1] * factor);
    }

    public int Factor { get; }

    /// <summary>The shape of the part of the canvas that lies within the frame.</summary>
    public Shape Result { get; }

    /// <summary>What was amiss with the kernel, and has been mended.</summary>
    public IReadOnlyList<Notice> Notices { get; private init; } = [];

    /// <summary>The weights with which a pixel sees the scene.</summary>
    public NdArray<double> Taps => _taps;

    /// <summary>Whether half a turn leaves the kernel about as it is.</summary>
    public bool IsSymmetric =>
        Vectors<double>.Distance(_taps.Values, Reversed(_taps).Values) < 0.2 * Vectors<double>.Norm(_taps.Values);

    public int KernelSide => Math.Max(_taps.Shape[0], _taps.Shape[1]);

    /// <summary>Made when first used, since a large frame needs only that of its tiles.</summary>
    public Blur<float> Blur => field ??= new(Blur<float>.CanvasFor(_frame, _taps.Shape, Factor), _frame, _taps, Factor);

    public static int CheckFactor(int factor) => factor is >= 1 and <= MostFactor
        ? factor
        : throw new InvalidInputException($"The factor must be from 1 to {MostFactor}, not {factor}.");

    public static Camera Blurring(Shape frame, NdArray pointSpread, RestoreOptions? options = null)
    {
        (NdArray<double> taps, Notice[] notices) = TapsOf(pointSpread, options);
        return new(frame, 1, taps, (taps.Shape[0] - 1) / 2, (taps.Shape[1] - 1) / 2) { Notices = notices };
    }

    public static Camera Reducing(Shape frame, int factor, NdArray? pointSpread, RestoreOptions? options = null)
    {
        CheckFactor(factor);
        (NdArray<double> taps, Notice[] notices) = pointSpread is null
            ? (Bicubic(factor), [])
            : TapsOf(pointSpread, options);
        taps = pointSpread is null ? taps : Centred(taps, factor);
        return new(
            frame, factor, taps, (taps.Shape[0] - factor) / 2, (taps.Shape[1] - factor) / 2)
        { Notices = notices };
    }

    /// <summary>The same blur with its kernel turned by half a turn about its centre.</summary>
    public Camera Turned() =>
        new(_frame, Factor, Reversed(_taps), _taps.Shape[0] - 1 - _top, _taps.Shape[1] - 1 - _left)
        {
            Notices =
        [
            .. Notices,
            new(
                "kernel-turned",
                "The kernel fits the picture better when turned by half a turn, and was used so. " +
                "It may be one for correlation."),
        ],
        };

    /// <summary>The same camera on a part of the frame, past which the scene goes on just as well.</summary>
    public Camera WithFrame(Shape frame) => frame == _frame ? this : new(frame, Factor, _taps, _top, _left);

    /// <summary>A first guess at the canvas: a frame with no holes, interpolated, with its border repeated.</summary>
    [MethodImpl(Kernel.Hot)]
    public float[] Spread(float[] frame)
    {
        float[] inner = Factor == 1 ? frame : Resampling.Resize(frame, Blur.Range.Shape, Result);
        (int height, int width) = (Result[0], Result[1]);
        float[] canvas = new float[Blur.Domain.Length];
        for (int row = 0, columns = Blur.Domain.Shape[1]; row * columns < canvas.Length; row++)
        {
            ReadOnlySpan<float> source = inner.AsSpan(Math.Clamp(row - _top, 0, height - 1) * width, width);
            for (int column = 0; column < columns; column++)
            {
                canvas[(row * columns) + column] = source[Math.Clamp(column - _left, 0, width - 1)];
            }
        }

        return canvas;
    }

    public float[] Crop(float[] canvas) => new Window(_top, _left, Result).Cut(canvas, Blur.Domain.Shape[1]);

    private static NdArray<double> Reversed(NdArray<double> taps) =>
        new(taps.Shape, [.. Enumerable.Reverse(taps.Values.ToArray())]);

    private static NdArray<double> Bicubic(int factor)
    {
        double[] profile = new double[(4 * factor) + (factor % 2)];
        for (int i = 0; i < profile.Length; i++)
        {
            profile[i] = Resampling.Cubic((i - ((profile.Length - 1) / 2.0)) / factor);
        }

        return PointSpread.Separable(profile);
    }

    /// <summary>The weights with which a pixel sees the scene: the kernel reversed, and scaled to sum to 1.</summary>
    private static (NdArray<double> Taps, Notice[] Notices) TapsOf(NdArray pointSpread, RestoreOptions? options)
    {
        ArgumentNullException.ThrowIfNull(pointSpread);
        Shape shape = pointSpread.Shape;
        bool isPicture = Pictures.HasChannels(shape) || shape.Sizes is [_, _, 1];
        if (pointSpread.IsComplex || shape.Rank == 0 || (shape.Rank > 2 && !isPicture)
            || shape.Sizes.ContainsAnyExceptInRange(1, MostKernelSide))
        {
            throw new InvalidInputException(
                $"A kernel is a real matrix of up to {MostKernelSide} entries a side. This one is {shape}" +
                $"{(pointSpread.IsComplex ? " and complex" : "")}.");
        }

        NdArray<double> taps = isPicture ? Pictures.Brightness(pointSpread) : pointSpread.ConvertTo<double>();
        taps = LinearOperator.Finite<double>(shape.Rank == 1 ? taps.Reshape(new(1, shape[0])) : taps, "kernel");
        (taps, Notice[] notices) = options is { TrustsKernel: true } ? (taps, []) : MeasuredKernel.Mend(taps);
        Span<double> values = taps.Values;
        double sum = Vectors<double>.Sum(values);
        if (!(Math.Abs(sum) > LeastSum * Vectors<double>.SumAbs(values)))
        {
            throw new InvalidInputException("The kernel sums to zero, so it is not a blur.");
        }

        values.Reverse();
        Vectors<double>.Scale(1 / sum, values, values);
        return (taps, notices);
    }

    /// <summary>
    /// Taps whose middle can lie on that of a square of pixels, and which cover it. Along an axis whose length is odd
    /// where the factor is even, or the reverse, that takes a shift by half a pixel.
    /// </summary>
    private static NdArray<double> Centred(NdArray<double> taps, int factor)
    {
        (int rows, int columns) = (taps.Shape[0], taps.Shape[1]);
        (int down, int across) = ((rows + factor) % 2, (columns + factor) % 2);
        var centred = new NdArray<double>(new Shape(Math.Max(rows + down, factor), Math.Max(columns + across, factor)));
        int width = centred.Shape[1], top = (centred.Shape[0] - rows) / 2, left = (width - columns) / 2;
        for (int i = 0; i < taps.Values.Length; i++)
        {
            int at = ((top + (i / columns)) * width) + left + (i % columns);
            foreach (int shift in (ReadOnlySpan<int>)[0, across, down * width, (down * width) + across])
            {
                centred.Values[at + shift] += taps.Values[i] / 4;
            }
        }

        return centred;
    }
}
