using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Chooses the parts that recover one slice: the user's, or steered total variation with its schedule.
/// </summary>
internal sealed class CtSolver(CtOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    private const int DefaultIterations = 300;
    private const int IterationsPerHalving = 12;
    private const int SteeredIterations = 24;
    private const int SteeredIterationsFromTrial = 16;
    private const int RestingIterations = 4;
    private const double FinalMomentum = 0.75;

    // At the safe weight. Data that bear a lower one are cleaner, and repay more patience.
    private const double Tolerance = 2e-3;

    // The noise that other priors are told, as a share of a ray's error. It was chosen on scikit-image's samples.
    private const double NoiseShare = 0.8;

    // A denoiser after a gradient step is told this share of that: the step is short where the views are sparse.
    private const double GradientStepShare = 0.5;

    private readonly Bounds _bounds = options.Bounds ?? new(0, double.PositiveInfinity);

    private Parts Parts => new(options.Priors, options.Solver, options.Weight, options.MaxIterations)
    {
        Seed = options.Seed,
        Suited = problem => problem.Term.HasLipschitzGradient && !problem.Priors.Any(prior => prior.KnowsItsWeight)
            ? new ProximalGradient()
            : IterativeSolver.For(problem),
    };

    /// <summary>
    /// The weight in the user's units, if one serves other slices too, and any slice made to choose it.
    /// </summary>
    public (double? Weight, float[]? Trial) WeightFor(CtScan scan)
    {
        if (options.HasOwnParts)
        {
            (Problem<float> problem, Solver solver) = Pose(scan);
            bool isShared = solver is IterativeSolver && problem.Priors is [{ KnowsItsWeight: false, Weight: null }];
            double? chosen = isShared ? solver.Solve(problem, progress, cancellation).Parameters["weight"] : null;
            return (chosen > 0 ? chosen : null, null);
        }

        (double weight, float[]? trial) = CtWeight.Choose(scan, _bounds, progress, cancellation);
        return (scan.Sinogram.Unit * weight, trial);
    }

    /// <summary>x on the scan's square and scale, how it was reached, and the weight in the user's units.</summary>
    public (NdArray<float> Estimate, RunSummary Summary, double? Weight) Solve(CtScan scan)
    {
        double unit = scan.Sinogram.Unit;
        if (options.HasOwnParts)
        {
            (Problem<float> problem, Solver solver) = Pose(scan);
            Recovery<float> own = solver.Solve(problem, progress, cancellation);
            Vectors<float>.Scale(1 / unit, own.Estimate.Values, own.Estimate.Values);
            return (
                own.Estimate,
                SummaryOf(own, Parts.NameOf(problem, own.Solver), unit: 1) with
                {
                    Notices = Parts.NoticesOf(problem, own, isNoiseGiven: false),
                },
                own.Parameters.TryGetValue("weight", out double found) ? found : null);
        }

        (double? weight, float[]? trial) = options.Weight is null ? WeightFor(scan) : (options.Weight, null);
        Recovery<float> result = Descend(scan, weight!.Value / unit, trial);
        return (result.Estimate, SummaryOf(result, options.SolverName, unit), weight);
    }

    /// <summary>The scan's problem in the user's units, with the user's parts.</summary>
    public (Problem<float> Problem, Solver Solver) Pose(CtScan scan)
    {
        double unit = scan.Sinogram.Unit;
        var parts = new CtProblem(scan, unit);
        (double weight, float[]? trial) = CtWeight.Choose(scan, _bounds, progress, cancellation);
        DataTerm<float>? counts = options.Gain is double gain and not 1 ? DataTerm.PoissonGaussian<float>(gain) : null;
        Problem<float> bare = parts.Plain with
        {
            Loss = options.Loss == Loss.Robust || counts is not null ? Loss.Gaussian : options.Loss,
            DataTerm = counts,
            Noise = options.Loss == Loss.Poisson ? null : unit * NoiseOf(scan, weight),
            Bounds = _bounds,
        };
        var start =
            new NdArray<float>(bare.Measurement.Domain.Shape, trial ?? FilteredBackProjection.Of(scan).Span.ToArray());
        Vectors<float>.Scale(unit, start.Values, start.Values);
        (Problem<float> problem, Solver solver) = Parts.Pose(bare, Prior.SteeredVariation<float>, start);
        if (solver is not IterativeSolver)
        {
            return (problem, solver);
        }

        if (solver is ProximalGradient && problem.Priors.Any(prior => prior.IsDenoiser))
        {
            problem = problem with { Noise = GradientStepShare * problem.Noise };
        }

        // The primal-dual iteration has a preconditioner of its own.
        bool isFiltered = problem.Loss == Loss.Gaussian && counts is null && solver is not PrimalDual;
        problem = problem with { Bounds = null, DataTerm = isFiltered ? parts.Filtered() : counts };
        return (parts.Confined(problem, _bounds), solver);
    }

    /// <summary>The scan without its wild rays, and their number.</summary>
    public (CtScan Scan, int Count) WithoutOutliers(CtScan scan)
    {
        int[] wild =
            Outliers.Find(new CtProblem(scan).Plain, options.Solver?.Seed ?? options.Seed, progress, cancellation);
        Sinogram rest = scan.Sinogram.Copy();
        Array.ForEach(wild, ray => rest.IsMissing[ray] = true);
        rest.FillMissing();
        return (new(rest, scan.Beam, new(rest)), wild.Length);
    }

    // Roughness also holds detail that is too fine for the pixels. Where held-out views show that the default prior
    // bears a low weight, there is less noise than it suggests.
    private static double NoiseOf(CtScan scan, double weight) =>
        NoiseShare * CtWeight.ErrorOfRay(scan) * Math.Sqrt(weight / CtWeight.Safe(scan));

    private static RunSummary SummaryOf(Recovery<float> result, string name, double unit) =>
        new(name, result.Converged, result.Iterations, unit * result.Residual)
        {
            Notices = [.. result.Notices.Where(Parts.IsNews)],
        };

    /// <summary>From zero, a low weight is approached from a safe one, since it would clear streaks slowly.</summary>
    private Recovery<float> Descend(CtScan scan, double weight, float[]? trial)
    {
        int most = options.MaxIterations ?? DefaultIterations;
        double boost = Math.Max(1, CtWeight.Safe(scan) / weight);
        int settled = (int)Math.Min(Math.Round(IterationsPerHalving * Math.Log2(boost)), most / 2);
        int steered = trial is null ? settled + SteeredIterations : (settled / 2) + SteeredIterationsFromTrial;
        var parts = new CtProblem(scan);
        var solver = new ProximalGradient
        {
            Lipschitz = parts.Lipschitz,
            FinalMomentum = FinalMomentum,
            Schedule = new(most, Tolerance * Math.Max(1 / Math.Sqrt(boost), 0.1))
            {
                MinIterations = steered + RestingIterations,
                BoostAt = step => trial is null && step < settled ? Math.Pow(boost, 1 - ((double)step / settled)) : 1,
                Yardstick = norm => norm,
            },
        };
        return solver.Solve(parts.Steered(_bounds, weight, steered, trial), progress, cancellation);
    }
}
