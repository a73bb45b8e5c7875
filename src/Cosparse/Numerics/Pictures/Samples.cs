using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Reads and writes runs of an array as doubles, so that a large picture is never copied whole.</summary>
internal static class Samples
{
    /// <summary>An array with the same values that the other members take.</summary>
    public static NdArray Readable(NdArray array) =>
        array is NdArray<byte> or NdArray<ushort> or NdArray<float> or NdArray<double> ? array
        : NeedsDouble(array) ? array.ConvertTo<double>()
        : array.ConvertTo<float>();

    /// <summary>Whether an array's type has values that a float cannot hold.</summary>
    public static bool NeedsDouble(NdArray array) => NeedsDouble(array.ElementType);

    public static bool NeedsDouble(Type elementType) => Type.GetTypeCode(elementType) is TypeCode.Double
        or TypeCode.Int32 or TypeCode.UInt32 or TypeCode.Int64 or TypeCode.UInt64;

    public static void Read(NdArray array, int start, Span<double> run)
    {
        switch (array)
        {
            case NdArray<byte> bytes:
                Widen<byte>(bytes.Values[start..], run);
                break;
            case NdArray<ushort> words:
                Widen<ushort>(words.Values[start..], run);
                break;
            case NdArray<float> singles:
                Precision.Widen(singles.Values.Slice(start, run.Length), run);
                break;
            default:
                ((NdArray<double>)array).Values.Slice(start, run.Length).CopyTo(run);
                break;
        }
    }

    /// <summary>Writes to an array of floats or doubles.</summary>
    public static void Write(ReadOnlySpan<double> run, NdArray array, int start)
    {
        if (array is NdArray<float> singles)
        {
            Precision.Narrow(run, singles.Values[start..]);
        }
        else
        {
            run.CopyTo(((NdArray<double>)array).Values[start..]);
        }
    }

    /// <summary>A result in an element type, rounded and clipped for an integer. Booleans have no depth.</summary>
    public static NdArray InDepth(NdArray result, Type depth)
    {
        StoredType type = StoredType.Of(depth);
        if (type.Kind == 'b' || result.ElementType == depth)
        {
            return result;
        }

        if (type.Kind == 'f')
        {
            return type.Convert(result);
        }

        if (result is NdArray<float> { IsComplex: false } singles && type is { Kind: 'u', Size: <= 2 })
        {
            return type.Size == 1 ? Rounded<byte>(singles) : Rounded<ushort>(singles);
        }

        NdArray<double> rounded = result.ConvertTo<double>();
        foreach (ref double value in rounded.Values)
        {
            value = Math.Round(value);
        }

        return type.Convert(rounded);
    }

    [MethodImpl(Kernel.Hot)]
    private static NdArray<T> Rounded<T>(NdArray<float> array)
        where T : unmanaged, IBinaryInteger<T>
    {
        ReadOnlySpan<float> values = array.Values;
        var levels = new T[values.Length];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = T.CreateSaturating(MathF.Round(values[i]));
        }

        return new(array.Shape, levels);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Widen<T>(ReadOnlySpan<T> values, Span<double> run)
        where T : unmanaged, INumber<T>
    {
        for (int i = 0; i < run.Length; i++)
        {
            run[i] = double.CreateTruncating(values[i]);
        }
    }
}
