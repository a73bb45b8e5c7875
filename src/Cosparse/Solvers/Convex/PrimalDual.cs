using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// The primal-dual iteration of Chambolle and Pock, "A first-order primal-dual algorithm for convex problems with
/// applications to imaging", preconditioned by K = ΩᵀΩ + MᵀM/λ + shift·I.
/// <code>
/// x⁺ = x − K⁻¹(Ωᵀp + Mᵀq + r)/ρ;   v = 2x⁺ − x
/// p ← prox*(p + ρΩv);   q ← prox*(q + ρMv/λ);   r ← prox*(r + ρ·shift·v)
/// </code>
/// p, q and r are the duals of the first ℓ1 prior, of the data term, and of the other priors with the bounds. It needs
/// no inner iteration for ℓ1, and so reaches the most digits. It serves every data term, and every convex prior.
/// </summary>
public sealed record PrimalDual : IterativeSolver
{
    // The shift as a share of ‖Ω‖²: for priors beside Ω, and where Ω only stands in.
    private const double PriorsShare = 0.5, AloneShare = 4;

    // The relative residuals at which x is as good as after a relative move of 1.
    private const double ResidualPerMove = 4;

    // Rounding can hold small residuals above the tolerance for good. So it has also converged once x has moved by no
    // more than this many epsilons, for this many iterations.
    private const int RoundingMove = 8, RestingIterations = 20;

    /// <inheritdoc/>
    public override string Name => "primal-dual";

    internal override bool SolvesNormalEquations => true;

    private protected override bool ServesSteepTerms => true;

    /// <inheritdoc/>
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        DataFidelity<T> fidelity = objective.Fidelity;
        WeightedPrior<T>? main =
            Array.Find(objective.Priors, term => term.Prior.Analysis is not null && term.Final > 0);
        WeightedPrior<T>[] others = Array.FindAll(objective.Priors, term => term != main);
        Workspace<T> work = WorkspaceOf(
            objective, main is null ? null : objective.Problem.Priors[Array.IndexOf(objective.Priors, main)].Analysis);
        var rest = new PriorSum<T>(others, objective.Box);
        double weight = 0;

        T[] start = new T[x.Length];
        Vectors<T>.Scale(1 / work.Scale, x, start);
        var iteration = new PrimalDualIteration<T>(
            work,
            main?.Prior is L1Prior<T> { IsIsotropic: true } ? work.Rows.Isotropic : work.Rows.Singly,
            start,
            main is null ? AloneShare : others is [] ? PrimalDualIteration<T>.BoundsShare : PriorsShare,
            others is [] && objective.Box is null ? null : ApplyRest);
        iteration.Weigh(main is null ? new T[work.Analysis.Range.Length] : []);
        T[] last = [.. start];
        for (int taken = 1, resting = 0, version = objective.Version; ; taken++)
        {
            weight = (main?.Strength ?? StandInStrength(objective)) / work.WeightScale;
            var fit = new DataFit<T>(work.Data, weight) { Proximal = fidelity.IsWhite ? null : ApplyData };
            (double primal, double dual) = iteration.Advance(fit, count: 1);
            (taken, version) = (version == objective.Version || main?.Boost > 1 ? taken : 1, objective.Version);
            iteration.Balance(taken);
            Vectors<T>.Scale(work.Scale, iteration.Estimate, x);
            double residual = Math.Max(primal, dual);
            bool isAtRest = taken > 1 && residual < Math.Cbrt(Vectors<T>.Epsilon) && Vectors<T>.Distance(
                iteration.Estimate, last) <= RoundingMove * Vectors<T>.Epsilon * Vectors<T>.Norm(last);
            resting = isAtRest ? resting + 1 : 0;
            iteration.Estimate.CopyTo(last);
            yield return resting > RestingIterations ? 0 : residual / ResidualPerMove * ProblemScales<T>.VariationOf(x);
        }

        // The workspace counts x and y in units of their own, and divides the objective by the weight.
        void ApplyRest(Span<T> point, double step)
        {
            using var given = new Scratch<T>(point.Length);
            Vectors<T>.Scale(work.Scale, point, given.Span);
            rest.Proximal(given.Span, step * Math.Pow(work.Scale / work.DataScale, 2) / weight, point);
            Vectors<T>.Scale(1 / work.Scale, point, point);
        }

        void ApplyData(Span<T> z, double step)
        {
            Vectors<T>.Scale(work.DataScale, z, z);
            fidelity.Proximal(z, step);
            Vectors<T>.Scale(1 / work.DataScale, z, z);
        }
    }

    private protected override bool Serves<T>(Prior<T> prior) => !prior.KnowsItsWeight;

    // The strength of an ℓ1 penalty on x itself that would pull as hard as the priors do.
    private static double StandInStrength<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Math.Max(objective.Stiffness(), 1e-6 * objective.Fidelity.Lipschitz) * objective.Scales.Detail;

    // Missing measurements lose their rows, unless the data term counts on their places.
    private Workspace<T> WorkspaceOf<T>(Objective<T> objective, LinearOperator<T>? analysis)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (DataFidelity<T> fidelity, Space range) = (objective.Fidelity, objective.Fidelity.Measurement.Range);
        T[] y = [.. fidelity.Data];
        for (int i = 0; fidelity.IsWhite && i < fidelity.Present.Length; i++)
        {
            y[i] = T.IsZero(fidelity.Present[i]) ? T.NaN : y[i];
        }

        // The operators are those that the user gave, by which copies of the problem know their set-up.
        (Problem<T> given, Shape shape) = (objective.Problem, objective.Domain.Shape);
        analysis ??=
            given.Setups.Of(given.Measurement).Once("stand-in", shape, () => LinearOperator.Identity<T>(shape));
        var problem = new Problem<T>(given.Measurement, analysis, new NdArray<T>(range.Shape, y, range.IsComplex))
        {
            Setups = given.Setups,
            IsReal = !objective.Domain.IsComplex,
        };
        return new(problem, Seed, progress: null, objective.Scales.Cancellation);
    }
}
