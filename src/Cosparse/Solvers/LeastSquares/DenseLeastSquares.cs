using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The least-squares step with a factor that is updated as rows come and go. Each solve is a Newton step from the last
/// estimate, so it also refines away the rounding of earlier ones.
/// </summary>
internal sealed class DenseLeastSquares<T> : WeightedLeastSquares<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Refinements = 3;

    private readonly Workspace<T> _work;
    private readonly DenseEquations<T> _equations;
    private readonly Aligned<T> _x;
    private readonly Aligned<T> _coefficients;
    private readonly Aligned<T> _fitted;
    private readonly Aligned<T> _weighted;

    // x is the best fit plus these multiples of the basis's directions.
    private Aligned<T> _coordinates;
    private DenseBasis<T> _basis;
    private DenseSystem<T>? _system;
    private bool _isCurrent;

    public DenseLeastSquares(Workspace<T> work, DenseEquations<T> equations)
    {
        (_work, _equations, _basis) = (work, equations, equations.BasisFor(0));
        (_x, _coordinates) = (new(work.Signal.Length), new(_basis.Size));
        (_fitted, _weighted) = (new(work.Analysis.Range.Length), new(work.Analysis.Range.Length));
        work.Analysis.Apply(work.BestFit.Estimate, _fitted);
        _coefficients = new(_fitted);
    }

    public override ReadOnlySpan<T> Estimate
    {
        get
        {
            if (!_isCurrent)
            {
                MatrixVector.MultiplyTransposed(_basis.Directions, _coordinates.Span, _x.Span);
                Vectors<T>.AddScaled(1, _work.BestFit.Estimate, _x);
                _isCurrent = true;
            }

            return _x;
        }
    }

    public override ReadOnlySpan<T> Coefficients => _coefficients;

    public override double Misfit => _work.Misfit(Estimate, _work.BestFit.Data);

    public override void StartFrom(ReadOnlySpan<T> x)
    {
        Vectors<T>.Subtract(x, _work.BestFit.Estimate, _x);
        _coordinates = new(_basis.Size);
        MatrixVector.Multiply(_basis.Directions, _x.Span, _coordinates.Span);
        Refresh();
    }

    public override void Approach(ReadOnlySpan<T> weights, double lambda)
    {
        if (_system?.Lambda != lambda)
        {
            ReadOnlySpan<T> x = Estimate;
            _basis = _equations.BasisFor(lambda);
            _system = new(_basis, lambda);
            StartFrom(x);
        }

        _system.SetWeights(weights);
        using var step = new Scratch<T>(_basis.Size);
        Vectors<T>.Multiply(weights, _coefficients, _weighted);
        MatrixVector.MultiplyTransposed(_basis.Analysis, _weighted.Span, step.Span);
        if (lambda > 0)
        {
            using var gradient = new Scratch<T>(_basis.DataGram.Rows);
            MatrixVector.Multiply(_basis.DataGram, _coordinates.Span[..gradient.Span.Length], gradient.Span);
            Vectors<T>.AddScaled(1 / lambda, gradient.Span, step.Span[..gradient.Span.Length]);
        }

        _system.Solve(step.Span);
        Vectors<T>.AddScaled(-1, step.Span, _coordinates);
        Refresh();
    }

    public override bool Solve(ReadOnlySpan<T> weights, double lambda)
    {
        for (int round = 0; round < Refinements; round++)
        {
            Approach(weights, lambda);
        }

        return true;
    }

    private void Refresh()
    {
        MatrixVector.Multiply(_basis.Analysis, _coordinates.Span, _coefficients.Span);
        Vectors<T>.AddScaled(1, _fitted, _coefficients);
        _isCurrent = false;
    }
}
