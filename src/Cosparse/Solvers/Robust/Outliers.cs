using System.Numerics;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Finds the wild measurements of a problem. It minimises huber(Mx − y; δ) + c·δ·‖Ωx‖₁ as δ falls from the size of y
/// to that of the noise. As δ → 0 that is ‖Mx − y‖₁ + c·‖Ωx‖₁, whose minimiser ignores a few errors however large
/// (Nikolova, "A variational approach to remove outliers and impulse noise"), and in which c has no unit. A measurement
/// is wild if that fit misses it by far more than it misses measurements that were held out.
/// </summary>
internal static class Outliers
{
    /// <summary>With fewer measurements, too few can be held out.</summary>
    public const int LeastRows = 2 * HeldOutPeriod;

    private const string Stage = "finding outliers";
    private const int HeldOutPeriod = 10, MostStages = 50, StageIterations = 12, SmallStageIterations = 120;
    private const int SmallLength = 4096;

    // A step moves the fit by about δ, so δ starts at the largest measurement, but at no more than so many spreads of
    // y. It falls by this factor in a stage, and stops at this share of the error of prediction.
    private const double MostSpreads = 1e6, Fall = 3, LastShare = 0.4;

    // A measurement is wild beyond so many deviations of that error.
    private const double WildDeviations = 4.5;

    // δ rises again to so many of them, once the measurements that were held out return.
    private const double ReturningDeviations = 9;

    // No error of prediction counts as less than this share of the data's own spread.
    private const double LeastError = 1e-4;

    // Errors in M itself grow with Mx. A prediction that stands out by so many spreads may be off by this share.
    private const double StandsOut = 5, ModelError = 0.25;

    /// <summary>The rows of M whose measurements are wild, in increasing order.</summary>
    /// <param name="problem">Its ℓ1 priors serve, or else total variation.</param>
    /// <param name="seed">Selects the measurements that are held out.</param>
    /// <param name="progress">Hears of each iteration.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static int[] Find<T>(
        Problem<T> problem, int seed, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        problem = Taming.Of(problem);
        (LinearOperator<T> measurement, Space signal) = problem.OnSignalSpace();
        var screen = new Screen<T>(problem, measurement, signal, progress, cancellation);
        int[] rows = problem.PresentRows;
        double[] sizes = screen.Misses();
        double spread = screen.ErrorOn(rows), threshold = Math.Min(rows.Max(row => sizes[row]), MostSpreads * spread);

        // A measurement that stands out, as the centre of k-space does, could not be predicted from the others.
        int[] ordinary = Array.FindAll(rows, row => sizes[row] <= StandsOut * spread);
        int[] held = [.. new SeededRandom(seed).Permutation(ordinary.Length)
            .Take(ordinary.Length / HeldOutPeriod).Select(place => ordinary[place])];
        if (held.Length < 2 || !(spread > 0))
        {
            return [];
        }

        Problem<T> kept = problem.Without(held);
        double error = 0, least = 0;
        for (int stage = 0; stage < MostStages && threshold > LastShare * error; stage++, threshold /= Fall)
        {
            screen.Improve(kept, threshold);
            least = threshold >= spread ? LeastError * Math.Min(spread, screen.ErrorOn(rows)) : least;
            error = Math.Max(Math.Max(screen.ErrorOn(held), least), problem.Noise ?? 0);

            // While δ is large the fit is flat, and its error says nothing yet.
            error = threshold > Fall * spread ? 0 : error;
        }

        // The held-out measurements return, from a δ that reaches most of them.
        for (double reach = ReturningDeviations * error; reach >= threshold * Fall; reach /= Fall)
        {
            screen.Improve(problem, reach);
        }

        double[] misses = screen.Misses(), standing = screen.Standing();
        double usual = Quantiles.Spread(rows.Length, i => standing[rows[i]]);
        return Array.FindAll(rows, row =>
            misses[row] > Math.Max(WildDeviations * error, ModelError * (standing[row] - (StandsOut * usual))));
    }

    /// <summary>The fit, which starts at zero since least squares would follow the outliers.</summary>
    private sealed class Screen<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly LinearOperator<T> _measurement;
        private readonly Prior<T> _prior;
        private readonly IterativeSolver _solver;
        private readonly IProgress<SolverProgress>? _progress;
        private readonly CancellationToken _cancellation;
        private readonly double _balance;
        private readonly T[] _data, _predicted;
        private NdArray<T> _x;

        public Screen(
            Problem<T> problem,
            LinearOperator<T> measurement,
            Space signal,
            IProgress<SolverProgress>? progress,
            CancellationToken cancellation)
        {
            (_measurement, _progress, _cancellation) = (measurement, progress, cancellation);
            (_data, _x) = (measurement.Range.VectorOf<T>(problem.Data), new(signal.Shape, signal.IsComplex));
            (_predicted, _prior) = (new T[_data.Length], Prior.L1(problem.Analysis).On(signal));

            // With signs for subgradients, each term pulls on an entry by the length of its operator's column.
            double share = (double)problem.PresentRows.Length / problem.Data.Shape.Count;
            _balance = Math.Sqrt(share * measurement.HutchinsonTrace() / _prior.Analysis!.HutchinsonTrace());
            _balance = double.IsFinite(_balance) ? _balance : 1;
            bool isSmall = signal.Length <= SmallLength;
            int iterations = isSmall ? SmallStageIterations : StageIterations;
            _solver = (isSmall ? new PrimalDual() : (IterativeSolver)new ProximalGradient()) with
            {
                Lipschitz = measurement.SquaredNormBound(),
                Schedule = new(iterations, 0) { MinIterations = iterations, Stage = Stage },
            };
        }

        public void Improve(Problem<T> problem, double threshold)
        {
            Problem<T> stage = problem with
            {
                Loss = Loss.Gaussian,
                DataTerm = DataTerm.Huber<T>(threshold),
                Priors = [_prior with { Weight = _balance * threshold }],
                Start = _x,
            };
            var objective = new Objective<T>(stage, _solver.Lipschitz, _cancellation);
            using var descent = new Descent<T>(_solver, objective, _progress);
            descent.Run(_solver.Schedule!);
            _x = new(_x.Shape, objective.Estimate, _x.IsComplex);
            _measurement.Apply(_x.Values, _predicted);
        }

        /// <summary>The robust deviation of y − Mx on some rows.</summary>
        public double ErrorOn(int[] rows)
        {
            double[] misses = Misses();
            return Quantiles.Spread(rows.Length, i => misses[rows[i]]);
        }

        /// <summary>|y − Mx| for each row; the greater of the two parts', if it is complex.</summary>
        public double[] Misses() => Distances(i => _data[i]);

        /// <summary>How far each prediction lies from the median one.</summary>
        public double[] Standing()
        {
            T median = Vectors<T>.Of(Quantiles.Median(_data.Length, i => double.CreateTruncating(_predicted[i])));
            return Distances(_ => median);
        }

        private double[] Distances(Func<int, T> from)
        {
            double[] distances = new double[_measurement.Range.Count];
            for (int i = 0; i < _data.Length; i++)
            {
                ref double distance = ref distances[i % distances.Length];
                distance = Math.Max(distance, double.CreateTruncating(T.Abs(from(i) - _predicted[i])));
            }

            return distances;
        }
    }
}
