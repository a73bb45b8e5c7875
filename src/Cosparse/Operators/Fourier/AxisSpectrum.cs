using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The centred unitary Fourier transform along some axes: all of it, or chosen entries.</summary>
internal sealed class AxisSpectrum<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _axes;
    private readonly CentredFft<T> _fft;
    private readonly Gather<T>? _sampling;

    /// <param name="shape">The signal's shape.</param>
    /// <param name="axes">A list from <see cref="AxisList.Check"/>.</param>
    /// <param name="samples">Places in the spectrum, which has that shape too; null for all.</param>
    public AxisSpectrum(Shape shape, int[] axes, int[]? samples)
        : base(new(shape, isComplex: true), new(samples is null ? shape : new(samples.Length), isComplex: true)) =>
        (_axes, _fft, _sampling) = (axes, new(shape, axes), samples is null ? null : new(shape, samples));

    /// <summary>Null if the samples differ along the other axes.</summary>
    internal override DiagonalGram? Gram => field ??= _sampling is null ? new([1]) : SharedCounts();

    internal override double? KnownSquaredNorm => Counts.Largest;

    internal override bool HasOwnInverse => _sampling is not null;

    /// <summary>How often each entry of the spectrum is sampled.</summary>
    private DiagonalGram Counts => field ??= _sampling?.Gram ?? new([1]);

    private LinearMap<T> NormalMap => field ??= Gram?.ToMap<T>(Domain) ?? Filter(Counts);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => NormalMap(x, result);

    internal override Preconditioner<T> DampedInverse(double damping)
    {
        LinearMap<T> inverse = Filter(Counts.Combine(Counts, (count, _) => 1 / (count + damping)));
        return x => inverse(x, x);
    }

    /// <summary>The mean square within each item of the batch, and zero between items.</summary>
    internal override LinearOperator<T> Squared()
    {
        var item = new Space(AxisList.SizesOf(Domain.Shape, _axes), isComplex: true);
        LinearOperator<T> whole = new SquaredEntries<T>(item, item, sum: item.Length).Along(Domain.Shape, _axes);
        return _sampling is null ? whole : _sampling * whole;
    }

    internal override NdArray<T>? SamplesOf(NdArray grid) => _sampling?.SamplesOf(grid);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var spectrum = new Scratch<T>(_sampling is null ? 0 : x.Length);
        _fft.Forward(x, _sampling is null ? result : spectrum.Span);
        _sampling?.Apply(spectrum.Span[..Domain.Count], result[..Range.Count]);
        _sampling?.Apply(spectrum.Span[Domain.Count..], result[Range.Count..]);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        _sampling?.ApplyAdjoint(y[..Range.Count], result[..Domain.Count]);
        _sampling?.ApplyAdjoint(y[Range.Count..], result[Domain.Count..]);
        _fft.Inverse(_sampling is null ? y : result, result);
    }

    private protected override LinearOperator<T> Restrict(int[] rows) => new AxisSpectrum<T>(
        Domain.Shape, _axes, _sampling?.Picks is { } all ? Array.ConvertAll(rows, row => all[row]) : rows);

    private LinearMap<T> Filter(DiagonalGram gains)
    {
        LinearMap<T> multiply = gains.ToMap<T>(Domain);
        return (x, result) =>
        {
            _fft.Forward(x, result);
            multiply(result, result);
            _fft.Inverse(result, result);
        };
    }

    // The counts in the order of the FFT, if they are alike at every index of the other axes.
    private DiagonalGram? SharedCounts()
    {
        (Shape shape, double[] counts) = (Domain.Shape, Counts.Values);
        int[] strides = Grid.Strides(shape);
        int[] inFirstItem = Grid.Sum(shape, (axis, index) => _axes.Contains(axis) ? index * strides[axis] : 0);
        if (!Array.ConvertAll(inFirstItem, place => counts[place]).AsSpan().SequenceEqual(counts))
        {
            return null;
        }

        int[] centred = Grid.Permutation(shape, (index, size) => (index + (size / 2)) % size);
        return new(Array.ConvertAll(centred, place => counts[place]), shape.Squeezed());
    }
}
