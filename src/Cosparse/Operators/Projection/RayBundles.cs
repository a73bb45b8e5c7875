using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// The forward projection. Neighbouring rays travel together, one in each lane, down the rows of the picture or, if
/// they are nearer to horizontal, of its transpose.
/// </summary>
internal sealed class RayBundles<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A thread takes this many bundles through so many rows at a time, which then stay in its cache.
    private const int BundlesPerBlock = 96;
    private const int BandRows = 32;

    private readonly int _size;
    private readonly int _lanes = Kernel.Lanes<T>();
    private readonly List<Bundle> _bundles = [];

    // For each lane: where it crosses the middle row, how far it moves in a row, and its length in a row.
    private readonly Aligned<T> _crossings;
    private readonly Aligned<T> _slopes;
    private readonly Aligned<T> _lengths;

    public RayBundles(int size, Beam beam)
    {
        _size = size;
        for (int view = 0; view < beam.Views; view++)
        {
            Divide(beam, view);
        }

        int lanes = _bundles.Count * _lanes;
        (_crossings, _slopes, _lengths) = (new(lanes), new(lanes), new(lanes));
        Aim(beam);
    }

    /// <summary>A row of the picture between two zeros.</summary>
    private int Stride => _size + 2;

    [MethodImpl(Kernel.Hot)]
    public void Integrate(ReadOnlySpan<T> picture, Span<T> sinogram)
    {
        int size = _size, stride = Stride, length = (size * stride) + Lookup.Slack;
        using var upright = new Scratch<T>(length);
        using var transposed = new Scratch<T>(length);
        using var sums = new Scratch<T>(_lengths.Length);
        for (int row = 0; row < size; row++)
        {
            picture.Slice(row * size, size).CopyTo(upright.Span[((row * stride) + 1)..]);
        }

        Transposition.Copy<T>(
            new(ref upright.Span[1], size, size, stride), new(ref transposed.Span[1], size, size, stride));
        ClearMargins(upright.Span);
        ClearMargins(transposed.Span);
        sums.Span.Clear();
        Kernel.Run<T, Travel>(
            new(this, upright.Span, transposed.Span, sums.Span),
            Blocks.Count(_bundles.Count, BundlesPerBlock),
            Elementwise.IsWorthThreads((long)sinogram.Length * size));
        for (int i = 0; i < _bundles.Count; i++)
        {
            sums.Span.Slice(i * _lanes, _bundles[i].Count).CopyTo(sinogram[_bundles[i].FirstRay..]);
        }
    }

    private static bool IsFlat((double Across, double Down) normal) => Math.Abs(normal.Down) > Math.Abs(normal.Across);

    [MethodImpl(Kernel.Hot)]
    private void Divide(Beam beam, int view)
    {
        for (int first = 0, end = 1; first < beam.Bins; first = end++)
        {
            bool isFlat = IsFlat(beam.Normal(view, first));
            while (end < Math.Min(first + _lanes, beam.Bins) && IsFlat(beam.Normal(view, end)) == isFlat)
            {
                end++;
            }

            _bundles.Add(new((view * beam.Bins) + first, end - first, isFlat));
        }
    }

    /// <summary>Fills the tables. The spare lanes of a short bundle repeat its last ray.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Aim(Beam beam)
    {
        for (int i = 0; i < _lengths.Length; i++)
        {
            Bundle bundle = _bundles[i / _lanes];
            (int view, int bin) = Math.DivRem(bundle.FirstRay + Math.Min(i % _lanes, bundle.Count - 1), beam.Bins);
            (double across, double down) = beam.Normal(view, bin);
            (double major, double minor) = bundle.IsFlat ? (down, across) : (across, down);
            double slope = -minor / major;
            _crossings[i] = Vectors<T>.Of(((bin - beam.Center) / major) + (_size / 2) + 1);
            _slopes[i] = Vectors<T>.Of(slope);
            _lengths[i] = Vectors<T>.Of(Math.Sqrt(1 + (slope * slope)));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ClearMargins(Span<T> rows)
    {
        for (int start = 0; start < _size * Stride; start += Stride)
        {
            rows[start] = rows[start + Stride - 1] = T.Zero;
        }

        rows[^Lookup.Slack..].Clear();
    }

    private readonly record struct Bundle(int FirstRay, int Count, bool IsFlat);

    private readonly ref struct Travel(RayBundles<T> rays, Span<T> upright, Span<T> transposed, Span<T> sums)
        : IKernel<T>
    {
        private readonly ref T _upright = ref upright[0];
        private readonly ref T _transposed = ref transposed[0];
        private readonly ref T _sums = ref sums[0];

        [MethodImpl(Kernel.Hot)]
        void IKernel<T>.Run<TV>(int block)
        {
            int size = rays._size, end = Math.Min((block + 1) * BundlesPerBlock, rays._bundles.Count);
            nint stride = rays.Stride;
            ref T crossings = ref rays._crossings[0];
            ref T slopes = ref rays._slopes[0];
            ref T lengths = ref rays._lengths[0];
            TV one = TV.Create(T.One), margin = TV.Create(T.CreateTruncating(size + 1));
            for (int band = 0; band < size; band += BandRows)
            {
                for (int bundle = block * BundlesPerBlock; bundle < end; bundle++)
                {
                    nint lane = bundle * TV.Count;
                    ref T row = ref rays._bundles[bundle].IsFlat ? ref _transposed : ref _upright;
                    row = ref Unsafe.Add(ref row, band * stride);
                    TV crossing = TV.Load(in crossings, lane), slope = TV.Load(in slopes, lane);
                    TV depth = TV.Create(T.CreateTruncating(band - (size / 2))), sum = default;
                    for (int left = Math.Min(BandRows, size - band); left > 0; left--)
                    {
                        TV position = TV.Min(TV.Max(TV.MultiplyAdd(slope, depth, crossing), default), margin);
                        sum += Lookup.Linear(ref row, position);
                        row = ref Unsafe.Add(ref row, stride);
                        depth += one;
                    }

                    TV.MultiplyAdd(sum, TV.Load(in lengths, lane), TV.Load(in _sums, lane)).Store(ref _sums, lane);
                }
            }
        }
    }
}
