using System.Numerics;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>An element type as files name it. It lets a codec move bytes without being generic itself.</summary>
internal abstract class StoredType(char kind, int size)
{
    private static readonly StoredType[] All =
    [
        new Number<double>('f', 8), new Number<float>('f', 4), new Number<Half>('f', 2), new Logical(),
        new Number<byte>('u', 1), new Number<ushort>('u', 2), new Number<uint>('u', 4), new Number<ulong>('u', 8),
        new Number<sbyte>('i', 1), new Number<short>('i', 2), new Number<int>('i', 4), new Number<long>('i', 8),
    ];

    /// <summary>NumPy's letter: b for Boolean, i for signed, u for unsigned and f for floating point.</summary>
    public char Kind => kind;

    /// <summary>The bytes in one real component.</summary>
    public int Size => size;

    public abstract Type Type { get; }

    public static StoredType? Find(char kind, int size) =>
        Array.Find(All, stored => stored.Kind == kind && stored.Size == size);

    public static StoredType Of(Type type) => Array.Find(All, stored => stored.Type == type)!;

    /// <summary>A new dense array with arbitrary contents, for a reader to fill.</summary>
    public abstract NdArray Allocate(Shape shape, bool isComplex);

    /// <summary>The memory of <paramref name="count"/> values of a dense array of this type.</summary>
    public abstract Span<byte> Bytes(NdArray array, int start, int count);

    /// <summary>The array itself if it is dense and of this type, and otherwise a copy that is.</summary>
    public abstract NdArray Convert(NdArray array);

    /// <summary>The complex array with these two planes, both dense and of this type.</summary>
    public abstract NdArray Join(NdArray real, NdArray imaginary);

    private abstract class Dense<T>(char kind, int size) : StoredType(kind, size)
        where T : unmanaged
    {
        public override Type Type => typeof(T);

        public override NdArray Allocate(Shape shape, bool isComplex) =>
            new NdArray<T>(shape, GC.AllocateUninitializedArray<T>(shape.Count * (isComplex ? 2 : 1)), isComplex);

        public override Span<byte> Bytes(NdArray array, int start, int count) =>
            MemoryMarshal.AsBytes(((NdArray<T>)array).Values.Slice(start, count));

        public override NdArray Join(NdArray real, NdArray imaginary) =>
            new NdArray<T>(real.Shape, [.. ((NdArray<T>)real).Values, .. ((NdArray<T>)imaginary).Values], true);
    }

    private sealed class Number<T>(char kind, int size) : Dense<T>(kind, size)
        where T : unmanaged, INumber<T>
    {
        public override NdArray Convert(NdArray array) => array as NdArray<T> ?? array.ConvertTo<T>();
    }

    private sealed class Logical() : Dense<bool>('b', 1)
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
