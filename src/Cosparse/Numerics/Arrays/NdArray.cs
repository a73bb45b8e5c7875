using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// An array of real or complex numbers of any element type: a dense <see cref="NdArray{T}"/> or a
/// <see cref="SparseArray"/>.
/// </summary>
public abstract class NdArray
{
    private protected NdArray(Shape shape, bool isComplex)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Shape = shape;
        IsComplex = isComplex;
    }

    /// <summary>The size along each axis.</summary>
    public Shape Shape { get; }

    /// <summary>Whether the entries have imaginary parts.</summary>
    public bool IsComplex { get; }

    /// <summary>The type of one real component, such as <see cref="byte"/> or <see cref="double"/>.</summary>
    public abstract Type ElementType { get; }

    /// <summary>The number of planes: the real one, and the imaginary one if there is one.</summary>
    internal int Planes => IsComplex ? 2 : 1;

    /// <summary>A dense copy with the same values in another type. Values outside that type's range saturate.</summary>
    public abstract NdArray<TResult> ConvertTo<TResult>()
        where TResult : unmanaged, INumber<TResult>;
}
