using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Minimises ‖Mx − y‖² + ρ‖x − z‖²: pixel by pixel where M allows, and otherwise by conjugate gradients, which a
/// blur preconditions with an inverse that is exact away from the frame's edge.
/// </summary>
internal sealed class DataStep(PlaneProblem problem) : ISymmetricSystem<float>
{
    private ConjugateGradients<float>? _iteration;
    private Preconditioner<float>? _inverse;
    private double _damping;

    /// <summary>The steps of conjugate gradients that all calls have taken.</summary>
    public int Steps => _iteration?.Steps ?? 0;

    /// <param name="damping">ρ, above zero.</param>
    /// <param name="x">z on entry, and the minimiser on return.</param>
    /// <param name="accuracy">When conjugate gradients stop.</param>
    public void Solve(double damping, Span<float> x, Accuracy accuracy)
    {
        if (problem.Task is PictureTask.Denoise or PictureTask.Inpaint)
        {
            Blend((float)(1 / (1 + damping)), x);
            return;
        }

        (_damping, _inverse) = (damping, problem.DampedInverse(damping));
        using var misfit = new Scratch<float>(problem.Data.Length);
        using var residual = new Scratch<float>(x.Length);
        problem.Measurement.Apply(x, misfit.Span);
        Vectors<float>.Subtract(problem.Data, misfit.Span, misfit.Span);
        problem.Measurement.ApplyAdjoint(misfit.Span, residual.Span);
        (_iteration ??= new(x.Length)).Solve(this, x, residual.Span, accuracy, problem.Call.Cancellation);
    }

    public void Multiply(ReadOnlySpan<float> x, Span<float> result)
    {
        problem.Measurement.Normal(x, result);
        Vectors<float>.AddScaled(_damping, x, result);
    }

    public void Precondition(ReadOnlySpan<float> residual, Span<float> result)
    {
        residual.CopyTo(result);
        _inverse!(result);
    }

    [MethodImpl(Kernel.Hot)]
    private void Blend(float trust, Span<float> x)
    {
        (float[] data, bool[]? missing) = (problem.Data, problem.Missing);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] += (missing is not null && missing[i] ? 0 : trust) * (data[i] - x[i]);
        }
    }
}
