using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// The default parts of MRI: proximal gradient steps with neighbourhood shrinkage under a falling weight, then perhaps
/// a few with a trained denoiser, and last half a gradient step alone.
/// </summary>
internal sealed class MriDefault
{
    private const int UsualIterations = 200, RefiningIterations = 4;
    private const double Tolerance = 1e-3;

    // The weight falls from a share of the brightest pixel to its final value, by a factor in each iteration.
    private const double FirstWeight = 0.06, Fall = 0.92;

    // The weight in units of the noise, and its least share of the brightest pixel: maps are never exact.
    private const double NoiseWeight = 1.1, LeastWeight = 1e-3;

    // The share of a gradient step that is taken last. It returns fine texture that was measured, at the price of some
    // of the noise.
    private const double Fidelity = 0.5;

    // The noise level that a trained denoiser is told, as a share of the weight. Fewer samples let in less noise.
    private const double CompleteLevel = 0.9, PartialLevel = 0.7;

    private readonly Problem<float> _problem;
    private readonly ProximalGradient _solver;
    private readonly double _usualWeight, _firstWeight;
    private readonly bool _isComplete;

    /// <param name="problem">M, y and the noise level, with Mᴴy for a start.</param>
    /// <param name="lipschitz">The largest eigenvalue of MᴴM.</param>
    /// <param name="isComplete">Whether there is no aliasing.</param>
    /// <param name="weight">The weight, or null for the one that suits the noise.</param>
    public MriDefault(Problem<float> problem, double lipschitz, bool isComplete, double? weight)
    {
        Span<float> start = ((NdArray<float>)problem.Start!).Values;
        double brightest = Vectors<float>.MaxAbs(start);
        Vectors<float>.Scale(1 / lipschitz, start, start);
        (_problem, _isComplete) = (problem, isComplete);
        _solver = new() { Step = 1 / lipschitz, Lipschitz = lipschitz, FinalMomentum = 1 };
        _usualWeight = Math.Max(NoiseWeight * problem.Noise!.Value, LeastWeight * brightest);
        Weight = weight ?? _usualWeight;
        _firstWeight = isComplete || Weight == 0 ? Weight : Math.Max(Weight, FirstWeight * brightest);
    }

    public double Weight { get; }

    /// <summary>
    /// The shrinkage, with its weight as the threshold: the samples' noise is spread over all pixels.
    /// </summary>
    public static Prior<float> PriorOn(Shape shape) =>
        new ShrinkagePrior(new(shape.Sizes[^2..])) { ThresholdPerLevel = 1 }.Over(new(shape));

    /// <summary>The result, with the iterations and the convergence of the whole.</summary>
    public (Recovery<float> Last, int Iterations, bool Converged) Solve(
        int? most, CascadeModel? model, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        Shape shape = _problem.Measurement.Domain.Shape;
        double boost = Weight > 0 ? Math.Pow(_firstWeight / Weight, 2) : 1;
        Recovery<float> main = Run(
            _solver, Lasting(most ?? UsualIterations).Falling(boost, Fall * Fall), _problem.Start!,
            PriorOn(shape) with { Weight = Weight });
        Recovery<float>? refined = model is null ? null : Run(
            _solver, Lasting(_isComplete ? 1 : RefiningIterations) with { Stage = "refining" }, main.Estimate,
            Prior.Learned<float>(model, shape) with { Weight = (_isComplete ? CompleteLevel : PartialLevel) * Weight });

        // Whoever raises the weight wants a smoother image, and not the noise back.
        double fidelity = Fidelity * (Weight > _usualWeight ? Math.Pow(_usualWeight / Weight, 2) : 1);
        progress = null;
        Recovery<float> last = Run(
            _solver with { Step = Math.Max(fidelity * _solver.Step!.Value, double.Epsilon) }, Lasting(
                1), (refined ?? main).Estimate);
        return (last, main.Iterations + (refined?.Iterations ?? 0), main.Converged);

        Recovery<float> Run(ProximalGradient solver, Schedule schedule, NdArray start, params Prior<float>[] priors) =>
            (solver with { Schedule = schedule })
                .Solve(_problem with { Priors = priors, Start = start }, progress, cancellation);
    }

    private static Schedule Lasting(int iterations) => new(iterations, Tolerance) { Yardstick = norm => norm };
}
