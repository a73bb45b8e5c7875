using System.Numerics;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>An element type as files name it. It lets a codec move bytes without being generic itself.</summary>
internal sealed class StoredType
{
    private static readonly StoredType[] All =
    [
        new(typeof(double), 'f', 8, () => new Numbers<double>()),
        new(typeof(float), 'f', 4, () => new Numbers<float>()),
        new(typeof(Half), 'f', 2, () => new Numbers<Half>()),
        new(typeof(bool), 'b', 1, () => new Truths()),
        new(typeof(byte), 'u', 1, () => new Numbers<byte>()),
        new(typeof(ushort), 'u', 2, () => new Numbers<ushort>()),
        new(typeof(uint), 'u', 4, () => new Numbers<uint>()),
        new(typeof(ulong), 'u', 8, () => new Numbers<ulong>()),
        new(typeof(sbyte), 'i', 1, () => new Numbers<sbyte>()),
        new(typeof(short), 'i', 2, () => new Numbers<short>()),
        new(typeof(int), 'i', 4, () => new Numbers<int>()),
        new(typeof(long), 'i', 8, () => new Numbers<long>()),
    ];

    private readonly Type _type;
    private readonly Func<IArrays> _createArrays;

    private StoredType(Type type, char kind, int size, Func<IArrays> createArrays) =>
        (_type, Kind, Size, _createArrays) = (type, kind, size, createArrays);

    private interface IArrays
    {
        NdArray Allocate(Shape shape, bool isComplex);

        Span<byte> Bytes(NdArray array, int start, int count);

        NdArray Convert(NdArray array);

        NdArray Join(NdArray real, NdArray imaginary);

        NdArray Reshape(NdArray array, Shape shape);
    }

    /// <summary>NumPy's letter: b for Boolean, i for signed, u for unsigned and f for floating point.</summary>
    public char Kind { get; }

    /// <summary>The bytes in one real component.</summary>
    public int Size { get; }

    /// <summary>Made on first use, since each type's code is compiled when the process runs.</summary>
    private IArrays Arrays => field ??= _createArrays();

    public static StoredType? Find(char kind, int size) =>
        Array.Find(All, stored => stored.Kind == kind && stored.Size == size);

    public static StoredType Of(Type type) => Array.Find(All, stored => stored._type == type)!;

    /// <summary>The type in which to store an array where the only complex types are those of NumPy.</summary>
    public static StoredType For(NdArray array) =>
        Of(array.IsComplex && array.ElementType != typeof(float) ? typeof(double) : array.ElementType);

    /// <summary>A new dense array with arbitrary contents, for a reader to fill.</summary>
    public NdArray Allocate(Shape shape, bool isComplex) => Arrays.Allocate(shape, isComplex);

    /// <summary>The memory of <paramref name="count"/> values of a dense array of this type.</summary>
    public Span<byte> Bytes(NdArray array, int start, int count) => Arrays.Bytes(array, start, count);

    /// <summary>The array itself if it is dense and of this type, and otherwise a copy that is.</summary>
    public NdArray Convert(NdArray array) => Arrays.Convert(array);

    /// <summary>The complex array with these two planes, both dense and of this type.</summary>
    public NdArray Join(NdArray real, NdArray imaginary) => Arrays.Join(real, imaginary);

    /// <summary>The values of a dense array of this type, shared, under another shape.</summary>
    public NdArray Reshape(NdArray array, Shape shape) => Arrays.Reshape(array, shape);

    private abstract class Dense<T> : IArrays
        where T : unmanaged
    {
        public abstract NdArray Convert(NdArray array);

        public NdArray Allocate(Shape shape, bool isComplex) =>
            new NdArray<T>(shape, GC.AllocateUninitializedArray<T>(shape.Count * (isComplex ? 2 : 1)), isComplex);

        public Span<byte> Bytes(NdArray array, int start, int count) =>
            MemoryMarshal.AsBytes(((NdArray<T>)array).Values.Slice(start, count));

        public NdArray Join(NdArray real, NdArray imaginary) =>
            new NdArray<T>(real.Shape, [.. ((NdArray<T>)real).Values, .. ((NdArray<T>)imaginary).Values], true);

        public NdArray Reshape(NdArray array, Shape shape) => ((NdArray<T>)array).Reshape(shape);
    }

    private sealed class Numbers<T> : Dense<T>
        where T : unmanaged, INumber<T>
    {
        public override NdArray Convert(NdArray array) => array as NdArray<T> ?? array.ConvertTo<T>();
    }

    private sealed class Truths : Dense<bool>
    {
        public override NdArray Convert(NdArray array)
        {
            if (array is NdArray<bool>)
            {
                return array;
            }

            ReadOnlySpan<byte> values = array.ConvertTo<byte>().Values;
            bool[] truths = new bool[values.Length];
            for (int i = 0; i < truths.Length; i++)
            {
                truths[i] = values[i] != 0;
            }

            return new NdArray<bool>(array.Shape, truths, array.IsComplex);
        }
    }
}
