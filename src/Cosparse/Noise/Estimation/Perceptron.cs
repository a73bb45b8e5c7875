using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>A small network of dense layers, with max(0, ·) between them.</summary>
/// <param name="layers">Each has a row for every input, a last row of constants, and a column for every output.</param>
internal sealed class Perceptron(NdArray<float>[] layers)
{
    private const double MostWeight = 1e3;

    public static Perceptron From(ModelFile file, int depth) =>
        new([.. Enumerable.Range(0, depth).Select(layer => file.GetBounded($"layer{layer}", rank: 2, MostWeight))]);

    public ModelFile AddTo(ModelFile file)
    {
        foreach ((int index, NdArray<float> layer) in layers.Index())
        {
            file.Add($"layer{index}", layer);
        }

        return file;
    }

    public float[] Apply(float[] values)
    {
        for (int layer = 0; layer < layers.Length; layer++)
        {
            ReadOnlySpan<float> weights = layers[layer].Values;
            int outputs = layers[layer].Shape[1];
            float[] next = weights[(values.Length * outputs)..].ToArray();
            for (int i = 0; i < values.Length; i++)
            {
                float input = layer == 0 ? values[i] : Math.Max(values[i], 0);
                for (int j = 0; j < outputs; j++)
                {
                    next[j] += input * weights[(i * outputs) + j];
                }
            }

            values = next;
        }

        return values;
    }
}
