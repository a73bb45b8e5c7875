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
    public static void AsIfLittleEndian(IH5DataType number, Action read)
    {
        object flags = FlagsOf(number), order = Get(flags, "ByteOrder");
        PropertyInfo property = flags.GetType().GetProperty("ByteOrder", Members)!;
        property.SetValue(flags, Enum.Parse(order.GetType(), "LittleEndian"));
        try
        {
            read();
        }
        finally
        {
            property.SetValue(flags, order);
        }
    }

    private static object FlagsOf(IH5DataType number) =>
        Get(number.GetType().GetField("_dataType", Members)!.GetValue(number)!, "BitField");

    private static object Get(object owner, string name) =>
        owner.GetType().GetProperty(name, Members)!.GetValue(owner)!;
}
