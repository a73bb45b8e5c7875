using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Measures how much of the data's noise the data step hands to a denoiser. One that is told less than that takes the
/// rest for detail, and the next pass amplifies it.
/// </summary>
internal sealed class PassedNoise<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Accuracy Rough = new(Steps: 3, Reduction: 0.1);

    private readonly DataStep<T> _probe;
    private readonly T[] _noise, _response;

    public PassedNoise(DataFidelity<T> fidelity, CancellationToken cancellation)
    {
        _noise = new SeededRandom(0).Gaussian<T>(fidelity.Data.Length);
        Vectors<T>.Scale(fidelity.Noise ?? 0, _noise, _noise);
        (_probe, _response) = (new(fidelity, cancellation), new T[fidelity.Measurement.Domain.Length]);
    }

    /// <summary>The deviation of ((1 − m)MᵀM + ρI)⁻¹Mᵀe, for a dual with memory m.</summary>
    public double At(double damping, double memory)
    {
        Array.Clear(_response);
        _probe.Fit(_noise, damping / (1 - memory), _response, Rough);
        return Vectors<T>.Norm(_response) / Math.Sqrt(_response.Length) / (1 - memory);
    }
}
