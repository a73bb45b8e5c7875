using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// The non-uniform FFT of a picture: yⱼ = gⱼ·Σ x[p]·exp(−2πi·kⱼ·p)/√pixels, with p counted from the pixel at size / 2.
/// Its normal operator is a convolution, which runs as one filter on a grid of twice the size, with no interpolation.
/// </summary>
internal sealed class Nufft<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _height, _width;
    private readonly double[] _points;
    private readonly T[] _gains, _brightening;
    private readonly Gridding<T> _gridding;
    private readonly Fft<T> _fft;
    private readonly Lazy<FourierFilter<T>> _toeplitz;

    /// <param name="picture">Height × width.</param>
    /// <param name="points">k in cycles per pixel: all along the first axis, then all along the second.</param>
    /// <param name="gains">Chooses g, given the interpolation. Without it, g is 1.</param>
    public Nufft(Shape picture, double[] points, Func<Gridding<T>, T[]>? gains = null)
        : base(new(picture, isComplex: true), new(new(points.Length / 2), isComplex: true))
    {
        (_height, _width, _points) = (picture[0], picture[1], points);
        _gridding = new(picture, points);
        _gains = gains?.Invoke(_gridding) ?? [.. Enumerable.Repeat(T.One, _gridding.Count)];
        _fft = new(_gridding.Grid);
        _toeplitz = new(Toeplitz);

        double[] across = [.. Enumerable.Range(-(_width / 2), _width).Select(offset => _gridding.Dimming(1, offset))];
        _brightening = new T[picture.Count];
        for (int row = 0; row < _height; row++)
        {
            double down = Math.Sqrt((double)_gridding.Grid.Count / picture.Count)
                / _gridding.Dimming(0, row - (_height / 2));
            for (int column = 0; column < _width; column++)
            {
                _brightening[(row * _width) + column] = T.CreateTruncating(down / across[column]);
            }
        }
    }

    /// <summary>g.</summary>
    public ReadOnlySpan<T> Gains => _gains;

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        using var padded = new Scratch<T>(2 * _gridding.Grid.Count);
        Pad(x, padded.Span);
        _toeplitz.Value.Apply(padded.Span, padded.Span);
        Crop(padded.Span, result);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        int cells = _gridding.Grid.Count, pixels = Domain.Count, count = Range.Count;
        using var grid = new Scratch<T>(2 * cells);
        using var brightened = new Scratch<T>(x.Length);
        Vectors<T>.Multiply(_brightening, x[..pixels], brightened.Span[..pixels]);
        Vectors<T>.Multiply(_brightening, x[pixels..], brightened.Span[pixels..]);
        Pad(brightened.Span, grid.Span);
        _fft.Forward(grid.Span, grid.Span);
        for (int plane = 0; plane < 2; plane++)
        {
            Span<T> samples = result.Slice(plane * count, count);
            _gridding.Interpolate(grid.Span.Slice(plane * cells, cells), samples);
            Vectors<T>.Multiply(_gains, samples, samples);
        }
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        int cells = _gridding.Grid.Count, pixels = Domain.Count, count = Range.Count;
        using var grid = new Scratch<T>(2 * cells);
        using var samples = new Scratch<T>(count);
        for (int plane = 0; plane < 2; plane++)
        {
            Vectors<T>.Multiply(_gains, y.Slice(plane * count, count), samples.Span);
            _gridding.Spread(samples.Span, grid.Span.Slice(plane * cells, cells));
        }

        _fft.Inverse(grid.Span, grid.Span);
        Crop(grid.Span, result);
        Vectors<T>.Multiply(_brightening, result[..pixels], result[..pixels]);
        Vectors<T>.Multiply(_brightening, result[pixels..], result[pixels..]);
    }

    /// <summary>
    /// The filter whose kernel is the point spread function Σ gⱼ²·exp(2πi·kⱼ·p)/pixels. That is Hermitian, so its
    /// spectrum is the real part of that of the rows from zero on, with all but the first counted twice.
    /// </summary>
    private FourierFilter<T> Toeplitz()
    {
        (int cells, int columns) = (_gridding.Grid.Count, _gridding.Grid[1]);
        T[] kernel = new T[2 * cells];
        foreach (int left in (int[])[0, -_width])
        {
            T[] spread = PointSpread(left);
            for (int row = 0; row < 2 * _height; row++)
            {
                int start = (row / _height * cells) + (row % _height * columns) + ((left + columns) % columns);
                Vectors<T>.Scale(
                    row % _height == 0 ? 1 : 2, spread.AsSpan(row * _width, _width), kernel.AsSpan(start, _width));
            }
        }

        _fft.Forward(kernel, kernel);
        double[] spectrum = new double[cells];
        double scale = Math.Sqrt((double)cells / Domain.Count);
        for (int i = 0; i < spectrum.Length; i++)
        {
            spectrum[i] = scale * double.CreateTruncating(kernel[i]);
        }

        return new(_gridding.Grid, isComplex: true, spectrum);
    }

    /// <summary>A picture of the point spread function times √pixels, from row zero and from a column on.</summary>
    private T[] PointSpread(int left)
    {
        int count = Range.Count;
        T[] samples = new T[2 * count], spread = new T[Domain.Length];
        for (int j = 0; j < count; j++)
        {
            (double sin, double cos) =
                double.SinCosPi(2 * ((_points[j] * (_height / 2)) + (_points[count + j] * (left + (_width / 2)))));
            samples[j] = _gains[j] * T.CreateTruncating(cos);
            samples[count + j] = _gains[j] * T.CreateTruncating(sin);
        }

        Adjoint(samples, spread);
        return spread;
    }

    /// <summary>Puts a picture in a grid of zeros, with its centre first.</summary>
    private void Pad(ReadOnlySpan<T> picture, Span<T> grid)
    {
        grid.Clear();
        for (int row = 0, left = _width / 2; row < 2 * _height; row++)
        {
            ReadOnlySpan<T> source = picture.Slice(row * _width, _width);
            Span<T> target = RowOf(grid, row);
            source[left..].CopyTo(target);
            source[..left].CopyTo(target[^left..]);
        }
    }

    private void Crop(Span<T> grid, Span<T> picture)
    {
        for (int row = 0, left = _width / 2; row < 2 * _height; row++)
        {
            Span<T> source = RowOf(grid, row), target = picture.Slice(row * _width, _width);
            source[..(_width - left)].CopyTo(target[left..]);
            source[^left..].CopyTo(target);
        }
    }

    /// <summary>Where a row of a picture lies in the grid. Rows are counted on through the imaginary plane.</summary>
    [MethodImpl(Kernel.Inline)]
    private Span<T> RowOf(Span<T> grid, int row)
    {
        (int rows, int columns) = (_gridding.Grid[0], _gridding.Grid[1]);
        int wrapped = ((row % _height) - (_height / 2) + rows) % rows;
        return grid.Slice(((row / _height * rows) + wrapped) * columns, columns);
    }
}
