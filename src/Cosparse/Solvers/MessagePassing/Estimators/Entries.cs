using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A block's spans as a vector step sees them. A real block's imaginary parts read as zero.</summary>
internal readonly ref struct Entries(ScalarBlock block)
{
    private readonly ref double _real = ref Vectors<double>.First(block.Real, block.Real.Length);
    private readonly ref double _imaginary = ref Vectors<double>.First(block.Imaginary, block.Imaginary.Length);
    private readonly ref double _variance = ref Vectors<double>.First(block.Variance, block.Real.Length);
    private readonly bool _isComplex = !block.Imaginary.IsEmpty;

    /// <summary>The number of real components.</summary>
    public double Planes => _isComplex ? 2 : 1;

    [MethodImpl(Kernel.Inline)]
    public TV Real<TV>(nint i)
        where TV : unmanaged, ISimd<TV, double> => TV.Load(in _real, i);

    [MethodImpl(Kernel.Inline)]
    public TV Variance<TV>(nint i)
        where TV : unmanaged, ISimd<TV, double> => TV.Load(in _variance, i);

    [MethodImpl(Kernel.Inline)]
    public TV SquaredSize<TV>(nint i)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV real = TV.Load(in _real, i), imaginary = _isComplex ? TV.Load(in _imaginary, i) : default;
        return TV.MultiplyAdd(real, real, imaginary * imaginary);
    }

    /// <summary>Ends the step with a multiple of the observation.</summary>
    [MethodImpl(Kernel.Inline)]
    public TV Scale<TV>(nint i, TV factor, TV variance)
        where TV : unmanaged, ISimd<TV, double>
    {
        if (_isComplex)
        {
            (factor * TV.Load(in _imaginary, i)).Store(ref _imaginary, i);
        }

        (factor * TV.Load(in _real, i)).Store(ref _real, i);
        variance.Store(ref _variance, i);
        return default;
    }

    /// <summary>Ends the step with a real estimate.</summary>
    [MethodImpl(Kernel.Inline)]
    public TV Set<TV>(nint i, TV mean, TV variance)
        where TV : unmanaged, ISimd<TV, double>
    {
        if (_isComplex)
        {
            default(TV).Store(ref _imaginary, i);
            variance *= TV.Create(0.5);
        }

        mean.Store(ref _real, i);
        variance.Store(ref _variance, i);
        return default;
    }
}
