using Cosparse.Numerics;
using PureHDF;

namespace Cosparse.IO;

/// <summary>
/// The file of <c>save -v7.3</c>: HDF5, with each variable's axes reversed and its class in an attribute.
/// </summary>
internal static class Mat73Format
{
    private const string ClassAttribute = "MATLAB_class";

    /// <summary>Marks a dataset that holds the sizes of an empty array.</summary>
    private const string EmptyAttribute = "MATLAB_empty";

    /// <summary>Marks a group that is a sparse matrix, and gives its number of rows.</summary>
    private const string SparseAttribute = "MATLAB_sparse";

    private static readonly Dictionary<string, Type> Classes = new()
    {
        ["double"] = typeof(double),
        ["single"] = typeof(float),
        ["logical"] = typeof(bool),
        ["int8"] = typeof(sbyte),
        ["uint8"] = typeof(byte),
        ["int16"] = typeof(short),
        ["uint16"] = typeof(ushort),
        ["int32"] = typeof(int),
        ["uint32"] = typeof(uint),
        ["int64"] = typeof(long),
        ["uint64"] = typeof(ulong),
    };

    public static List<StoredArray> List(Stream stream)
    {
        var file = new Hdf5File(stream);
        return file.Use(root => root.Children().Select(item => Describe(file, item)).OfType<StoredArray>().ToList());
    }

    private static StoredArray? Describe(Hdf5File file, IH5Object item)
    {
        if (item is not (IH5Dataset or IH5Group) || !item.AttributeExists(ClassAttribute)
            || !Classes.TryGetValue(item.Attribute(ClassAttribute).Read<string>() ?? "", out Type? element))
        {
            return null;
        }

        if (item is IH5Group && item.AttributeExists(SparseAttribute))
        {
            long rows = item.Attribute(SparseAttribute).Read<long>();
            return new(item.Name, () => ReadSparse(file, item.Name, rows));
        }

        var type = StoredType.Of(element);
        return Hdf5Dataset.Of(file, item.Name, item) is not { } dataset ? null
            : item.AttributeExists(EmptyAttribute) ? new(item.Name, () => Empty(type, dataset.Read()))
            : new(item.Name, Axes.Reversed(dataset.Shape), box => type.Convert(dataset.Read(box, isTransposed: true)));
    }

    private static NdArray Empty(StoredType type, NdArray sizes) =>
        FileLimits.ShapeOf(sizes.ConvertTo<long>().Values) is var shape && shape.Sizes.Contains(0)
            ? type.Allocate(shape, isComplex: false)
            : throw MatElementReader.Damaged();

    /// <summary>Compressed columns. A matrix of zeros has only its column starts.</summary>
    private static SparseArray ReadSparse(Hdf5File file, string name, long rowCount)
    {
        NdArray Part(string part) => file.Find($"/{name}/{part}")?.Read() ?? new NdArray<double>(new Shape(0));

        Span<int> starts = Part("jc").ConvertTo<int>().Real, rows = Part("ir").ConvertTo<int>().Real;
        NdArray<double> data = Part("data").ConvertTo<double>();
        Shape shape = FileLimits.ShapeOf([rowCount, starts.Length - 1]);
        int[] columns = CompressedIndices.Expand(starts, shape[1], Math.Min(rows.Length, data.Real.Length));
        int count = columns.Length;
        return new(shape, rows[..count], columns, data.Real[..count], data.IsComplex ? data.Imaginary[..count] : []);
    }
}
