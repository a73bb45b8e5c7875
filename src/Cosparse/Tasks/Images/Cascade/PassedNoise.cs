using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Measures how much of the data's noise the data step hands to the denoiser. A cascade that is told less than that
/// takes the rest for detail, and the next pass amplifies it.
/// </summary>
internal sealed class PassedNoise
{
    private static readonly Accuracy Rough = new(Steps: 3, Reduction: 0.1);

    private readonly DataStep _probe;
    private readonly float[] _response;

    public PassedNoise(PlaneProblem problem)
    {
        float[] noise = new SeededRandom(0).Gaussian<float>(problem.Data.Length);
        Vectors<float>.Scale(problem.Noise, noise, noise);
        (_probe, _response) = (new(problem with { Data = noise }), new float[problem.Canvas.Count]);
    }

    /// <summary>The deviation of ((1 − m)MᵀM + ρI)⁻¹Mᵀe, for a dual with memory m.</summary>
    public double At(double damping, double memory)
    {
        Array.Clear(_response);
        _probe.Solve(damping / (1 - memory), _response, Rough);
        return Vectors<float>.Norm(_response) / Math.Sqrt(_response.Length) / (1 - memory);
    }
}
