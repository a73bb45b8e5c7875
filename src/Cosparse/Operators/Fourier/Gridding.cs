using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Interpolation from a periodic grid of frequencies to scattered ones, with the kernel exp(β·√(1 − z²)) of Barnett,
/// Magland and af Klinteberg, "A parallel non-uniform fast Fourier transform library based on an 'exponential of
/// semicircle' kernel". The grid is at least twice as fine as the picture needs, and each tap then gains a digit.
/// </summary>
internal sealed class Gridding<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int QuadraturePoints = 256;

    private readonly Axis _down, _across;

    /// <param name="picture">Height × width.</param>
    /// <param name="points">
    /// The frequencies in cycles per pixel: all along the first axis, then all along the second.
    /// </param>
    public Gridding(Shape picture, ReadOnlySpan<double> points)
    {
        Count = points.Length / 2;
        _down = new(picture[0], points[..Count]);
        _across = new(picture[1], points[Count..]);
        Grid = new(_down.Size, _across.Size);
    }

    /// <summary>The number of scattered frequencies.</summary>
    public int Count { get; }

    /// <summary>The fine grid, with frequency zero first.</summary>
    public Shape Grid { get; }

    private static int Taps => typeof(T) == typeof(float) ? 8 : 12;

    /// <summary>The least size from this one on whose transform needs only the radices 2, 3 and 5.</summary>
    public static int FastSize(int size)
    {
        for (; ; size++)
        {
            int rest = size;
            foreach (int radix in (ReadOnlySpan<int>)[2, 3, 5])
            {
                while (rest % radix == 0)
                {
                    rest /= radix;
                }
            }

            if (rest == 1)
            {
                return size;
            }
        }
    }

    /// <summary>The kernel's transform along one axis: how interpolation dims a pixel so far from the centre.</summary>
    public double Dimming(int axis, int offset)
    {
        double sum = 0, step = (double)Taps / QuadraturePoints;
        for (int i = 0; i < QuadraturePoints / 2; i++)
        {
            double distance = (i + 0.5) * step;
            sum += Weight(distance) * double.CosPi(2 * distance * offset / Grid[axis]);
        }

        return 2 * step * sum;
    }

    /// <summary>Interpolates one real plane.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Interpolate(ReadOnlySpan<T> grid, Span<T> samples)
    {
        for (int sample = 0; sample < samples.Length; sample++)
        {
            ReadOnlySpan<int> rows = _down.Cells(sample), columns = _across.Cells(sample);
            ReadOnlySpan<T> down = _down.Weights(sample), across = _across.Weights(sample);
            T sum = T.Zero;
            for (int i = 0; i < Taps; i++)
            {
                ReadOnlySpan<T> row = grid[(rows[i] * _across.Size)..];
                T partial = T.Zero;
                for (int j = 0; j < Taps; j++)
                {
                    partial += across[j] * row[columns[j]];
                }

                sum += down[i] * partial;
            }

            samples[sample] = sum;
        }
    }

    /// <summary>The adjoint of <see cref="Interpolate"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Spread(ReadOnlySpan<T> samples, Span<T> grid)
    {
        grid.Clear();
        for (int sample = 0; sample < samples.Length; sample++)
        {
            ReadOnlySpan<int> rows = _down.Cells(sample), columns = _across.Cells(sample);
            ReadOnlySpan<T> down = _down.Weights(sample), across = _across.Weights(sample);
            for (int i = 0; i < Taps; i++)
            {
                Span<T> row = grid[(rows[i] * _across.Size)..];
                T value = down[i] * samples[sample];
                for (int j = 0; j < Taps; j++)
                {
                    row[columns[j]] += across[j] * value;
                }
            }
        }
    }

    private static double Weight(double distance) =>
        Math.Exp(2.3 * Taps * (Math.Sqrt(Math.Max(0, 1 - (4 * distance * distance / (Taps * Taps)))) - 1));

    private sealed class Axis
    {
        private readonly int[] _first, _wrapped;
        private readonly T[] _weights;

        [MethodImpl(Kernel.Hot)]
        public Axis(int pixels, ReadOnlySpan<double> frequencies)
        {
            Size = FastSize(Math.Max(2 * pixels, 2 * Taps));
            (_first, _wrapped) = (new int[frequencies.Length], new int[Size + Taps]);
            _weights = new T[checked(Taps * frequencies.Length)];
            for (int cell = 0; cell < _wrapped.Length; cell++)
            {
                _wrapped[cell] = cell % Size;
            }

            for (int sample = 0; sample < frequencies.Length; sample++)
            {
                double place = (frequencies[sample] - Math.Floor(frequencies[sample])) * Size;
                int first = (int)Math.Ceiling(place - (Taps / 2));
                _first[sample] = (first + Size) % Size;
                for (int tap = 0; tap < Taps; tap++)
                {
                    _weights[(sample * Taps) + tap] = T.CreateTruncating(Weight(first + tap - place));
                }
            }
        }

        public int Size { get; }

        [MethodImpl(Kernel.Inline)]
        public ReadOnlySpan<int> Cells(int sample) => _wrapped.AsSpan(_first[sample], Taps);

        [MethodImpl(Kernel.Inline)]
        public ReadOnlySpan<T> Weights(int sample) => _weights.AsSpan(sample * Taps, Taps);
    }
}
