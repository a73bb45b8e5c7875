using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// ℓ1 trend filtering: the x that minimises ½‖y − x‖² + W‖Dx‖₁, by an active-set method. Given the knots and their
/// signs, x is a small banded solve, so the answer is exact and its other differences are exactly zero.
/// </summary>
internal sealed class TrendFilter
{
    private const int MostIterations = 5000;
    private const double Tolerance = 1e-9;

    private readonly Points _points;
    private readonly int _degree;
    private readonly double _weight, _mean;
    private readonly double[] _centred, _residual;
    private readonly SplineBasis _basis;

    public TrendFilter(Points points, int order, double weight)
    {
        (_points, _degree, _weight) = (points, Math.Min(order, points.Count - 1), Math.Min(weight, 1e250));
        _mean = Moments.Of(points, 0, points.Count).Value;
        _centred = Array.ConvertAll(points.Values, value => value - _mean);
        _residual = new double[points.Count];
        _basis = new(points.Times, _degree);
    }

    public TrendEstimate Solve(Action countPass)
    {
        var dual = new TrendDual(_points.Times, _degree);
        Spline spline = Fit([], []);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            countPass();
            dual.Find(_residual, spline.Knots, spline.Pulls);
            Spline widened = WithViolations(spline, dual.Values);
            if (widened.Knots.Length == spline.Knots.Length)
            {
                return Estimate(spline, converged: true);
            }

            Spline next = DropAllAtOnce(widened);
            next = next.Objective < spline.Objective ? next : DropInTurn(widened, countPass);
            if (next.Knots.AsSpan().SequenceEqual(spline.Knots) && next.Pulls.AsSpan().SequenceEqual(spline.Pulls))
            {
                // In exact arithmetic some new knot always stays, so the violations were rounding.
                return Estimate(spline, converged: true);
            }

            spline = next;
        }

        return Estimate(spline, converged: false);
    }

    /// <summary>The best spline with some knots and signs, whose residual it leaves in the field.</summary>
    private Spline Fit(int[] knots, double[] pulls)
    {
        _basis.Place(knots);
        double[] jumps = _basis.Fit(_centred, pulls, _residual);
        Vectors<double>.Subtract(_centred, _residual, _residual);
        double objective = (Vectors<double>.Dot(_residual, _residual) / 2) + (_weight * Vectors<double>.SumAbs(jumps));
        return new(knots, pulls, jumps, objective);
    }

    /// <summary>The same series with more knots: between two old ones, the worst place for each sign of u.</summary>
    [MethodImpl(Kernel.Hot)]
    private Spline WithViolations(Spline spline, double[] dual)
    {
        List<(int Knot, double Pull, double Jump)> all = [];
        for (int piece = 0, start = 0; piece <= spline.Knots.Length; piece++)
        {
            int end = piece < spline.Knots.Length ? spline.Knots[piece] : dual.Length, lowest = start, highest = start;
            for (int i = start; i < end; i++)
            {
                (lowest, highest) = (dual[i] < dual[lowest] ? i : lowest, dual[i] > dual[highest] ? i : highest);
            }

            for (int turn = 0, i = Math.Min(lowest, highest); start < end && turn < (lowest == highest ? 1 : 2); turn++)
            {
                if (Math.Abs(dual[i]) > _weight * (1 + Tolerance) && (dual[i] > 0 ? highest : lowest) == i)
                {
                    all.Add((i, Math.CopySign(_weight, dual[i]), 0));
                }

                i = Math.Max(lowest, highest);
            }

            if (piece < spline.Knots.Length)
            {
                all.Add((end, spline.Pulls[piece], spline.Jumps[piece]));
            }

            start = end + 1;
        }

        return new(
            [.. all.Select(knot => knot.Knot)],
            [.. all.Select(knot => knot.Pull)],
            [.. all.Select(knot => knot.Jump)],
            spline.Objective);
    }

    /// <summary>
    /// Refits without every knot that goes against its sign. That is quick, but need not lower the objective.
    /// </summary>
    private Spline DropAllAtOnce(Spline spline)
    {
        while (true)
        {
            Spline fit = Fit(spline.Knots, spline.Pulls);
            spline = fit.Where(i => fit.Agrees(i));
            if (spline.Knots.Length == fit.Knots.Length)
            {
                return fit;
            }
        }
    }

    /// <summary>Lawson and Hanson's step: moves toward each refit until a knot vanishes. It always descends.</summary>
    private Spline DropInTurn(Spline spline, Action countPass)
    {
        while (true)
        {
            countPass();
            (double[] from, Spline fit) = (spline.Jumps, Fit(spline.Knots, spline.Pulls));
            double[] reach =
                [.. from.Select((jump, i) => fit.Agrees(i) ? 2 : jump == 0 ? 0 : jump / (jump - fit.Jumps[i]))];
            double step = reach.Append(2).Min();
            if (step == 2)
            {
                return fit;
            }

            Vectors<double>.Combine(1 - step, from, step, fit.Jumps, fit.Jumps);
            spline = fit.Where(i => reach[i] > step);
        }
    }

    private TrendEstimate Estimate(Spline spline, bool converged)
    {
        // A difference at the level of rounding is no change.
        double least = 1e-13 * Vectors<double>.MaxAbs(_points.Values) / Math.Pow(_points.Count, _degree);
        int[] knots = spline.Where(i => Math.Abs(spline.Jumps[i]) > least).Knots;
        Points fitted = _points with { Values = new double[_points.Count] };
        Vectors<double>.Subtract(_points.Values, _residual, fitted.Values);
        int[] bounds = [-1, .. knots, _points.Count - _degree - 1];
        return new(
            Array.ConvertAll(knots, knot => knot + 1 + (_degree / 2)),
            [.. bounds.Zip(bounds.Skip(1), (from, to) =>
                new Piece(Moments.Of(fitted, from + 1, to + _degree + 1), _degree))])
        {
            Noise = Vectors<double>.Norm(_residual)
                / Math.Sqrt(Math.Max(_points.Count - knots.Length - _degree - 1, 1)),
            Converged = converged,
        };
    }

    /// <summary>
    /// A series by its knots: the entries of Dx that are not zero, with W times the sign that each should have.
    /// </summary>
    private sealed record Spline(int[] Knots, double[] Pulls, double[] Jumps, double Objective)
    {
        public bool Agrees(int i) => Jumps[i] != 0 && (Pulls[i] == 0 || Jumps[i] > 0 == Pulls[i] > 0);

        public Spline Where(Func<int, bool> keep)
        {
            int[] kept = [.. Enumerable.Range(0, Knots.Length).Where(keep)];
            return new(
                Array.ConvertAll(kept, i => Knots[i]),
                Array.ConvertAll(kept, i => Pulls[i]),
                Array.ConvertAll(kept, i => Jumps[i]),
                Objective);
        }
    }
}
