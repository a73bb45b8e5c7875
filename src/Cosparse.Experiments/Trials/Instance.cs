using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Experiments;

/// <summary>A problem whose answer is known.</summary>
/// <param name="Problem">What a solver is given.</param>
/// <param name="Truth">The signal that was measured.</param>
/// <param name="Cosparsity">The number of zeros in its coefficients.</param>
/// <param name="Seed">The seed of a solver's own random choices.</param>
internal sealed record Instance(Problem<double> Problem, NdArray<double> Truth, int Cosparsity, int Seed)
{
    /// <summary>The relative error below which Nam et al. count a recovery as perfect.</summary>
    public const double ExactError = 1e-6;

    /// <summary>A copy with no set-up yet, so that each solver that is timed pays for its own.</summary>
    public Problem<double> Problem { get => field with { Setups = new() }; init; } = Problem;

    /// <summary>Solves it. A solver that cannot do without the cosparsity is told the true one.</summary>
    public Attempt Solve(Solver solver, CancellationToken cancellation)
    {
        solver = solver is ThresholdingPursuit pursuit ? pursuit with { Cosparsity = Cosparsity } : solver;
        Recovery<double> recovery = (solver with { Seed = Seed }).Solve(Problem, null, cancellation);
        return new(recovery, new Quality(recovery.Estimate, Truth));
    }
}

/// <summary>A solver's answer to an <see cref="Instance"/>, and how close it is to the truth.</summary>
internal sealed record Attempt(Recovery<double> Recovery, Quality Quality)
{
    public bool IsExact => Quality.RelativeError < Instance.ExactError;

    /// <summary>The relative error, beside a paper's word that the recovery is perfect.</summary>
    public Comparison BesideExact(string subject) =>
        Comparison.Number($"{subject}: relative error", "exact", Quality.RelativeError, "0.0e0", IsExact);

    /// <summary>The estimate as a picture in [0, 1].</summary>
    public Picture Show(string title) => new(
        title,
        Quality.RelativeError < 1e-3 ? $"relative error {Quality.RelativeError:0.0e0}" : $"PSNR {Quality.Psnr:F1} dB",
        Recovery.Estimate);
}
