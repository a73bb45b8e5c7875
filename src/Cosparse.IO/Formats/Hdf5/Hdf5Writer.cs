using System.Runtime.InteropServices;
using Cosparse.Numerics;
using PureHDF;

namespace Cosparse.IO;

/// <summary>Writes one uncompressed dataset, with complex and Boolean values as h5py knows them.</summary>
internal static class Hdf5Writer
{
    private enum Truth : byte
    {
        FALSE,
        TRUE,
    }

    public static void Write(Stream stream, NdArray array)
    {
        StoredType type = StoredType.For(array);
        var layout = new StoredLayout(type, array.Shape) { IsInterleaved = array.IsComplex };
        if (layout.ByteCount is 0 or > FileLimits.MaxSpan)
        {
            throw new InvalidInputException("HDF5 is written for arrays of up to 2 GB that are not empty. Use .npy.");
        }

        Func<StoredLayout, NdArray, H5Dataset> wrap = (array.IsComplex ? 'c' : type.Kind, type.Size) switch
        {
            ('b', _) => Dataset<Truth>,
            ('c', 4) => Dataset<Pair<float>>,
            ('c', _) => Dataset<Pair<double>>,
            ('f', 2) => Dataset<Half>,
            ('f', 4) => Dataset<float>,
            ('f', _) => Dataset<double>,
            ('i', 1) => Dataset<sbyte>,
            ('i', 2) => Dataset<short>,
            ('i', 4) => Dataset<int>,
            ('i', _) => Dataset<long>,
            (_, 1) => Dataset<byte>,
            (_, 2) => Dataset<ushort>,
            (_, 4) => Dataset<uint>,
            _ => Dataset<ulong>,
        };
        var options = new H5WriteOptions(
            PreferCompactDatasetLayout: false, FieldNameMapper: field => field.Name == "Real" ? "r" : "i");
        new H5File { [IArrayFormat.ArrayName] = wrap(layout, type.Convert(array)) }.Write(stream, options);
    }

    private static H5Dataset Dataset<T>(StoredLayout layout, NdArray array)
        where T : unmanaged
    {
        byte[] bytes = new byte[layout.ByteCount];
        layout.Write(new MemoryStream(bytes), array);
        ulong[] sizes = array.Shape.Rank == 0 ? [1] : [.. array.Shape.Sizes.ToArray().Select(size => (ulong)size)];
        return new H5Dataset(MemoryMarshal.Cast<byte, T>(bytes).ToArray(), fileDims: sizes);
    }

    private struct Pair<T>(T real, T imaginary)
    {
        public T Real = real;
        public T Imaginary = imaginary;
    }
}
