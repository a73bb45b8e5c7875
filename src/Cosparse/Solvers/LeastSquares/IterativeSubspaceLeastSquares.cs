using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Least squares on a subspace by conjugate gradients. Where the subspace has no cheap projection, it minimises
/// ‖data − Mx‖² + λ‖Ω_Λ·x‖² instead. That fits the same data exactly, and leaves of any other a residual that is
/// orthogonal to M times the subspace.
/// </summary>
internal sealed class IterativeSubspaceLeastSquares<T> : SubspaceLeastSquares<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostRounds = 4;

    private readonly ConjugateGradients<T> _solver;
    private readonly ISymmetricSystem<T> _system;
    private readonly Subspace<T>? _subspace;
    private readonly Aligned<T> _weights;
    private readonly double _lambda;
    private readonly int _mostSteps;

    public IterativeSubspaceLeastSquares(Workspace<T> work, Subspace<T> subspace)
        : base(work)
    {
        (_solver, _subspace, _mostSteps) = (new(work.Signal.Length), subspace, 400);
        _system = new ProjectedSystem<T>(work.Measurement, subspace);
    }

    public IterativeSubspaceLeastSquares(Workspace<T> work, Cosupport<T> cosupport)
        : base(work)
    {
        (_solver, _weights, _mostSteps) = (new(work.Signal.Length), new(cosupport.Weights), 1500);
        _lambda = work.Equations.Balance;
        _system = new NormalSystem<T>(work.Equations, work.Equations.Preconditioner(_lambda), _lambda)
        {
            Weights = _weights,
        };
    }

    public override double Accuracy => typeof(T) == typeof(float) ? 3e-5 : 1e-6;

    public override double Fit(ReadOnlySpan<T> data, Span<T> x, double floor = 0)
    {
        _subspace?.Project(x);
        double residual = Residual(data, x);
        for (int round = 0; round < MostRounds && residual > floor; round++)
        {
            Improve(data, x, Math.Max(Accuracy, floor / residual / 4));
            (double before, residual) = (residual, Residual(data, x));
            if (residual > before / 2)
            {
                break;
            }
        }

        return residual;
    }

    public override double Approach(ReadOnlySpan<T> data, Span<T> x)
    {
        _subspace?.Project(x);
        Improve(data, x, reduction: 0.01);
        return Residual(data, x);
    }

    public override double RemoveFit(Span<T> data)
    {
        T[] x = new T[Work.Signal.Length], fitted = new T[data.Length];
        bool converged = Improve(data, x, Accuracy);
        Work.Measurement.Apply(x, fitted);
        Vectors<T>.Subtract(data, fitted, data);
        return converged ? Vectors<T>.Norm(x) : double.PositiveInfinity;
    }

    // A random signal must come back from its own equations. Each of its dimensions has a size of about 1.
    public override bool IsInjective()
    {
        T[] probe = Work.Random.Fork(7).Gaussian<T>(Work.Signal.Length);
        T[] residual = new T[probe.Length], back = new T[probe.Length];
        _subspace?.Project(probe);
        _system.Multiply(probe, residual);
        double reduction = Math.Max(Accuracy, 1e-4 / Math.Max(1, Vectors<T>.Norm(probe)));
        _solver.Solve(_system, back, residual, new(_mostSteps, reduction), Work.Cancellation);
        return Vectors<T>.Distance(probe, back) <= 0.01;
    }

    private bool Improve(ReadOnlySpan<T> data, Span<T> x, double reduction)
    {
        using var residual = new Scratch<T>(x.Length);
        Work.Backproject(x, data, residual.Span);
        if (_subspace is null)
        {
            using var gradient = new Scratch<T>(x.Length);
            Work.Analysis.WeightedNormal(_weights, x, gradient.Span);
            Vectors<T>.Combine(1 / _lambda, residual.Span, -1, gradient.Span, residual.Span);
        }

        _subspace?.Project(residual.Span);
        return _solver.Solve(_system, x, residual.Span, new(_mostSteps, reduction), Work.Cancellation);
    }

    private double Residual(ReadOnlySpan<T> data, ReadOnlySpan<T> x)
    {
        double misfit = Work.Misfit(x, data);
        if (_subspace is not null)
        {
            return misfit;
        }

        using var coefficients = new Scratch<T>(_weights.Length);
        Work.Analysis.Apply(x, coefficients.Span);
        Vectors<T>.Multiply(_weights, coefficients.Span, coefficients.Span);
        return double.Hypot(misfit, Math.Sqrt(_lambda) * Vectors<T>.Norm(coefficients.Span));
    }
}
