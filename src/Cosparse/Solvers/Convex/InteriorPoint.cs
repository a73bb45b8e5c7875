using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Minimises Σ wᵢ·|Ωx|ᵢ among the x that fit the data, for real coefficients and dense matrices. That is a linear
/// programme, on which a first-order method needs tens of thousands of iterations near the phase transition.
/// Mehrotra's predictor-corrector method needs about fifteen factorisations.
/// </summary>
/// <remarks>
/// Mehrotra, "On the Implementation of a Primal-Dual Interior Point Method". Write x = M⁺y + N·c for a basis N of M's
/// null space, B = ΩN, and Ωx = p − n with p, n ≥ 0. The dual u has Bᵀu = 0 and |u| ≤ w. Newton's step toward the
/// central path, p·(w − u) = n·(w + u) = μ, is
/// <code>
/// D  = 1 / (p/(w − u) + n/(w + u))
/// r  = (μ/(w − u) − p) − (μ/(w + u) − n)
/// Δc = (BᵀDB)⁻¹·Bᵀ(D·r − u)
/// Δu = D·(B·Δc − r)
/// </code>
/// The predictor takes μ = 0. The corrector takes μ = (predicted gap / gap)³ times the mean of those products, and adds
/// the predictor's second-order terms Δp·Δu and −Δn·Δu to it.
/// </remarks>
internal sealed class InteriorPoint<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // How much of the way to the boundary a step may go.
    private const double FractionToBoundary = 0.999;

    private readonly Workspace<T> _work;
    private readonly DenseBasis<T> _basis;
    private readonly DenseSystem<T> _system;
    private readonly int[] _places;
    private readonly Row[] _rows;
    private readonly T[] _coordinates;
    private readonly T[] _step;
    private readonly T[] _buffer;

    public InteriorPoint(Workspace<T> work, DenseSystem<T> nullSpace, ReadOnlySpan<T> weights)
    {
        (_work, _basis, _system) = (work, nullSpace.Basis, nullSpace);
        (_coordinates, _step, _buffer) = (new T[_basis.Size], new T[_basis.Size], new T[weights.Length]);
        _places = AnalysisRows<T>.Above(weights, 0);
        _rows = new Row[_places.Length];
        work.Analysis.Apply(work.BestFit.Estimate, _buffer);
        double margin = Vectors<T>.SumAbs(_buffer) / Math.Max(_rows.Length, 1);
        for (int i = 0; i < _rows.Length; i++)
        {
            double value = double.CreateTruncating(_buffer[_places[i]]),
                weight = double.CreateTruncating(weights[_places[i]]);
            _rows[i] = new()
            {
                Positive = Math.Max(value, 0) + margin,
                Negative = Math.Max(-value, 0) + margin,
                Upper = weight,
                Lower = weight,
            };
        }
    }

    public int Iterations { get; private set; }

    public T[] Estimate
    {
        get
        {
            var x = new T[_work.Signal.Length];
            MatrixVector.MultiplyTransposed<T>(_basis.Directions, _coordinates, x);
            Vectors<T>.AddScaled(1, _work.BestFit.Estimate, x);
            return x;
        }
    }

    /// <summary>
    /// Iterates until the duality gap is as small as rounding allows; false if the iterations ran out first.
    /// </summary>
    public bool Run(int mostIterations, string stage)
    {
        double first = Gap(0, 0), tolerance = Math.Pow(Vectors<T>.Epsilon, 0.6);
        for (double gap = first; gap > tolerance * first; gap = Gap(0, 0))
        {
            if (Iterations == mostIterations)
            {
                return false;
            }

            double scale = Factor();
            (double primal, double dual) = FindDirection(scale, target: 0, correct: false);
            double target = Math.Pow(Gap(primal, dual) / gap, 3) * gap / (2 * _rows.Length);
            (primal, dual) = FindDirection(scale, target, correct: true);
            Move(FractionToBoundary * primal, FractionToBoundary * dual);
            double fraction = Math.Log(gap / first) / Math.Log(tolerance);
            _work.Report(stage, ++Iterations, fraction, _work.ReportsEstimate ? Estimate : []);
        }

        return true;
    }

    // Returns what the weights were divided by to bring them near 1, where the system's ridge is harmless.
    private double Factor()
    {
        double logarithms = 0;
        foreach (ref Row row in _rows.AsSpan())
        {
            row.Weight = 1 / ((row.Positive / row.Upper) + (row.Negative / row.Lower));
            logarithms += Math.ILogB(row.Weight);
        }

        double scale = Math.ScaleB(1, (int)(logarithms / _rows.Length));
        Array.Clear(_buffer);
        for (int i = 0; i < _rows.Length; i++)
        {
            _buffer[_places[i]] = Vectors<T>.Of(_rows[i].Weight / scale);
        }

        _system.Factor(_buffer);
        return scale;
    }

    // Newton's direction toward the target, and how far the primal and the dual can follow it.
    [MethodImpl(Kernel.Hot)]
    private (double Primal, double Dual) FindDirection(double scale, double target, bool correct)
    {
        Array.Clear(_buffer);
        for (int i = 0; i < _rows.Length; i++)
        {
            ref Row row = ref _rows[i];
            row.PositiveStep = ((target + (correct ? row.PositiveStep * row.DualStep : 0)) / row.Upper) - row.Positive;
            row.NegativeStep = ((target - (correct ? row.NegativeStep * row.DualStep : 0)) / row.Lower) - row.Negative;
            double dual = (row.Lower - row.Upper) / 2;
            _buffer[_places[i]] = Vectors<T>.Of(((row.Weight * (row.PositiveStep - row.NegativeStep)) - dual) / scale);
        }

        MatrixVector.MultiplyTransposed<T>(_basis.Analysis, _buffer, _step);
        _system.Solve(_step);
        MatrixVector.Multiply<T>(_basis.Analysis, _step, _buffer);
        double primalRate = 1, dualRate = 1;
        for (int i = 0; i < _rows.Length; i++)
        {
            ref Row row = ref _rows[i];
            row.DualStep =
                row.Weight * (double.CreateTruncating(_buffer[_places[i]]) - row.PositiveStep + row.NegativeStep);
            row.PositiveStep += row.Positive * row.DualStep / row.Upper;
            row.NegativeStep -= row.Negative * row.DualStep / row.Lower;
            primalRate =
                Math.Max(primalRate, Math.Max(-row.PositiveStep / row.Positive, -row.NegativeStep / row.Negative));
            dualRate = Math.Max(dualRate, Math.Max(row.DualStep / row.Upper, -row.DualStep / row.Lower));
        }

        return (1 / primalRate, 1 / dualRate);
    }

    // The duality gap after steps of these lengths.
    private double Gap(double primal, double dual)
    {
        double gap = 0;
        foreach (ref Row row in _rows.AsSpan())
        {
            gap += (row.Positive + (primal * row.PositiveStep)) * (row.Upper - (dual * row.DualStep));
            gap += (row.Negative + (primal * row.NegativeStep)) * (row.Lower + (dual * row.DualStep));
        }

        return gap;
    }

    private void Move(double primal, double dual)
    {
        Vectors<T>.AddScaled(primal, _step, _coordinates);
        foreach (ref Row row in _rows.AsSpan())
        {
            row.Positive += primal * row.PositiveStep;
            row.Negative += primal * row.NegativeStep;
            row.Upper -= dual * row.DualStep;
            row.Lower += dual * row.DualStep;
        }
    }

    private struct Row
    {
        public double Positive, Negative, PositiveStep, NegativeStep;

        // The dual's room below its upper and above its lower limit: w − u and w + u.
        public double Upper, Lower, DualStep;

        public double Weight;
    }
}
