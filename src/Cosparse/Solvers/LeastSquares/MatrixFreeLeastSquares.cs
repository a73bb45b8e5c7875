using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>The least-squares step by preconditioned conjugate gradients.</summary>
internal sealed class MatrixFreeLeastSquares<T> : WeightedLeastSquares<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostRounds = 30;
    private const int MostSteps = 3000;
    private static readonly Accuracy Rough = new(Steps: 100, Reduction: 0.03);

    private readonly Workspace<T> _work;
    private readonly ConjugateGradients<T> _solver;
    private readonly Aligned<T> _x;
    private readonly Aligned<T> _residual;
    private readonly Aligned<T> _weights;
    private readonly Aligned<T> _coefficients;
    private NormalSystem<T>? _system;
    private bool _fitsData;
    private bool _isNewStart;

    public MatrixFreeLeastSquares(Workspace<T> work)
    {
        (_work, _solver) = (work, new(work.Signal.Length));
        (_x, _residual) = (new(work.BestFit.Estimate), new(work.Signal.Length));
        (_weights, _coefficients) = (new(work.Analysis.Range.Length), new(work.Analysis.Range.Length));
        work.Analysis.Apply(_x, _coefficients);
        _fitsData = true;
    }

    public override ReadOnlySpan<T> Estimate => _x;

    public override ReadOnlySpan<T> Coefficients => _coefficients;

    public override double Misfit => _work.Misfit(_x, _work.BestFit.Data);

    public override void StartFrom(ReadOnlySpan<T> x)
    {
        x.CopyTo(_x);
        _work.Analysis.Apply(_x, _coefficients);
        (_fitsData, _isNewStart) = (false, true);
    }

    public override void Approach(ReadOnlySpan<T> weights, double lambda)
    {
        NormalSystem<T> system = Prepare(weights, lambda);
        if (_isNewStart && system.Lambda > 0)
        {
            // A new start's misfit swamps the residual, and one step takes most of it. Accuracy counts from there.
            Iterate(system, _work.BestFit.Data, Rough with { Steps = 1 });
        }

        _isNewStart = false;
        Iterate(system, _work.BestFit.Data, Rough with { Floor = RoundingFloor() });
    }

    public override bool Solve(ReadOnlySpan<T> weights, double lambda)
    {
        NormalSystem<T> system = Prepare(weights, lambda);
        T[] data = _work.BestFit.Data, target = [.. data], predicted = new T[data.Length];
        double precision = Math.Sqrt(Vectors<T>.Epsilon);
        for (int round = 0, lastStep = _solver.Steps + MostSteps; round < MostRounds; round++)
        {
            // Rounding hides a residual below a share of the objective, so go on while the objective falls far.
            double before = Objective(system);
            double rounding = RoundingFloor(), floor = Math.Max(rounding, 4 * precision * before);
            if (!Iterate(system, target, new(lastStep - _solver.Steps, 0, floor)))
            {
                return false;
            }

            bool isSettled = floor == rounding || Objective(system) > 1e-2 * before;
            if (system.Lambda > lambda)
            {
                // The data term is softer than was asked for: a Lagrange multiplier makes up the difference.
                _work.Measurement.Apply(_x, predicted);
                Vectors<T>.Subtract(target, predicted, predicted);
                Vectors<T>.Combine(1, data, 1 - (lambda / system.Lambda), predicted, predicted);
                isSettled &= Vectors<T>.Distance(predicted, target) <= 4 * precision * Vectors<T>.Norm(data);
                predicted.CopyTo(target, 0);
            }

            if (isSettled)
            {
                return true;
            }
        }

        return false;
    }

    private NormalSystem<T> Prepare(ReadOnlySpan<T> weights, double lambda)
    {
        weights.CopyTo(_weights);
        lambda = Math.Max(lambda, _work.Equations.LeastLambda);
        if (_system?.Lambda != lambda)
        {
            _system = new(_work.Equations, _work.Equations.Preconditioner(lambda), lambda) { Weights = _weights };
        }

        if (lambda == 0 && !_fitsData)
        {
            _work.BestFit.Project(_x);
        }

        _fitsData = lambda == 0;
        return _system;
    }

    private bool Iterate(NormalSystem<T> system, ReadOnlySpan<T> target, Accuracy accuracy)
    {
        _work.Analysis.WeightedNormal(_weights, _x, _residual);
        Vectors<T>.Scale(-1, _residual, _residual);
        if (system.Lambda > 0)
        {
            using var gradient = new Scratch<T>(_x.Length);
            _work.Backproject(_x, target, gradient.Span);
            Vectors<T>.AddScaled(1 / system.Lambda, gradient.Span, _residual);
        }

        bool converged = _solver.Solve(system, _x, _residual, accuracy, _work.Cancellation);
        _work.Analysis.Apply(_x, _coefficients);
        return converged;
    }

    // The square root of what is minimised.
    private double Objective(NormalSystem<T> system)
    {
        using var weighted = new Scratch<T>(_coefficients.Length);
        Vectors<T>.Multiply(_weights, _coefficients, weighted.Span);
        double data = system.Lambda > 0 ? Math.Pow(Misfit, 2) / system.Lambda : 0;
        return Math.Sqrt(Vectors<T>.Dot(weighted.Span, _coefficients) + data);
    }

    private double RoundingFloor() =>
        (Math.Pow(Vectors<T>.Epsilon, typeof(T) == typeof(float) ? 0.9 : 0.7) * Vectors<T>.Norm(_coefficients))
        + (Vectors<T>.Epsilon * Math.Sqrt(_work.Rows.SquaredNorm) * Vectors<T>.Norm(_x));
}
