namespace Cosparse.Learning;

/// <summary>The arrays of weights that every step of a cascade has.</summary>
internal enum Part
{
    /// <summary>Ωᵀ, taps × filters. Each filter sums to zero.</summary>
    Analysis,

    /// <summary>Filters × groups: what each coefficient's size adds to each group.</summary>
    Grouping,

    /// <summary>Groups × filters: how far each group frees a coefficient, or holds it to zero.</summary>
    Gating,

    /// <summary>Filters × taps: what stands for Ω in the way back to the pixels.</summary>
    Synthesis,

    /// <summary>9 × groups: weights on the 3×3 neighbours in the last step of the same level.</summary>
    Neighbours,

    /// <summary>A weight for each group, on the step before, if that is one level away.</summary>
    Across,

    /// <summary>A constant for each group.</summary>
    GroupBias,

    /// <summary>A weight for each filter, on its coefficient's own size.</summary>
    Own,

    /// <summary>A constant for each filter.</summary>
    GateBias,

    /// <summary>λ, the weight of the data term.</summary>
    Data,

    /// <summary>Cues × groups: what each of the <see cref="NoiseCues"/> adds to the groups' constants.</summary>
    GroupCues,

    /// <summary>Cues × filters: the same for the filters' constants.</summary>
    GateCues,
}

/// <summary>The sizes of a cascade, and where each of its weights lies in one flat vector.</summary>
internal sealed class CascadeLayout
{
    /// <summary>The distance in pixels between patches.</summary>
    public const int Stride = 2;

    /// <summary>The counts of filters and groups are multiples of this, so that they fill any register.</summary>
    public const int Lanes = 16;

    public const int MostLevel = 2, MostSteps = 40, MostWidth = 128, MostPatchSize = 8;

    private readonly int[] _levels, _starts;

    /// <param name="levels">For each step, how many times the picture is halved before the step analyses it.</param>
    /// <param name="patchSize">The side of a filter.</param>
    /// <param name="filters">The number of filters in a step.</param>
    /// <param name="groups">The number of groups in a step.</param>
    /// <param name="kind">What it sees, and is told.</param>
    public CascadeLayout(int[] levels, int patchSize, int filters, int groups, CascadeKind kind = CascadeKind.White)
    {
        Require(levels.Length is >= 1 and <= MostSteps, $"1 to {MostSteps} steps");
        foreach (int level in levels)
        {
            Require(level is >= 0 and <= MostLevel, $"levels from 0 to {MostLevel}");
            Unit = Math.Max(Unit, Stride << level);
        }

        Require(
            patchSize is >= 4 and <= MostPatchSize && patchSize % 2 == 0,
            $"an even patch size from 4 to {MostPatchSize}");
        Require(IsWidth(filters), $"a multiple of {Lanes} filters, at most {MostWidth}");
        Require(IsWidth(groups), $"a multiple of {Lanes} groups, at most {MostWidth}");
        (_levels, PatchSize, Filters, Groups, Kind) = (levels, patchSize, filters, groups, kind);
        Parts = Enum.GetValues<Part>()[..(int)(kind == CascadeKind.White ? Part.GroupCues : Part.GateCues + 1)];
        _starts = new int[Parts.Length + 1];
        foreach (Part part in Parts)
        {
            _starts[(int)part + 1] = _starts[(int)part] + (Steps * Size(part));
        }
    }

    public ReadOnlySpan<int> Levels => _levels;

    public int Steps => _levels.Length;

    public int PatchSize { get; }

    public CascadeKind Kind { get; }

    /// <summary>The arrays that it has.</summary>
    public Part[] Parts { get; }

    /// <summary>The planes that a filter spans.</summary>
    public int Planes => Kind == CascadeKind.Color ? 3 : 1;

    /// <summary>The entries of a filter: a square for each plane.</summary>
    public int Taps => Planes * PatchSize * PatchSize;

    public int Filters { get; }

    public int Groups { get; }

    /// <summary>The number of weights.</summary>
    public int Count => _starts[^1];

    /// <summary>What the sides of a picture must be multiples of.</summary>
    public int Unit { get; } = Stride;

    /// <summary>The weight of Ωᵀφ in a step: one over the number of coefficients for each pixel.</summary>
    public double StepLength => (double)Stride * Stride / Filters;

    public (int Rows, int Columns) Shape(Part part) => part switch
    {
        Part.Analysis => (Taps, Filters),
        Part.Grouping => (Filters, Groups),
        Part.Gating => (Groups, Filters),
        Part.Synthesis => (Filters, Taps),
        Part.Neighbours => (9, Groups),
        Part.Across or Part.GroupBias => (1, Groups),
        Part.Own or Part.GateBias => (1, Filters),
        Part.GroupCues => (NoiseCues.CountFor(Planes), Groups),
        Part.GateCues => (NoiseCues.CountFor(Planes), Filters),
        _ => (1, 1),
    };

    /// <summary>Where a part lies for all steps, one after another.</summary>
    public Range Of(Part part) => _starts[(int)part].._starts[(int)part + 1];

    public Range Of(Part part, int step)
    {
        int start = _starts[(int)part] + (step * Size(part));
        return start..(start + Size(part));
    }

    /// <summary>The last step before this one at the same level, or −1.</summary>
    public int LastAtLevel(int step) => Levels[..step].LastIndexOf(_levels[step]);

    /// <summary>The step before this one if it is one level away, or −1.</summary>
    public int AcrossLevels(int step) => step > 0 && Math.Abs(_levels[step] - _levels[step - 1]) == 1 ? step - 1 : -1;

    private static bool IsWidth(int count) => count is >= Lanes and <= MostWidth && count % Lanes == 0;

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidInputException($"A cascade must have {rule}.");
        }
    }

    private int Size(Part part) => Shape(part).Rows * Shape(part).Columns;
}
