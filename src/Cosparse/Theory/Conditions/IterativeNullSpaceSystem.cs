using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The system by conjugate gradients, which the preconditioner keeps within the null space of M.</summary>
internal sealed class IterativeNullSpaceSystem : NullSpaceSystem
{
    private const int TypicalSteps = 100;
    private const int MostSteps = 2000;

    // The residual gathers a part outside the null space, whose rounding limits what one round can gain.
    private const int MostRounds = 3;
    private const double RoundReduction = 2e-5;
    private const double Rounding = 1e-13;

    private readonly OperatorPair _pair;
    private readonly LinearMap<double>? _inverseGram;
    private readonly double _squaredNorm;
    private readonly ConjugateGradients<double> _iteration;

    public IterativeNullSpaceSystem(OperatorPair pair)
    {
        (_pair, _squaredNorm) = (pair, pair.Analysis.SquaredNormBound());
        _iteration = new(pair.Analysis.Domain.Length);
        if (pair.Measurement.Gram is { IsExact: true } data && pair.Analysis.Gram is { } prior
            && prior.SharesBasisWith(data))
        {
            _inverseGram = data.Lost(Inquiry.RankTolerance)
                .Combine(prior, (lost, gain) => gain > Inquiry.RankTolerance * _squaredNorm ? lost / gain : 0)
                .ToMap<double>(pair.Analysis.Domain);
        }
    }

    public override double SolveCost => TypicalSteps * StepCost;

    private double StepCost => Inquiry.CostOf(_pair.Analysis) + _pair.Unseen.ProjectionCost;

    public override Solver Prepare(LinearMap<double> weights) => target => Solve(new(this, weights), target);

    /// <summary>
    /// A cheap stand-in for the solve with W = I that never overshoots it, and gives a signal of M's null space.
    /// False if the projection on that space did not converge.
    /// </summary>
    public bool TryApproximate(ReadOnlySpan<double> target, Span<double> signal)
    {
        Spent += StepCost;
        if (_inverseGram is not null)
        {
            _inverseGram(target, signal);
            return true;
        }

        Vectors<double>.Scale(_squaredNorm > 0 ? 1 / _squaredNorm : 0, target, signal);
        return _pair.Unseen.TryProject(signal);
    }

    private double[]? Solve(Weighted system, double[] target)
    {
        double[] solution = new double[target.Length], residual = [.. target];
        bool isProjected = _pair.Unseen.TryProject(residual), hasConverged = true;
        double goal = Math.Max(Precision * Vectors<double>.Norm(residual), Rounding * Vectors<double>.Norm(target));
        for (int round = 0; isProjected && Vectors<double>.Norm(residual) > goal; round++)
        {
            if (round == MostRounds || !hasConverged)
            {
                return null;
            }

            var accuracy = new Accuracy(Inquiry.Affordable(2 * StepCost, 1, MostSteps), RoundReduction);
            hasConverged = _iteration.Solve(system, solution, residual, accuracy, _pair.Inquiry.Cancellation);

            // The iteration's own residual drifts, so a proof needs the true one.
            system.Multiply(solution, residual);
            Vectors<double>.Subtract(target, residual, residual);
            isProjected = system.IsProjected && _pair.Unseen.TryProject(residual);
        }

        return isProjected ? solution : null;
    }

    private sealed class Weighted(IterativeNullSpaceSystem owner, LinearMap<double> weights) : ISymmetricSystem<double>
    {
        private readonly LinearOperator<double> _analysis = owner._pair.Analysis;
        private readonly double[] _coefficients = new double[owner._pair.Analysis.Range.Length];
        private readonly double[] _weighted = new double[owner._pair.Analysis.Range.Length];

        /// <summary>Whether every projection so far converged.</summary>
        public bool IsProjected { get; private set; } = true;

        public void Multiply(ReadOnlySpan<double> x, Span<double> result)
        {
            _analysis.Apply(x, _coefficients);
            weights(_coefficients, _weighted);
            _analysis.ApplyAdjoint(_weighted, result);
        }

        public void Precondition(ReadOnlySpan<double> residual, Span<double> result)
        {
            if (!(IsProjected = IsProjected && owner.TryApproximate(residual, result)))
            {
                // A residual of zero ends the iteration.
                result.Clear();
            }
        }
    }
}
