using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>½‖Mx − y‖² + b(x) + λ·g(Ωx): equation (58) of Hawe, Kleinsteuber and Diepold.</summary>
internal sealed class GoalCost(PlaneProblem problem, PatchGrid<float> patches, PatchPenalty penalty)
{
    private readonly Aligned<float> _misfit = new(problem.Data.Length);

    /// <summary>λ·g, which continuation changes between steps.</summary>
    public PatchPenalty Penalty { get; set; } = penalty;

    /// <summary>Returns the cost at x, and overwrites its gradient.</summary>
    public double Evaluate(ReadOnlySpan<float> x, Span<float> gradient)
    {
        double cost = patches.Sweep(x, Penalty, gradient, problem.Call.Cancellation);
        using var pull = new Scratch<float>(x.Length);
        problem.Measurement.Apply(x, _misfit);
        Vectors<float>.Subtract(_misfit, problem.Data, _misfit);
        problem.Measurement.ApplyAdjoint(_misfit, pull.Span);
        Vectors<float>.AddScaled(1, pull.Span, gradient);
        cost += Vectors<float>.Dot(_misfit, _misfit) / 2;
        return problem.Bounds is not { } bounds
            ? cost
            : cost + Elementwise.Sum<float, Overshoot>(x.Length, new(x, gradient, bounds.Lower, bounds.Upper));
    }

    /// <summary>b, the squared distance from the bounds: equation (57).</summary>
    private readonly ref struct Overshoot(ReadOnlySpan<float> x, Span<float> gradient, double lower, double upper)
        : IStep<float>
    {
        private readonly ref float _x = ref Vectors<float>.First(x, gradient.Length);
        private readonly ref float _gradient = ref Vectors<float>.First(gradient, x.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV value = TV.Load(in _x, i);
            TV excess = value - TV.Min(TV.Max(value, TV.Create((float)lower)), TV.Create((float)upper));
            (TV.Load(in _gradient, i) + excess + excess).Store(ref _gradient, i);
            return excess * excess;
        }
    }
}
