using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The filters and penalties of a cascade, as panels of a figure.</summary>
internal static class CascadeSheet
{
    private const int ShownPenalties = 4;

    private static readonly double[] Coefficients = [.. Enumerable.Range(0, 81).Select(i => i / 10.0)];

    public static Exhibit[] Of(CascadeModel model) =>
    [
        Filters(model, 0),
        Filters(model, model.Layout.Steps / 2),
        Filters(model, model.Layout.Steps - 1),
        Penalties(model, "First penalties, on a flat patch", others: 0.7),
        Penalties(model, "First penalties, on a busy patch", others: 4),
    ];

    private static Picture Filters(CascadeModel model, int step)
    {
        CascadeLayout layout = model.Layout;
        int taps = layout.Taps / layout.Planes;
        float[] filters = new float[layout.Filters * taps];
        Transposition.Copy(
            new StepWeights<float>(layout, model.Weights, step)[Part.Analysis].Block(0, 0, taps, layout.Filters),
            new MatrixSpan<float>(filters, layout.Filters, taps));
        return AtomSheet.Of(
            filters, layout.PatchSize, $"Filters of step {step + 1}{(layout.Planes > 1 ? ", in brightness" : "")}");
    }

    private static Chart Penalties(CascadeModel model, string title, double others)
    {
        IEnumerable<Curve> curves = Enumerable.Range(0, ShownPenalties)
            .Select(i => i * model.Layout.Filters / ShownPenalties)
            .Select(k => new Curve($"filter {k + 1}", Coefficients, PenaltyCurve.Of(model, k, others, Coefficients)));
        return new(title, "coefficient / σ", "penalty", [.. curves]);
    }
}
