using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Fits a camera cascade's weights to one picture's noise, after which a pass costs no more than for white noise.
/// <code>
/// Ω ← Ω·C⁻¹;   Ωᵀ ← C·Ωᵀ;   constants ← constants + cues · their weights
/// </code>
/// C gives each cosine of a patch the noise's deviation in it, so the filters see a patch whose noise is white.
/// </summary>
internal sealed class Conditioning<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CascadeLayout _layout;
    private readonly double[] _cues;

    // C⁻¹ and C, for each level and plane. Both are symmetric.
    private readonly (Matrix<T> Whiten, Matrix<T> Colour)[,] _filters;

    public Conditioning(CascadeLayout layout, NoiseCues noise)
    {
        (_layout, _cues) = (layout, noise.Values());
        _filters = new (Matrix<T>, Matrix<T>)[CascadeLayout.MostLevel + 1, layout.Planes];
        Matrix<T> basis = Cosines.OfSquare<T>(layout.PatchSize);
        for (int i = 0; i < _filters.Length; i++)
        {
            (int level, int plane) = Math.DivRem(i, layout.Planes);
            double[] deviations = noise.Deviations(plane, layout.PatchSize, level);

            // No filter sees a plane's mean, even after its weights have been rounded.
            _filters[level, plane] =
                (Filter(basis, k => k == 0 ? 0 : 1 / deviations[k]), Filter(basis, k => deviations[k]));
        }
    }

    /// <summary>Writes the weights with which the steps run.</summary>
    public void Apply(ReadOnlySpan<T> weights, Span<T> fitted)
    {
        weights.CopyTo(fitted);
        for (int step = 0; step < _layout.Steps; step++)
        {
            var own = new StepWeights<T>(_layout, fitted, step);
            Reshape(own, _layout.Levels[step]);
            for (int cue = 0; cue < _cues.Length; cue++)
            {
                Vectors<T>.AddScaled(_cues[cue], own[Part.GroupCues].Row(cue), own[Part.GroupBias].Row(0));
                Vectors<T>.AddScaled(_cues[cue], own[Part.GateCues].Row(cue), own[Part.GateBias].Row(0));
            }
        }
    }

    /// <summary>Turns the gradient at the fitted weights into that at the weights themselves.</summary>
    public void Backward(Span<T> gradient)
    {
        for (int step = 0; step < _layout.Steps; step++)
        {
            var own = new StepWeights<T>(_layout, gradient, step);
            Reshape(own, _layout.Levels[step]);
            for (int cue = 0; cue < _cues.Length; cue++)
            {
                Vectors<T>.Scale(_cues[cue], own[Part.GroupBias].Row(0), own[Part.GroupCues].Row(cue));
                Vectors<T>.Scale(_cues[cue], own[Part.GateBias].Row(0), own[Part.GateCues].Row(cue));
            }
        }
    }

    private static Matrix<T> Filter(Matrix<T> basis, Func<int, double> gain)
    {
        Matrix<T> scaled = basis.Transposed(), filter = new(basis.Rows, basis.Rows);
        for (int k = 0; k < scaled.Rows; k++)
        {
            Vectors<T>.Scale(gain(k), scaled.Row(k), scaled.Row(k));
        }

        MatrixProduct.Multiply(basis, scaled, filter);
        return filter;
    }

    private void Reshape(StepWeights<T> weights, int level)
    {
        (int taps, int count) = (_layout.Taps / _layout.Planes, _layout.Filters);
        using var memory = new Scratch<T>(2 * _layout.Taps * count);
        MatrixSpan<T> analysis = new(memory.Span, _layout.Taps, count);
        MatrixSpan<T> synthesis = new(memory.Span[(_layout.Taps * count)..], count, _layout.Taps);
        weights.All(Part.Analysis).CopyTo(memory.Span);
        weights.All(Part.Synthesis).CopyTo(memory.Span[(_layout.Taps * count)..]);
        for (int plane = 0, first = 0; plane < _layout.Planes; plane++, first += taps)
        {
            MatrixProduct.Multiply<T>(
                new(_filters[level, plane].Whiten),
                new(analysis.Block(first, 0, taps, count)),
                weights[Part.Analysis].Block(first, 0, taps, count));
            MatrixProduct.Multiply<T>(
                new(synthesis.Block(0, first, count, taps)),
                new(_filters[level, plane].Colour),
                weights[Part.Synthesis].Block(0, first, count, taps));
        }
    }
}
