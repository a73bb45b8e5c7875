using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using PureHDF;

namespace Cosparse.IO;

/// <summary>What the XML header of an ISMRMRD or fastMRI file says of its first encoding. x is the readout.</summary>
internal sealed class IsmrmrdHeader
{
    private const int MostSide = 1 << 14;

    private readonly XElement? _encoding;

    private IsmrmrdHeader(XElement root)
    {
        _encoding = Child(root, "encoding");
        (Encoded, Image) = (SpaceOf("encodedSpace"), SpaceOf("reconSpace"));
    }

    /// <summary>The grid that was sampled.</summary>
    public (Extent X, Extent Y, Extent Z) Encoded { get; }

    /// <summary>The grid of the image.</summary>
    public (Extent X, Extent Y, Extent Z) Image { get; }

    public bool IsCartesian => Text("trajectory") is null or "cartesian" or "epi";

    /// <summary>Whether calibration lines come from a scan of their own, whose contrast may differ.</summary>
    public bool IsCalibrationSeparate => Text("parallelImaging", "calibrationMode") is "separate" or "external";

    /// <summary>Whether repetitions sample different lines, so that together they serve for calibration.</summary>
    public bool IsInterleaved => Text("parallelImaging", "calibrationMode") is "interleaved";

    /// <summary>The header at a path in a file; null if there is none.</summary>
    public static IsmrmrdHeader? Read(Hdf5File file, string path) => file.Use(root =>
    {
        if (!root.LinkExists(path) || root.Get(path) is not IH5Dataset dataset
            || dataset.Type.Class is not (H5DataTypeClass.String or H5DataTypeClass.VariableLength))
        {
            return null;
        }

        try
        {
            return new IsmrmrdHeader(XElement.Parse(string.Concat(dataset.Read<string[]>()).Trim('\0', ' ', '\n')));
        }
        catch (XmlException error)
        {
            throw new InvalidDataException($"The XML header at {path} is damaged in line {error.LineNumber}.", error);
        }
    });

    /// <summary>The voxel size of an image with these axes.</summary>
    public static ArrayMetadata MetadataOf(params Extent[] axes) => Array.TrueForAll(axes, axis => axis.Step > 0)
        ? new() { VoxelSize = Array.ConvertAll(axes, axis => axis.Step) }
        : ArrayMetadata.None;

    /// <summary>The number of the line through the centre of k-space, in the first or second phase encoding.</summary>
    public int CentreOf(int step) =>
        (int)(Number("encodingLimits", $"kspace_encoding_step_{step}", "center")
            ?? ((step == 1 ? Encoded.Y : Encoded.Z).Count / 2));

    private static XElement? Child(XElement? parent, string name) =>
        parent?.Elements().FirstOrDefault(element => element.Name.LocalName == name);

    private string? Text(params string[] path) => path.Aggregate(_encoding, Child)?.Value.Trim();

    private double? Number(params string[] path) =>
        double.TryParse(Text(path), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && number is >= 0 and < int.MaxValue ? number : null;

    private (Extent X, Extent Y, Extent Z) SpaceOf(string space)
    {
        Extent Along(string axis) => Number(space, "matrixSize", axis) is not > MostSide and var count
            ? new(Math.Max(1, (int)(count ?? 1)), Number(space, "fieldOfView_mm", axis) ?? 0)
            : throw new InvalidDataException($"The header claims a matrix past the limit of {MostSide} a side.");
        return (Along("x"), Along("y"), Along("z"));
    }

    /// <summary>
    /// An axis of a grid: its points, and its field of view in millimetres, or zero if that is unknown.
    /// </summary>
    internal sealed record Extent(int Count, double Millimetres)
    {
        public double Step => Millimetres / Count;

        /// <summary>
        /// This axis of k-space, padded to the image's resolution if that is finer, up to four times.
        /// </summary>
        public Extent For(Extent image) => image.Step > 0 && Step > image.Step
            ? this with { Count = (int)Math.Round(Math.Min(Millimetres / image.Step, 4.0 * Count)) }
            : this;

        /// <summary>How many of the points lie within the image's field of view.</summary>
        public int Within(Extent image) => Step > 0 && image.Step > 0
            ? (int)Math.Clamp(Math.Round(image.Millimetres / Step), Math.Min(2, Count), Count)
            : image.Count > 1 ? Math.Min(image.Count, Count) : Count;
    }
}
