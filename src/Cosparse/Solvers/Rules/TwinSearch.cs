using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Chooses the weights that are not given, for any solver, prior and data term, as one factor on their usual values.
/// Each trial is scored by Stein's unbiased risk estimate if the noise is known, and otherwise by generalised
/// cross-validation. Its degrees of freedom come from a twin run on slightly shaken data (Ramani, Blu and Unser,
/// "Monte-Carlo SURE: a black-box optimization of regularization parameters for general denoising algorithms").
/// </summary>
internal static class TwinSearch
{
    // The shake, as a share of the first fit's residual.
    private const double ShakeShare = 0.2;

    // Rounded or counted data have equal neighbours, which a fit joins at any weight. Only a shake near their step
    // shows how many degrees of freedom that hides. From this share of ties on it is used in full. Past the last share,
    // data of unknown noise are taken as clean.
    private const double TiedShakeShare = 0.8, FullyTied = 0.25, MostTied = 0.8;

    // Data are saturated at their least or greatest value if this share of them lies there.
    private const double LeastSaturated = 0.005;

    // A trial is solved to this many times the final tolerance, in at most this share of the final iterations.
    private const double Roughness = 5, IterationShare = 0.1;

    // The least iterations of a trial, in which a new weight takes hold.
    private const int LeastIterations = 12;

    // A fit that leaves less of the data than this has an unreliable score; a known noise level steadies it.
    private const double LeastFreeShare = 0.15, LeastFreeShareIfKnown = 0.03;

    /// <summary>Sets the weights, and leaves the descent all but solved at them.</summary>
    /// <returns>
    /// The noise level that the best fit implies; zero if the closer a fit is, the better it predicts.
    /// </returns>
    public static double Choose<T>(IterativeSolver solver, Descent<T> descent)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Objective<T> objective = descent.Objective;
        DataFidelity<T> fidelity = objective.Fidelity;
        double[] usual = Array.ConvertAll(objective.Priors, term => term.Final);
        Schedule final =
            UsualSchedules.For(solver with { MaxIterations = null, Tolerance = null }, objective, isCold: true);
        Schedule first = final with
        {
            MaxIterations = final.MinIterations + (int)(IterationShare * final.MaxIterations),
            Tolerance = Roughness * final.Tolerance,
            Stage = "choosing the weight",
        };
        descent.Run(first);

        T[] shake = new SeededRandom(solver.Seed).Signs<T>(fidelity.Data.Length);
        fidelity.Mask(shake);

        // Counts are shaken by their own deviations, which gives Luisier, Blu and Unser's Poisson risk estimate.
        T[]? variances = fidelity.Variances;
        int count = fidelity.Count - (fidelity.Noise is null ? SpareSaturated(fidelity.Data, shake) : 0);
        double level = variances is null ? fidelity.Misfit(objective.Estimate) / Math.Sqrt(Math.Max(count, 1)) : 1;
        double size = ShakeFor(fidelity, shake);
        Vectors<T>.Scale(size * level, shake, shake);
        if (variances is not null)
        {
            Vectors<T>.Multiply(Array.ConvertAll(variances, T.Sqrt), shake, shake);
        }

        double energy = Vectors<T>.Dot(shake, shake), floor = 20 * Vectors<T>.Epsilon * Vectors<T>.Norm(fidelity.Data);
        if (!(energy > Math.Pow(size * floor, 2)))
        {
            return 0;
        }

        using var twin = new Descent<T>(solver, new(objective, shake), progress: null);
        Schedule trial = first with { BoostAt = null, MinIterations = Math.Min(first.MinIterations, LeastIterations) };
        double leastFree = fidelity.Noise is null ? LeastFreeShare : LeastFreeShareIfKnown;
        var walk = new WeightWalk(Try, first: 1, leastFree, floor);
        SetShare(objective, fidelity.Noise is null || walk.SeesNoise ? walk.Weight : walk.Best.Weight);
        return walk.SeesNoise ? walk.Best.NoiseLevel(count, leastFree) : 0;

        Trial Try(double share)
        {
            SetShare(objective, share);
            SetShare(twin.Objective, share);
            int iterations = descent.Run(trial).Iterations;
            twin.Run(trial with { MaxIterations = Math.Max(iterations, 1), MinIterations = iterations });

            using Scratch<T> apart = new(objective.Estimate.Length), followed = new(shake.Length);
            (T[] x, T[] shaken) = (objective.Estimate, twin.Objective.Estimate);
            double light = Light.FactorFor(objective);
            Vectors<T>.Combine(Light.FactorFor(twin.Objective), shaken, -light, x, apart.Span);
            fidelity.Measurement.Apply(apart.Span, followed.Span);
            Vectors<T>.Scale(light, x, apart.Span);
            double misfit = variances is null ? fidelity.Misfit(x) : fidelity.Residual(apart.Span);
            return new(share, misfit, 1 - (Vectors<T>.Dot(shake, followed.Span) / energy))
            {
                NoiseEnergy = variances is null
                    ? fidelity.Noise * fidelity.Noise * fidelity.Count
                    : energy / (size * size),
            };
        }

        void SetShare(Objective<T> target, double share)
        {
            for (int i = 0; i < usual.Length; i++)
            {
                target.Priors[i].Final = (objective.Priors[i].IsSought ? share : 1) * usual[i];
            }

            target.Version++;
        }
    }

    // Saturated data hold no noise, and are fitted at no cost. Counted in, they make the closest fit look the best.
    private static int SpareSaturated<T>(T[] y, T[] shake)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] measured = [.. Enumerable.Range(0, y.Length).Where(i => !T.IsZero(shake[i]))];
        int[] saturated =
        [
            .. ((T[])[measured.Min(i => y[i]), measured.Max(i => y[i])]).Distinct()
                .Select(limit => Array.FindAll(measured, i => y[i] == limit))
                .Where(rows => rows.Length > Math.Max(2, LeastSaturated * measured.Length))
                .SelectMany(rows => rows),
        ];
        if (saturated.Length > MostTied * measured.Length)
        {
            return 0;
        }

        Array.ForEach(saturated, i => shake[i] = T.Zero);
        return saturated.Length;
    }

    private static double ShakeFor<T>(DataFidelity<T> fidelity, T[] shake)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] y, int pairs, int ties) = (fidelity.Data, 0, 0);
        for (int i = 1; i < y.Length; i++)
        {
            bool isPair = !T.IsZero(shake[i] * shake[i - 1]);
            (pairs, ties) = (pairs + (isPair ? 1 : 0), ties + (isPair && y[i] == y[i - 1] ? 1 : 0));
        }

        double tied = (double)ties / Math.Max(pairs, 1);
        return tied > MostTied && fidelity.Noise is null
            ? ShakeShare
            : double.Lerp(ShakeShare, TiedShakeShare, Math.Min(1, tied / FullyTied));
    }
}
