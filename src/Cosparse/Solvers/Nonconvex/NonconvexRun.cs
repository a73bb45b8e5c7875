using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Looks for an exact answer by ADMM on a logarithmic penalty, with continuation: the threshold below which a
/// coefficient is shrunk to zero falls slowly. Over-relaxed steps keep the state from settling in the first local
/// minimum, so a slower fall recovers more, as in annealing.
/// </summary>
internal sealed class NonconvexRun<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string Name = "nonconvex";

    // The thresholds between which the cosupport takes shape, as shares of the largest coefficient.
    private const double Hot = 0.4;
    private const double Cold = 0.05;
    private const double Relaxation = 1.5;
    private const double BoundsShare = 0.0125;

    // Steps between changes of the threshold.
    private const int Stretch = 5;

    private readonly DataTerm<T> _term = new(work.BestFit.Data);
    private readonly Debiasing<T> _debiasing = new(work);
    private readonly PrimalDual<T> _admm = new(work, work.Rows.Isotropic, work.BestFit.Estimate, BoundsShare)
    {
        IsLogarithmic = true,
        Relaxation = Relaxation,
    };

    /// <param name="steps">The steps from hot to cold. Halving the threshold after that takes far fewer.</param>
    public Answer<T> Solve(int steps)
    {
        work.Latest = () => [.. _admm.Estimate];
        Lower(Hot, Cold, steps);

        // A gradient's length keeps edges whole, but only single rows show every zero.
        (_admm.Groups, _admm.Relaxation) = (work.Rows.Singly, 1);
        for (double share = Cold / 2; share > work.Rows.Tolerance; share /= 2)
        {
            Lower(2 * share, share, Math.Max(10, steps / 16));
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

    private void Lower(double from, double to, int steps)
    {
        for (int taken = Stretch; taken <= steps; taken += Stretch)
        {
            double share = from * Math.Pow(to / from, taken / (double)steps);
            double largest = work.Rows.Yardstick(work.Rows.MagnitudesOf(_admm.Estimate), _admm.Estimate);
            _admm.Rho = largest > 0 ? 1 / (share * largest) : 1;
            _admm.Advance(_term, Stretch);
            work.Report(Name, _admm.Iterations, Math.Log(share / Hot) / Math.Log(Cold / Hot));
        }
    }
}
