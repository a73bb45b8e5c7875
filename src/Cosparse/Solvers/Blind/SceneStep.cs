using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>Finds a scene with few edges for the kernel in use: min ‖k ∗ x − y‖² + λ‖∇x‖₀.</summary>
/// <remarks>
/// Half-quadratic splitting, as in Xu, Lu, Xu and Jia, "Image Smoothing via L0 Gradient Minimization". From x = y, and
/// for a β that grows:
/// <code>
/// z ← ∇x where |∇x|² > λ/β, and 0 elsewhere
/// x ← (KᵀK + β·∇ᵀ∇)⁻¹ (Kᵀy + β·∇ᵀz)
/// </code>
/// </remarks>
internal sealed class SceneStep(BlindCanvas canvas)
{
    private const double Growth = 2.5;

    private readonly EdgeCount _prior = new(canvas.Shape);
    private readonly float[] _scene = new float[canvas.Shape.Count], _edges = new float[canvas.Shape.Count];
    private readonly float[] _spectrum = canvas.NewSpectrum(), _backProjected = canvas.NewSpectrum();
    private readonly float[] _normal = new float[canvas.Fft.Count];

    /// <summary>The spectrum of x, which the next call overwrites.</summary>
    public float[] Solve(double weight, BlindStage stage, CancellationToken cancellation)
    {
        canvas.Data.CopyTo(_scene, 0);
        double coupling = stage.FirstCoupling * weight;
        for (int pass = 0; pass == 0 || coupling < stage.LastCoupling; pass++, coupling *= Growth)
        {
            cancellation.ThrowIfCancellationRequested();
            if (pass is 2 or 5)
            {
                canvas.FillFrom(_spectrum);
            }

            if (pass is 0 or 2 or 5)
            {
                Spectra.Multiply(canvas.Transfer, canvas.Spectrum, _backProjected, conjugate: true);
            }

            _prior.KeepEdges(_scene, weight / coupling, _edges);
            canvas.Fft.Forward(_edges, _spectrum);
            Vectors<float>.Combine(1, _backProjected, coupling, _spectrum, _spectrum);
            Vectors<float>.Combine(1, canvas.Gain, coupling, canvas.Laplacian, _normal);
            Spectra.Divide(_spectrum, _normal);
            canvas.Fft.Inverse(_spectrum, _scene);
        }

        canvas.FillFrom(_spectrum);
        return _spectrum;
    }

    /// <summary>Each pixel's term of the objective for the last scene, with its edges counted at the last β.</summary>
    public float[] Costs(double weight, BlindStage stage)
    {
        float[] costs = new float[_scene.Length];
        Spectra.Multiply(canvas.Transfer, _spectrum, _backProjected, conjugate: false);
        canvas.Fft.Inverse(_backProjected, costs);
        Vectors<float>.Subtract(costs, canvas.Data, costs);
        Vectors<float>.Multiply(costs, costs, costs);
        _prior.AddPenalty(_scene, weight, weight / stage.LastCoupling, costs);
        return costs;
    }
}
