using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Where training starts.</summary>
internal static class FirstWeights
{
    /// <summary>Each step of the layout takes the weights of the model's next step at its level.</summary>
    public static float[] From(CascadeModel model, CascadeLayout layout)
    {
        float[] all = new float[layout.Count];
        for (int step = 0, next = 0; step < layout.Steps; step++, next++)
        {
            int skipped = model.Layout.Levels[next..].IndexOf(layout.Levels[step]);
            next += skipped >= 0 ? skipped : throw new InvalidInputException(
                "A cascade that goes on from another keeps its levels, or leaves some out. " +
                $"Those are {string.Concat(model.Layout.Levels.ToArray())}.");
            foreach (Part part in model.Layout.Parts)
            {
                model.Weights.AsSpan(model.Layout.Of(part, next)).CopyTo(all.AsSpan(layout.Of(part, step)));
            }
        }

        return all;
    }

    /// <summary>Every step gently shrinks the cosine transform of its patches.</summary>
    public static float[] Of(CascadeLayout layout, SeededRandom random)
    {
        float[] all = random.Gaussian<float>(layout.Count);
        foreach (Part part in layout.Parts)
        {
            (double mean, double spread) = part switch
            {
                Part.Analysis => (0, 1 / Math.Sqrt(layout.Taps)),
                Part.Grouping => (0, 0.5 / Math.Sqrt(layout.Filters)),
                Part.Gating => (0, 0.2 / Math.Sqrt(layout.Groups)),
                Part.Neighbours => (0.05, 0.05),
                Part.Across => (0.3, 0),
                Part.Own => (-1, 0),
                Part.GateBias => (1, 0),
                Part.Data => (0.1, 0),
                _ => (0.0, 0.0),
            };
            foreach (ref float weight in all.AsSpan(layout.Of(part)))
            {
                weight = (float)(mean + (spread * weight));
            }
        }

        for (int step = 0; step < layout.Steps; step++)
        {
            var weights = new StepWeights<float>(layout, all, step);
            SetCosines(weights[Part.Analysis], layout.PatchSize);
            weights.CentreFilters();
            Transposition.Copy(weights[Part.Analysis], weights[Part.Synthesis]);
            Span<float> synthesis = all.AsSpan(layout.Of(Part.Synthesis, step));
            Vectors<float>.Scale(layout.Levels[step] == 0 ? 0.5 : 0.1, synthesis, synthesis);
        }

        return all;
    }

    /// <summary>
    /// Sets as many filters as there are cosines, from the lowest frequency up. The rest stay random. Chroma has less
    /// detail than brightness, so its frequencies count double.
    /// </summary>
    private static void SetCosines(MatrixSpan<float> filters, int size)
    {
        int taps = size * size;
        int[] order =
        [
            .. Enumerable.Range(0, filters.Rows)
                .Where(i => i % taps > 0)
                .OrderBy(i => double.Hypot(i % taps / size, i % size) * (i < taps ? 1 : 2)),
        ];
        for (int filter = 0; filter < Math.Min(filters.Columns, order.Length); filter++)
        {
            (int plane, int k) = Math.DivRem(order[filter], taps);
            for (int tap = 0; tap < filters.Rows; tap++)
            {
                filters[tap, filter] = tap / taps != plane
                    ? 0
                    : (float)(Cosines.At(size, k / size, tap % taps / size) * Cosines.At(size, k % size, tap % size));
            }
        }
    }
}
