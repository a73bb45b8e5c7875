using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A symmetric convolution along each view, with zeros beyond the detector.</summary>
internal sealed class ViewFilter
{
    private readonly int _bins;
    private readonly int _length;
    private readonly FourierFilter<float> _filter;

    private ViewFilter(int bins, double[] gain) =>
        (_bins, _length, _filter) = (bins, gain.Length, new(new(gain.Length), isComplex: false, gain));

    /// <summary>|f|, as the transform of its sampled kernel: sampling |f| itself would shift the whole slice.</summary>
    public static ViewFilter Ramp(int bins)
    {
        int length = LengthFor(bins);
        float[] kernel = new float[2 * length];
        kernel[0] = 0.25f;
        for (int lag = 1; lag < length / 2; lag += 2)
        {
            kernel[lag] = kernel[length - lag] = (float)(-1 / (Math.PI * Math.PI * lag * lag));
        }

        new Fft<float>(new(length)).Forward(kernel, kernel);
        double[] gain = new double[length];
        for (int k = 0; k < length; k++)
        {
            gain[k] = kernel[Math.Min(k, length - k)] * Math.Sqrt(length);
        }

        return new(bins, gain);
    }

    /// <summary>|f| / √(f² + knee²): a ramp that levels off at 1. Frequencies are in cycles a bin.</summary>
    public static ViewFilter Levelled(int bins, double knee)
    {
        double[] gain = new double[LengthFor(bins)];
        for (int k = 0; k < gain.Length; k++)
        {
            double frequency = Math.Max(0.5, Math.Min(k, gain.Length - k)) / gain.Length;
            gain[k] = frequency / double.Hypot(frequency, knee);
        }

        return new(bins, gain);
    }

    /// <summary>Filters every view. The result may be the input.</summary>
    public void Apply(ReadOnlySpan<float> views, Span<float> result) =>
        Workers.Run(new Views(this, views, result), views.Length / _bins, Elementwise.IsWorthThreads(views.Length));

    private static int LengthFor(int bins) => (int)BitOperations.RoundUpToPowerOf2((uint)(2 * bins));

    private readonly ref struct Views(ViewFilter filter, ReadOnlySpan<float> views, Span<float> result) : IJob
    {
        private readonly ReadOnlySpan<float> _views = views;
        private readonly Span<float> _result = result;

        [MethodImpl(Kernel.Hot)]
        public void Run(int block)
        {
            int bins = filter._bins;
            using var padded = new Scratch<float>(filter._length);
            _views.Slice(block * bins, bins).CopyTo(padded.Span);
            padded.Span[bins..].Clear();
            filter._filter.Apply(padded.Span, padded.Span);
            padded.Span[..bins].CopyTo(_result[(block * bins)..]);
        }
    }
}
