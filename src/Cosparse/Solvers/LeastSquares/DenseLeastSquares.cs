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

    // x is the best fit plus these multiples of the frame's directions.
    private Aligned<T> _coordinates;
    private DenseFrame<T> _frame;
    private DenseSystem<T>? _system;
    private bool _isCurrent;

    public DenseLeastSquares(Workspace<T> work, DenseEquations<T> equations)
    {
        (_work, _equations, _frame) = (work, equations, equations.FrameFor(0));
        (_x, _coordinates) = (new(work.Signal.Length), new(_frame.Size));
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
                MatrixVector.MultiplyTransposed(_frame.Directions, _coordinates.Span, _x.Span);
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
        _coordinates = new(_frame.Size);
        MatrixVector.Multiply(_frame.Directions, _x.Span, _coordinates.Span);
        Refresh();
    }

    public override void Approach(ReadOnlySpan<T> weights, double lambda)
    {
        if (_system?.Lambda != lambda)
        {
            ReadOnlySpan<T> x = Estimate;
            _frame = _equations.FrameFor(lambda);
            _system = new(_frame, lambda);
            StartFrom(x);
        }

        _system.SetWeights(weights);
        using var step = new Scratch<T>(_frame.Size);
        Vectors<T>.Multiply(weights, _coefficients, _weighted);
        MatrixVector.MultiplyTransposed(_frame.Analysis, _weighted.Span, step.Span);
        if (lambda > 0)
        {
            using var pull = new Scratch<T>(_frame.DataGram.Rows);
            MatrixVector.Multiply(_frame.DataGram, _coordinates.Span[..pull.Span.Length], pull.Span);
            Vectors<T>.AddScaled(1 / lambda, pull.Span, step.Span[..pull.Span.Length]);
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
        MatrixVector.Multiply(_frame.Analysis, _coordinates.Span, _coefficients.Span);
        Vectors<T>.AddScaled(1, _fitted, _coefficients);
        _isCurrent = false;
    }
}
