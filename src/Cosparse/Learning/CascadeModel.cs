using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// A cascade of analysis steps x ← x − λ(x − y) − Ωᵀφ(Ωx), trained end to end to remove noise.
/// Each step has its own filters, and penalises their coefficients in learned groups. It sees a picture in units of the
/// noise level, through filters that sum to zero, so it assumes no range of values.
/// </summary>
public sealed class CascadeModel : PictureModel
{
    internal const string KindName = "cascade", CameraKindName = "camera";

    /// <summary>The names of the arrays in a file, in the order of <see cref="Part"/>.</summary>
    private static readonly string[] Names =
    [
        "analysis", "grouping", "gating", "synthesis", "neighbours", "across", "group_bias", "own", "gate_bias", "data",
        "group_cues", "gate_cues",
    ];

    // No training gives more, and below this no sum overflows.
    private const double MostWeight = 1e3;

    /// <summary>Takes over the weights.</summary>
    internal CascadeModel(CascadeLayout layout, float[] weights, string provenance = "{}")
        : base(provenance) => (Layout, Weights) = (layout, weights);

    /// <summary>What it sees, and what it is told of the noise.</summary>
    public CascadeKind Kind => Layout.Kind;

    internal CascadeLayout Layout { get; }

    internal float[] Weights { get; }

    internal static string NameOf(CascadeKind kind) => kind == CascadeKind.White ? KindName : CameraKindName;

    /// <summary>A copy of the weights as a file holds them: a camera cascade's in half precision.</summary>
    internal static float[] AsStored(CascadeLayout layout, float[] weights) =>
        layout.Kind == CascadeKind.White ? [.. weights] : Array.ConvertAll(weights, weight => (float)(Half)weight);

    internal static CascadeModel From(ModelFile file)
    {
        CascadeLayout layout = LayoutOf(file);
        float[] weights = new float[layout.Count];
        foreach (Part part in layout.Parts)
        {
            string name = Names[(int)part];
            NdArray<float> array = file.GetBounded(name, rank: 3, MostWeight);
            if (array.Shape != ShapeOf(layout, part))
            {
                throw ModelFile.Damaged($"'{name}' is {array.Shape}, not {ShapeOf(layout, part)}");
            }

            array.Values.CopyTo(weights.AsSpan(layout.Of(part)));
        }

        return new(layout, weights, file.Record);
    }

    private protected override ModelFile ToFile()
    {
        ModelFile file = new ModelFile(NameOf(Kind), Provenance)
            .Add("levels", new NdArray<int>(new Shape(Layout.Steps), Layout.Levels.ToArray()));
        foreach (Part part in Layout.Parts)
        {
            (Shape shape, float[] weights) = (ShapeOf(Layout, part), Weights[Layout.Of(part)]);
            file.Add(
                Names[(int)part],
                Kind == CascadeKind.White
                    ? new NdArray<float>(shape, weights)
                    : new NdArray<Half>(shape, Array.ConvertAll(weights, weight => (Half)weight)));
        }

        return file;
    }

    private static Shape ShapeOf(CascadeLayout layout, Part part) =>
        new(layout.Steps, layout.Shape(part).Rows, layout.Shape(part).Columns);

    private static CascadeLayout LayoutOf(ModelFile file)
    {
        Span<float> stored = file.GetBounded("levels", rank: 1, MostWeight).Values;
        int[] levels = new int[stored.Length];
        for (int step = 0; step < levels.Length; step++)
        {
            levels[step] = float.IsInteger(stored[step]) ? (int)stored[step] : -1;
        }

        Shape analysis = file.GetBounded("analysis", rank: 3, MostWeight).Shape;
        Shape grouping = file.GetBounded("grouping", rank: 3, MostWeight).Shape;
        CascadeKind kind = file.Kind == KindName ? CascadeKind.White
            : file.GetBounded("gate_cues", rank: 3, MostWeight).Shape[1] == NoiseCues.CountFor(1) ? CascadeKind.Grey
            : CascadeKind.Color;
        try
        {
            int patchSize = (int)Math.Sqrt(analysis[1] / (kind == CascadeKind.Color ? 3 : 1));
            return new(levels, patchSize, analysis[2], grouping[2], kind);
        }
        catch (InvalidInputException error)
        {
            throw ModelFile.Damaged($"a{error.Message[1..^1]}");
        }
    }
}
