using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>
/// Trains the noise gauge. Each share has Laplace's likelihood, so the gauge gives a median and its likely error.
/// </summary>
internal sealed class GaugeTraining
{
    private const int Batch = 256, Width = 96;
    private const double Rate = 3e-3, Decay = 0.05;

    private static readonly int[] Sizes = [QuietBlocks.FeatureCount, Width, Width, NoiseGauge.OutputCount];

    private readonly NdArray<float>[] _layers = new NdArray<float>[NoiseGauge.Depth];

    // Each layer's input has a last column of ones.
    private readonly float[][] _values = Array.ConvertAll(Sizes, size => new float[Batch * (size + 1)]);

    private GaugeTraining(SeededRandom random)
    {
        for (int layer = 0; layer < _layers.Length; layer++)
        {
            var shape = new Shape(Sizes[layer] + 1, Sizes[layer + 1]);
            _layers[layer] = new(shape, random.Gaussian<float>(shape.Count));
            Vectors<float>.Scale(1 / Math.Sqrt(shape[0]), _layers[layer].Values, _layers[layer].Values);
            Array.Fill(_values[layer], 1);
        }
    }

    public static Perceptron Train(GaugeSamples.Sample[] samples, int iterations, SeededRandom random)
    {
        var run = new GaugeTraining(random);
        Soap[] optimisers = Array.ConvertAll(
            run._layers, layer =>
                new Soap(layer.Shape[0], layer.Shape[1], new float[Soap.StateLength(layer.Shape[0], layer.Shape[1])]));
        for (int number = 1; number <= iterations; number++)
        {
            double rate = Rate * Math.Min(number / 100.0, 1 - ((number - 1.0) / iterations));
            float[][] gradients =
                run.Gradients([.. Enumerable.Range(0, Batch).Select(_ => samples[random.Next(samples.Length)])]);
            for (int layer = 0; layer < gradients.Length; layer++)
            {
                Span<float> weights = run._layers[layer].Values;
                optimisers[layer].Step(number, rate, gradients[layer], weights);
                Vectors<float>.Scale(1 - (Decay * rate), weights, weights);
            }
        }

        return new(run._layers);
    }

    private static void SlopeOf(GaugeSamples.Sample sample, ReadOnlySpan<float> outputs, Span<float> slope)
    {
        for (int row = 0; row < sample.Logs.Length; row++)
        {
            // The lowest shares are all as good as none, and no error counts as less than a hundredth.
            float gap = outputs[row] - sample.Logs[row], size = MathF.Sqrt((gap * gap) + 1e-4f);
            float precision = MathF.Exp(-outputs[NoiseGauge.Rows + row]);
            slope[row] = gap / size * MathF.Sqrt(precision);
            slope[NoiseGauge.Rows + row] = Math.Max(1 - (size * precision), -10);
        }

        slope[^1] = 4 * ((1 / (1 + MathF.Exp(-outputs[^1]))) - (sample.IsWhite ? 1 : 0));
    }

    private MatrixSpan<float> Values(int layer) => new(_values[layer], Batch, Sizes[layer] + 1);

    private MatrixSpan<float> Weights(int layer) => new(_layers[layer].Values, Sizes[layer] + 1, Sizes[layer + 1]);

    private float[][] Gradients(GaugeSamples.Sample[] batch)
    {
        for (int i = 0; i < Batch; i++)
        {
            batch[i].Features.CopyTo(Values(0).Row(i));
        }

        for (int layer = 0; layer < _layers.Length; layer++)
        {
            MatrixProduct.Multiply<float>(
                new(Values(layer)), new(Weights(layer)), Values(layer + 1).Block(0, 0, Batch, Sizes[layer + 1]));
            Vectors<float>.Clamp(_values[layer + 1], layer + 1 < _layers.Length ? 0 : double.MinValue, double.MaxValue);
        }

        float[] slope = new float[Batch * Sizes[^1]];
        for (int i = 0; i < Batch; i++)
        {
            SlopeOf(batch[i], Values(_layers.Length).Row(i)[..^1], slope.AsSpan(i * Sizes[^1], Sizes[^1]));
        }

        float[][] gradients = Array.ConvertAll(_layers, layer => new float[layer.Shape.Count]);
        for (int layer = _layers.Length - 1; layer >= 0; layer--)
        {
            (int inputs, int outputs) = (Sizes[layer], Sizes[layer + 1]);
            var atOutput = new ProductFactor<float>(new MatrixSpan<float>(slope, Batch, outputs));
            MatrixProduct.Multiply(
                new(Values(layer), isTransposed: true), atOutput, new(gradients[layer], inputs + 1, outputs));
            slope = new float[Batch * inputs];
            MatrixProduct.Multiply(
                atOutput,
                new(Weights(layer).Block(0, 0, inputs, outputs), isTransposed: true),
                new(slope, Batch, inputs));
            for (int i = 0; i < slope.Length; i++)
            {
                slope[i] = _values[layer][i + (i / inputs)] > 0 ? slope[i] : 0;
            }
        }

        return gradients;
    }
}
