using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Looks for an exact answer by ADMM on a logarithmic penalty, with continuation: the threshold below which a
/// coefficient is shrunk to zero falls slowly. Over-relaxed steps keep the state from settling in the first local
/// minimum, so a slower fall recovers more, as in annealing.
/// </summary>
/// <remarks>
/// The shrinkage is that for p = 0 in Chartrand, "Fast Algorithms for Nonconvex Compressive Sensing: MRI Reconstruction
/// from Very Few Data". <see cref="PrimalDualIteration{T}"/> takes the steps, which without bounds and over-relaxation
/// are
/// <code>
/// x ← argmin ‖Ωx − z + u‖  subject to  Mx = y
/// v ← Ωx + u
/// z ← v·max(0, 1 − τ²/|v|²),  for each group of rows, with the threshold τ = 1/ρ
/// u ← v − z
/// </code>
/// </remarks>
internal sealed class NonconvexRun<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string Name = "nonconvex";

    // The thresholds between which the cosupport takes shape, as shares of the largest coefficient.
    private const double FirstThreshold = 0.4;
    private const double LastThreshold = 0.05;
    private const double Relaxation = 1.5;
    private const double BoundsShare = 0.0125;

    // Steps between changes of the threshold.
    private const int StepsPerThreshold = 5;

    private readonly DataFit<T> _term = new(work.BestFit.Data);
    private readonly Debiasing<T> _debiasing = new(work);
    private readonly PrimalDualIteration<T> _admm = new(work, work.Rows.Isotropic, work.BestFit.Estimate, BoundsShare)
    {
        IsLogarithmic = true,
        Relaxation = Relaxation,
    };

    /// <param name="steps">The steps from the first threshold to the last. Each halving after that takes fewer.</param>
    public Answer<T> Solve(int steps)
    {
        work.Latest = () => [.. _admm.Estimate];
        Continuation(FirstThreshold, LastThreshold, steps);

        // A gradient's length keeps edges whole, but only single rows show every zero.
        (_admm.Groups, _admm.Relaxation) = (work.Rows.Singly, 1);
        for (double share = LastThreshold / 2; share > work.Rows.Tolerance; share /= 2)
        {
            Continuation(2 * share, share, Math.Max(10, steps / 16));
            Cosupport<T> zeros = work.Rows.ZerosOf(_admm.Estimate, share);
            if (!Exactness.Holds(work, zeros))
            {
                break;
            }

            if (_debiasing.TryExact(_admm.Estimate, zeros) is { } exact)
            {
                return new(Name, exact, StopReason.Exact, _admm.Iterations);
            }
        }

        return new(Name, [.. _admm.Estimate], StopReason.Stalled, _admm.Iterations);
    }

    private void Continuation(double from, double to, int steps)
    {
        for (int taken = StepsPerThreshold; taken <= steps; taken += StepsPerThreshold)
        {
            double share = from * Math.Pow(to / from, taken / (double)steps);
            double largest = work.Rows.ReferenceMagnitude(work.Rows.MagnitudesOf(_admm.Estimate), _admm.Estimate);
            _admm.Rho = largest > 0 ? 1 / (share * largest) : 1;
            _admm.Advance(_term, StepsPerThreshold);
            double fraction = Math.Log(share / FirstThreshold) / Math.Log(LastThreshold / FirstThreshold);
            work.Report(Name, _admm.Iterations, fraction);
        }
    }
}
