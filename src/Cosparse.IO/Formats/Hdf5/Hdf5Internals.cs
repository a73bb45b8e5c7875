using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace Cosparse.IO;

/// <summary>
/// What PureHDF knows and does not offer, reached by reflection. Its version is pinned, and tests on big-endian,
/// filtered and circular files fail if any of this moves.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>What tells a group from all others, under whatever name it is linked.</summary>
    public static object AddressOf(NativeObject group) => Get(Get(group, "Reference"), "Value");

    /// <summary>The numbers of a dataset's filters, in the order that they were applied.</summary>
    public static ushort[] FiltersOf(NativeDataset dataset) => Get(dataset, "InternalFilterPipeline") is { } pipeline
        ? [.. ((IEnumerable)Get(pipeline, "FilterDescriptions")).Cast<object>()
            .Select(filter => (ushort)Get(filter, "Identifier"))]
        : [];

    public static bool IsBigEndian(IH5DataType number) => Get(FlagsOf(number), "ByteOrder").ToString() == "BigEndian";

    /// <summary>PureHDF refuses big-endian numbers even as raw bytes, so it is told otherwise while it reads.</summary>
    public static void AsIfLittleEndian(IH5DataType number, Action read) =>
        AsIf(FlagsOf(number), "ByteOrder", "LittleEndian", read);

    /// <summary>It refuses records with parts of variable length in the same way.</summary>
    public static void AsIfOpaque(IH5DataType record, Action read) => AsIf(MessageOf(record), "Class", "Opaque", read);

    private static void AsIf(object owner, string name, string pretence, Action read)
    {
        object truth = Get(owner, name);
        PropertyInfo property = owner.GetType().GetProperty(name, Members)!;
        property.SetValue(owner, Enum.Parse(truth.GetType(), pretence));
        try
        {
            read();
        }
        finally
        {
            property.SetValue(owner, truth);
        }
    }

    private static object MessageOf(IH5DataType type) => type.GetType().GetField("_dataType", Members)!.GetValue(type)!;

    private static object FlagsOf(IH5DataType number) => Get(MessageOf(number), "BitField");

    private static object Get(object owner, string name) =>
        owner.GetType().GetProperty(name, Members)!.GetValue(owner)!;
}
