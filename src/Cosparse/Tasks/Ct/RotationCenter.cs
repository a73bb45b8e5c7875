using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Finds the bin that the axis of rotation falls on. A full turn measures each line twice, which settles it. Otherwise
/// the centre of mass or the few lines that are repeated give a start, and trial reconstructions refine that if the
/// views cover half a turn. Over less, a wrong centre explains the data nearly as well as the right one.
/// </summary>
internal static class RotationCenter
{
    private const int TrialViews = 40;
    private const int TrialIterations = 12;
    private const int MostMoves = 24;

    // The least rise of the cost, a bin to each side of its minimum, that stands out from the noise.
    private const double ClearDip = 0.01;

    // The standard error, in bins, up to which the centre of mass is good for half a bin.
    private const double SureError = 0.2;

    public static double Find(CtScan scan, Action<Notice> warn, CancellationToken cancellation)
    {
        var orbit = new Orbit(scan.Beam.Angles);
        bool isWhole = !scan.Statistics.IsTruncated, isParallel = scan.Beam.Distance is null;
        double? opposed = orbit.IsClosed || !isWhole || !isParallel ? OpposedRays.Center(scan, orbit) : null;
        if (opposed is double matched && orbit.IsClosed && !(isWhole && isParallel))
        {
            return Math.Round(matched, 2);
        }

        (double Center, double Error)? mass = isWhole ? FromMass(scan) : null;
        double start = (isParallel ? mass?.Center ?? opposed : opposed ?? mass?.Center) ?? scan.Beam.Center;
        double? refined = orbit.Span >= 170 ? Refine(scan.Only(Spread(orbit)), start, cancellation) : null;
        double center = Math.Round(refined ?? start, 2);
        if (refined is null && !(isParallel && mass?.Error <= SureError))
        {
            warn(new(
                "center-uncertain",
                "These views do not fix the rotation centre well. " +
                FormattableString.Invariant($"It was taken as bin {center}; give it if known.")));
        }

        return center;
    }

    /// <summary>
    /// In a parallel beam the shadow's centre of mass follows centre + a·cos θ + b·sin θ. This fits that curve, and
    /// gives the standard error of its constant.
    /// </summary>
    private static (double Center, double Error)? FromMass(CtScan scan)
    {
        Beam beam = scan.Beam;
        double[] ones = new double[beam.Views], cosines = new double[beam.Views], sines = new double[beam.Views];
        double[] centroids = new double[beam.Views];
        for (int view = 0; view < beam.Views; view++)
        {
            (ones[view], (cosines[view], sines[view])) = (1, beam.Detector(view));
            centroids[view] = Centroid(scan.Sinogram[view], scan.Statistics.Rim);
        }

        TakeOut(cosines, sines, ones, centroids);
        TakeOut(sines, ones, centroids);
        double leverage = Dot(ones, ones), center = Dot(ones, centroids) / leverage;
        TakeOut(ones, centroids);
        double variance = beam.Views > 3 ? Dot(centroids, centroids) / (beam.Views - 3) : double.PositiveInfinity;
        return leverage > 1e-9 && center >= 0 && center <= beam.Bins - 1
            ? (center, Math.Sqrt(variance / leverage))
            : null;
    }

    /// <summary>Air seldom reads exactly zero, and would pull the centre of mass to the detector's middle.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double Centroid(ReadOnlySpan<float> view, double air)
    {
        (double mass, double moment) = (0, 0);
        for (int bin = 0; bin < view.Length; bin++)
        {
            (mass, moment) = (mass + (view[bin] - air), moment + (bin * (view[bin] - air)));
        }

        return moment / mass;
    }

    /// <summary>A step of Gram and Schmidt.</summary>
    private static void TakeOut(double[] direction, params double[][] vectors)
    {
        foreach (double[] vector in vectors)
        {
            double part = Dot(direction, vector) / Math.Max(Dot(direction, direction), 1e-18);
            for (int i = 0; i < vector.Length; i++)
            {
                vector[i] -= part * direction[i];
            }
        }
    }

    private static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Some views from the first to the last. Those at the ends say most about the centre.</summary>
    private static int[] Spread(Orbit orbit)
    {
        int[] views = new int[Math.Min(TrialViews, orbit.Order.Length)];
        for (int i = 0; i < views.Length; i++)
        {
            views[i] = orbit.Order[i * (orbit.Order.Length - 1) / (views.Length - 1)];
        }

        return views;
    }

    /// <summary>Walks a bin at a time to the centre whose slice costs least; null if none stands out.</summary>
    private static double? Refine(CtScan scan, double center, CancellationToken cancellation)
    {
        double weight = CtWeight.Safe(scan);
        (double left, double middle, double right) = (Cost(center - 1), Cost(center), Cost(center + 1));
        for (int move = 0; move < MostMoves && Math.Min(left, right) < middle; move++)
        {
            (center, left, middle, right) = left < right
                ? (center - 1, Cost(center - 2), left, middle)
                : (center + 1, middle, right, Cost(center + 2));
        }

        double bend = left + right - (2 * middle);
        return Math.Min(left, right) >= middle && bend > 2 * ClearDip * middle && double.IsFinite(bend)
            ? center + Parabola.Vertex(left, middle, right)
            : null;

        double Cost(double candidate)
        {
            if (candidate < 0 || candidate > scan.Beam.Bins - 1)
            {
                return double.PositiveInfinity;
            }

            var parts = new CtProblem(scan.WithCenter(candidate));
            Problem<float> problem = parts.Steered(new(0, double.PositiveInfinity), weight, 0, start: null);
            var objective = new Objective<float>(problem, parts.Lipschitz, cancellation);
            using var descent = new Descent<float>(new ProximalGradient { FinalMomentum = 1 }, objective, null);
            descent.Run(new(TrialIterations, 0));
            return objective.Fidelity.EvaluateAt(objective.Estimate, new float[objective.Fidelity.Data.Length])
                + (weight * SteeredVariation.PlainValue(objective.Estimate, scan.Side));
        }
    }
}
