using System.Text;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>One variable of a MAT file: its flags, shape and name, and its values on request.</summary>
internal sealed class MatVariable
{
    private const int MaxHeaderElementLength = 4096;

    private readonly MatElementReader _elements;
    private readonly long _flags;
    private readonly Shape _shape = new();

    public MatVariable(MatElementReader elements)
    {
        _elements = elements;
        if (elements.IsAtEnd)
        {
            return;
        }

        _flags = ReadIntegers() is [long flags, _] ? flags : throw MatElementReader.Damaged();
        if (IsSparse || Number is not null)
        {
            _shape = FileLimits.ShapeOf(ReadIntegers());
            Span<byte> name = elements.ReadVector(MaxHeaderElementLength).ConvertTo<byte>().Values;

            // MATLAB keeps the workings of objects and function handles in a last array of bytes with no name.
            NumericName = name.IsEmpty ? null : Encoding.UTF8.GetString(name);
        }
    }

    /// <summary>The name; null for text, cells, structures and objects.</summary>
    public string? NumericName { get; }

    private bool IsSparse => (_flags & MatNumber.ClassMask) == MatNumber.SparseClass;

    private bool IsComplex => (_flags & MatNumber.ComplexFlag) != 0;

    private bool IsLogical => (_flags & MatNumber.LogicalFlag) != 0;

    private MatNumber? Number => Array.Find(MatNumber.All, number => number.Class == (_flags & MatNumber.ClassMask));

    public NdArray Read()
    {
        NdArray array = IsSparse ? ReadSparse() : ReadDense();
        _elements.Finish();
        return array;
    }

    private Span<long> ReadIntegers() => _elements.ReadVector(MaxHeaderElementLength).ConvertTo<long>().Values;

    /// <summary>MATLAB stores each plane in the narrowest type that holds it, which need not be the class's.</summary>
    private NdArray ReadDense()
    {
        StoredType type = IsLogical ? StoredType.Of(typeof(bool)) : Number!.Stored;
        NdArray real = type.Convert(_elements.ReadArray(_shape));
        return IsComplex ? type.Join(real, type.Convert(_elements.ReadArray(_shape))) : real;
    }

    private SparseArray ReadSparse()
    {
        if (_shape.Rank != 2)
        {
            throw CompressedIndices.Damaged();
        }

        Span<int> rows = _elements.ReadVector().ConvertTo<int>().Values;
        Span<int> starts = _elements.ReadVector().ConvertTo<int>().Values;
        int[] columns = CompressedIndices.Expand(starts, _shape[1], rows.Length);
        Span<double> real = ReadEntries(columns.Length);
        return new(_shape, rows[..columns.Length], columns, real, IsComplex ? ReadEntries(columns.Length) : []);
    }

    private Span<double> ReadEntries(int count)
    {
        (MatType type, long length) = _elements.ReadTag();

        // MATLAB writes a byte for each entry of a logical matrix, but tags them as doubles.
        bool isMistagged = IsLogical && type == MatType.Double && length < (long)count * sizeof(double);
        Span<double> values = _elements.ReadVector(isMistagged ? MatType.UInt8 : type, length).ConvertTo<double>().Real;
        return values.Length >= count ? values[..count] : throw CompressedIndices.Damaged();
    }
}
