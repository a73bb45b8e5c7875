using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Looks for an exact answer to a small problem by simulated annealing over cosupports. A row has a large variance
/// outside the cosupport and a small one inside, which falls in each round. Metropolis steps move one row at a time,
/// and reweighting then goes on from the cosupport that the round ended with.
/// </summary>
/// <remarks>
/// The prior is the spike and slab of George and McCulloch, "Variable Selection via Gibbs Sampling", on Ωx. With sᵢ = 1
/// for a row outside the cosupport, and x integrated out by <see cref="CosupportPosterior{T}"/>:
/// <code>
/// (Ωx)ᵢ ~ N(0, slab·(spike² + sᵢ)),  given Mx = y
/// flip sᵢ with the probability min(1, (p(s′ | y) / p(s | y))^β),  for the inverse temperature β
/// </code>
/// </remarks>
internal sealed class CosupportSampler<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string Name = "sampler";

    /// <summary>The most real rows of Ω. A round's work grows with their cube.</summary>
    public const int MostRows = 700;

    // The deviation inside the cosupport, as a share of that outside, falls from the first to the last of these.
    private const double FirstSpike = 0.16;
    private const double LastSpike = 0.045;
    private const int Levels = 8;
    private const int Sweeps = 30;

    // The posterior is raised to this power, which finds its mode sooner.
    private const double InverseTemperature = 1.3;

    private readonly Workspace<T> _work;
    private readonly CosupportPosterior<T> _posterior;
    private readonly SeededRandom _random;
    private readonly int[] _rows;
    private readonly bool[] _isOutside;
    private readonly double _logOdds;
    private readonly double _slab;
    private int _rounds;

    public CosupportSampler(Workspace<T> work)
    {
        var fitted = new T[work.Analysis.Range.Length];
        work.Analysis.Apply(work.BestFit.Estimate, fitted);
        Matrix<T> free = work.Equations.NullSpace!.Analysis;
        (_work, _posterior, _random) = (work, new(free, fitted), work.Random.Fork(6));
        (_rows, _isOutside) = (AnalysisRows<T>.Above(work.Rows.Present, 0), new bool[fitted.Length]);

        // The prior expects about the most non-zeros that can be found: an easier signal would not have come this far.
        int constraints = Math.Max(1, _rows.Length - free.Columns);
        double share = Math.Min(0.64 * constraints, 0.9 * work.Equations.Rank) / _rows.Length;
        _logOdds = Math.Log(share / (1 - share));
        _slab = 1.15 * Vectors<T>.Dot(fitted, fitted) / constraints / share;
    }

    /// <summary>Runs more rounds, each from the cosupport of the last.</summary>
    public Answer<T> Solve(int rounds)
    {
        T[] estimate = [.. _work.BestFit.Estimate];
        WeightedLeastSquares<T> step = _work.NewLeastSquares();
        for (int round = 0; round < rounds && TryAnneal(); round++)
        {
            T[] precisions = Precisions(LastSpike);
            Vectors<T>.Scale(1 / Vectors<T>.MaxAbs(precisions), precisions, precisions);
            step.Approach(precisions, 0);
            Answer<T> polished =
                new ReweightedRun<T>(new() { Decay = 0.7 }, _work, noise: 0).SolveFrom(step.Estimate, LastSpike);
            estimate = polished.Estimate;
            _work.Report(Name, ++_rounds, round / (double)rounds, estimate);
            if (polished.StopReason == StopReason.Exact)
            {
                return new(Name, estimate, StopReason.Exact, _rounds);
            }
        }

        return new(Name, estimate, StopReason.Stalled, _rounds);
    }

    private bool TryAnneal()
    {
        for (int level = 0; level < Levels; level++)
        {
            _work.Cancellation.ThrowIfCancellationRequested();
            double spike = FirstSpike * Math.Pow(LastSpike / FirstSpike, level / (Levels - 1.0));
            if (!_posterior.TryReset(Precisions(spike)))
            {
                return false;
            }

            for (int sweep = 0; sweep < Sweeps; sweep++)
            {
                Sweep();
            }
        }

        return true;
    }

    private void Sweep()
    {
        foreach (int row in _rows)
        {
            int sign = _isOutside[row] ? -1 : 1;
            double gain = _posterior.Gain(row, sign * _slab) + (sign * _logOdds);
            if (_random.NextDouble() < Math.Exp(InverseTemperature * gain))
            {
                _posterior.Change(row, sign * _slab);
                _isOutside[row] = !_isOutside[row];
            }
        }
    }

    private T[] Precisions(double inside) => Array.ConvertAll(
        _isOutside, isOutside => Vectors<T>.Of(1 / (_slab * ((inside * inside) + (isOutside ? 1 : 0)))));
}
