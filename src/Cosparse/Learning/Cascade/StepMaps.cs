using System.Numerics;

namespace Cosparse.Learning;

/// <summary>The group maps that one step touches: its own, and those of the two steps that it draws on.</summary>
internal readonly record struct StepMaps<T>(GroupMap<T> Own, GroupMap<T> Last, GroupMap<T> Across)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static StepMaps<T> Of(CascadeLayout layout, int step, GroupMap<T>[] maps) =>
        new(maps[step], At(maps, layout.LastAtLevel(step)), At(maps, layout.AcrossLevels(step)));

    private static GroupMap<T> At(GroupMap<T>[] maps, int step) => step < 0 ? default : maps[step];
}
