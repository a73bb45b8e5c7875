using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The system by conjugate gradients, kept within the null space of M by projections.</summary>
internal sealed class IterativeNullSpaceSystem : NullSpaceSystem
{
    private const int TypicalSteps = 100;
    private const int MostSteps = 2000;

    private static readonly Accuracy Rough = new(Steps: 40, Reduction: 0.03);

    private readonly OperatorPair _pair;
    private readonly LinearMap<double>? _inverseGram;
    private readonly ConjugateGradients<double> _iteration;

    public IterativeNullSpaceSystem(OperatorPair pair)
    {
        (_pair, _iteration) = (pair, new(pair.Analysis.Domain.Length));
        if (pair.Measurement.Gram is { IsExact: true } data && pair.Analysis.Gram is { } prior
            && prior.SharesBasisWith(data))
        {
            // Where both are diagonal in one basis, (ΩᴴΩ)⁻¹ on the null space of M preconditions.
            double least = Inquiry.RankTolerance * prior.Largest;
            _inverseGram = DiagonalSubspace.Lost(data)
                .Combine(prior, (lost, gain) => gain > least ? lost / gain : 0)
                .ToMap<double>(pair.Analysis.Domain);
        }
    }

    public override double SolveCost => TypicalSteps * StepCost;

    private double StepCost => Inquiry.CostOf(_pair.Analysis) + _pair.Unseen.ProjectionCost;

    public override Solver Prepare(LinearMap<double> weights) =>
        (double[] target, bool isRough, out double[] solution) =>
            Solve(new(this, weights), target, isRough, solution = new double[target.Length]);

    private bool Solve(Projected system, double[] target, bool isRough, double[] solution)
    {
        double[] wanted = [.. target];
        system.Project(wanted);
        double[] residual = [.. wanted];
        int steps = Inquiry.Affordable(StepCost, 1, isRough ? Rough.Steps : MostSteps);
        Accuracy accuracy = isRough ? Rough with { Steps = steps } : new(steps, Precision / 100);
        _iteration.Solve(system, solution, residual, accuracy, _pair.Inquiry.Cancellation);

        // The iteration's own residual drifts, and a lower bound needs a solution that M truly cannot see.
        system.Project(solution);
        system.Multiply(solution, residual);
        if (!system.IsProjected)
        {
            Array.Clear(solution);
        }

        return system.IsProjected
            && Vectors<double>.Distance(wanted, residual) <= Precision * Vectors<double>.Norm(wanted);
    }

    private sealed class Projected(IterativeNullSpaceSystem owner, LinearMap<double> weights) : ISymmetricSystem<double>
    {
        private readonly LinearOperator<double> _analysis = owner._pair.Analysis;
        private readonly double[] _coefficients = new double[owner._pair.Analysis.Range.Length];
        private readonly double[] _weighted = new double[owner._pair.Analysis.Range.Length];

        /// <summary>Whether every projection so far converged.</summary>
        public bool IsProjected { get; private set; } = true;

        public void Project(Span<double> x) => IsProjected = IsProjected && owner._pair.Unseen.TryProject(x);

        public void Multiply(ReadOnlySpan<double> x, Span<double> result)
        {
            _analysis.Apply(x, _coefficients);
            weights(_coefficients, _weighted);
            _analysis.ApplyAdjoint(_weighted, result);
            Project(result);
            owner.Spent += owner.StepCost;
        }

        public void Precondition(ReadOnlySpan<double> residual, Span<double> result)
        {
            if (owner._inverseGram is { } inverse)
            {
                inverse(residual, result);
            }
            else
            {
                residual.CopyTo(result);
            }
        }
    }
}
