using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// A blurred plane y on a larger, periodic canvas, where convolution is a product of spectra. What was not measured,
/// in the margin, in holes and above saturation, is filled in from the estimate, as in expectation-maximisation.
/// </summary>
internal sealed class BlindCanvas
{
    private const int SideUnit = 16;

    private readonly float[] _lower, _upper, _spread, _start;

    /// <param name="plane">The data.</param>
    /// <param name="radius">That of the widest kernel.</param>
    public BlindCanvas(BlurredPlane plane, int radius)
    {
        (Frame, Shape) = (plane.Shape, ShapeFor(plane.Shape[0] + (2 * radius) + 2, plane.Shape[1] + (2 * radius) + 2));
        Fft = new(Shape);
        (_start, _spread) = (Extended(plane), new float[Shape.Count]);
        Data = [.. _start];
        (_lower, _upper) = (new float[Shape.Count], new float[Shape.Count]);
        Array.Fill(_lower, float.MinValue);
        Array.Fill(_upper, float.MaxValue);
        for (int i = 0; i < Frame.Count; i++)
        {
            int at = (i / Frame[1] * Shape[1]) + (i % Frame[1]);
            if (!(plane.Missing?[i] > 0.5))
            {
                (_lower[at], _upper[at]) = (Data[at], plane.Saturated?[i] > 0.5 ? float.MaxValue : Data[at]);
            }
        }

        (Spectrum, Transfer, Gain) = (NewSpectrum(), NewSpectrum(), new float[Fft.Count]);
        Use(new(1, [0, -1, 0, -1, 4, -1, 0, -1, 0]));
        Laplacian = Transfer[..Fft.Count];
    }

    public Shape Shape { get; }

    /// <summary>The shape of the plane, which lies in the canvas's first rows and columns.</summary>
    public Shape Frame { get; }

    public RealFft<float> Fft { get; }

    /// <summary>y, filled in.</summary>
    public float[] Data { get; }

    /// <summary>Y, the spectrum of that.</summary>
    public float[] Spectrum { get; }

    /// <summary>K, the spectrum of the kernel in use.</summary>
    public float[] Transfer { get; }

    /// <summary>|K|².</summary>
    public float[] Gain { get; }

    /// <summary>The spectrum of ∇ᵀ∇.</summary>
    public float[] Laplacian { get; }

    /// <summary>The least shape from this size on that is quick to transform.</summary>
    public static Shape ShapeFor(int height, int width) => Blur<float>.CanvasFor(
        new(Blocks.Count(height, SideUnit), Blocks.Count(width, SideUnit)), new(1, 1), SideUnit);

    public float[] NewSpectrum() => new float[2 * Fft.Count];

    /// <summary>Where a periodic array on the canvas holds an offset from its first entry.</summary>
    public int IndexOf(int down, int across) =>
        ((down + Shape[0]) % Shape[0] * Shape[1]) + ((across + Shape[1]) % Shape[1]);

    /// <summary>Forgets what was filled in, and sets <see cref="Spectrum"/>.</summary>
    public void Restart()
    {
        _start.CopyTo(Data, 0);
        Fft.Forward(Data, Spectrum);
    }

    /// <summary>Sets <see cref="Transfer"/> and <see cref="Gain"/>.</summary>
    public void Use(BlurKernel kernel)
    {
        Array.Clear(_spread);
        (float unitary, int side, int radius) = (MathF.Sqrt(Shape.Count), kernel.Side, kernel.Radius);
        for (int i = 0; i < kernel.Values.Length; i++)
        {
            _spread[IndexOf((i / side) - radius, (i % side) - radius)] = unitary * kernel.Values[i];
        }

        Fft.Forward(_spread, Transfer);
        Spectra.Power(Transfer, Gain);
    }

    /// <summary>Fills in what was not measured with the blur of a scene, given by its spectrum.</summary>
    public void FillFrom(ReadOnlySpan<float> scene)
    {
        Spectra.Multiply(Transfer, scene, Spectrum, conjugate: false);
        Fft.Inverse(Spectrum, Data);
        Elementwise.For<float, Clamp>(Data.Length, new(Data, _lower, _upper));
        Fft.Forward(Data, Spectrum);
    }

    /// <summary>The plane, with ramps in the margin that lead from each border to the opposite one.</summary>
    private float[] Extended(BlurredPlane plane)
    {
        (int height, int width, int rows, int stride) = (Frame[0], Frame[1], Shape[0], Shape[1]);
        float[] canvas = new float[Shape.Count];
        for (int row = 0; row < height; row++)
        {
            Span<float> line = canvas.AsSpan(row * stride, stride);
            plane.Values.AsSpan(row * width, width).CopyTo(line);
            for (int column = width; column < stride; column++)
            {
                line[column] = float.Lerp(line[width - 1], line[0], (column - width + 1f) / (stride - width + 1));
            }
        }

        for (int row = height; row < rows; row++)
        {
            double share = (row - height + 1.0) / (rows - height + 1);
            Vectors<float>.Combine(1 - share, Row(height - 1), share, Row(0), Row(row));
        }

        return canvas;

        Span<float> Row(int row) => canvas.AsSpan(row * stride, stride);
    }

    private readonly ref struct Clamp(Span<float> x, ReadOnlySpan<float> lower, ReadOnlySpan<float> upper)
        : IStep<float>
    {
        private readonly ref float _x = ref Vectors<float>.First(x, x.Length);
        private readonly ref float _lower = ref Vectors<float>.First(lower, x.Length);
        private readonly ref float _upper = ref Vectors<float>.First(upper, x.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV.Min(TV.Max(TV.Load(in _x, i), TV.Load(in _lower, i)), TV.Load(in _upper, i)).Store(ref _x, i);
            return default;
        }
    }
}
