using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>A view of one complex vector among several that share a real and an imaginary plane.</summary>
internal readonly ref struct ComplexPlanes<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private ComplexPlanes(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary)
    {
        Real = MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(real), real.Length);
        Imaginary = MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(imaginary), imaginary.Length);
    }

    public Span<T> Real { get; }

    public Span<T> Imaginary { get; }

    public static ComplexPlanes<T> Of(ReadOnlySpan<T> values) => Of(values, 0, values.Length / 2);

    /// <summary>The vector at an index, where each has this length.</summary>
    public static ComplexPlanes<T> Of(ReadOnlySpan<T> values, int index, int length) =>
        new(values.Slice(index * length, length), values.Slice((values.Length / 2) + (index * length), length));

    public ComplexPlanes<T> Slice(int start, int length) =>
        new(Real.Slice(start, length), Imaginary.Slice(start, length));

    public void CopyTo(ComplexPlanes<T> target)
    {
        Real.CopyTo(target.Real);
        Imaginary.CopyTo(target.Imaginary);
    }

    /// <summary>Adds a·b, or conj(a)·b, entry by entry.</summary>
    public void AddProduct(ComplexPlanes<T> a, ComplexPlanes<T> b, bool conjugate = false) =>
        Elementwise.For<T, Product>(Real.Length, new(a, b, this, conjugate ? -T.One : T.One));

    private readonly ref struct Product(ComplexPlanes<T> a, ComplexPlanes<T> b, ComplexPlanes<T> sum, T sign) : IStep<T>
    {
        private readonly ref T _aReal = ref Vectors<T>.First(a.Real, sum.Real.Length);
        private readonly ref T _aImaginary = ref MemoryMarshal.GetReference(a.Imaginary);
        private readonly ref T _bReal = ref Vectors<T>.First(b.Real, sum.Real.Length);
        private readonly ref T _bImaginary = ref MemoryMarshal.GetReference(b.Imaginary);
        private readonly ref T _real = ref MemoryMarshal.GetReference(sum.Real);
        private readonly ref T _imaginary = ref MemoryMarshal.GetReference(sum.Imaginary);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV p = TV.Load(in _aReal, i), q = TV.Create(sign) * TV.Load(in _aImaginary, i);
            TV r = TV.Load(in _bReal, i), s = TV.Load(in _bImaginary, i);
            TV.MultiplyAddNegated(q, s, TV.MultiplyAdd(p, r, TV.Load(in _real, i))).Store(ref _real, i);
            TV.MultiplyAdd(q, r, TV.MultiplyAdd(p, s, TV.Load(in _imaginary, i))).Store(ref _imaginary, i);
            return default;
        }
    }
}
