using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// The largest ⟨Ω_S·z, s⟩ / ‖Ω_Λ·z‖₁ over the null space of M, for one pattern s of signs. Analysis ℓ1 recovers the
/// signals with that pattern if and only if it is below 1 (Appendix A of Nam et al.).
/// </summary>
/// <remarks>
/// Every z gives a lower bound. Every u with N·Ω_Λᵀ·u = N·Ω_Sᵀ·s gives the upper bound ‖u‖∞, and is the certificate;
/// the u of least length gives the left side of (24). Newton's method closes the gap: it minimises a smoothed
/// ‖Ω_Λ·z‖₁ + ½(⟨Ω_S·z, s⟩ − 2)², with s scaled so that the ratio is at least 1, as the smoothing falls.
/// </remarks>
internal sealed class NullSpaceRatio(RecoveryMatrix matrix, double[] signs)
{
    private const double Goal = 2;
    private const double SmoothingFactor = 0.2;
    private const int MostSteps = 200;
    private const int MostHalvings = 30;

    private readonly Space _range = matrix.Range;
    private readonly NullSpaceSystem _system = matrix.Pair.System;
    private readonly double[] _signs = [.. signs];
    private double _scale;
    private double _lower;
    private double _upper;

    private bool IsClosed => _upper - _lower <= Quantity.Margin * _upper / 2;

    public Quantity Find()
    {
        double start = _system.Spent;
        if (matrix.Respond(signs) is not { } coefficients)
        {
            return Quantity.Unknown;
        }

        _upper = _range.LargestMagnitude(OnCosupport(coefficients));
        if (_upper <= Inquiry.RankTolerance)
        {
            return Quantity.Between(0, _upper);
        }

        _scale = _lower = RatioAt(coefficients);
        Vectors<double>.Scale(1 / _scale, _signs, _signs);
        Vectors<double>.Scale(1 / Vectors<double>.Dot(_signs, coefficients), coefficients, coefficients);
        double smoothing = _range.LargestMagnitude(OnCosupport(coefficients)) * SmoothingFactor;
        for (int step = 0; step < MostSteps && !IsClosed && IsWorthMore(_system.Spent - start); step++)
        {
            matrix.Pair.Inquiry.Cancellation.ThrowIfCancellationRequested();
            if (TakeStep(coefficients, smoothing) is not double decrease)
            {
                break;
            }

            smoothing *= decrease <= Math.Max(smoothing, (1 - (_lower / _upper)) / 100) ? SmoothingFactor : 1;
        }

        return IsClosed ? Quantity.Exactly(_upper) : Quantity.Between(_lower, _upper);
    }

    // Once the side of 1 is known, more digits are worth only a little work.
    private bool IsWorthMore(double spent) =>
        spent < (Quantity.Between(_lower, _upper).IsBelow(1) is null ? 2 : _system.IsDirect ? 1 : 0) * Inquiry.Work;

    // Moves z, which is known only by Ωz, and returns the decrease that the step promised; null if it cannot move.
    private double? TakeStep(double[] coefficients, double smoothing)
    {
        var norm = new SmoothedNorm(_range, OnCosupport(coefficients), matrix.OnCosupport, smoothing);
        double pull = Goal - Vectors<double>.Dot(_signs, coefficients);
        double[] descent = new double[coefficients.Length];
        Vectors<double>.Combine(pull, _signs, -1, norm.Gradient, descent);
        if (_system.Prepare(Curvature) is not { } solve)
        {
            return null;
        }

        _ = solve(matrix.Pair.Analysis.AdjointTimes(descent), isRough: true, out double[] signal);
        double[] change = matrix.Pair.Analysis.Times(signal), dual = new double[change.Length];
        norm.Curvature(change, dual);
        Vectors<double>.AddScaled(1, norm.Gradient, dual);
        Certify(dual, pull - Vectors<double>.Dot(_signs, change));

        double decrease = Vectors<double>.Dot(descent, change);
        if (!(decrease > 0))
        {
            return null;
        }

        Vectors<double>.AddScaled(StepLength(coefficients, change, decrease, smoothing), change, coefficients);
        _lower = Math.Max(_lower, RatioAt(coefficients));
        return decrease;

        void Curvature(ReadOnlySpan<double> values, Span<double> result)
        {
            norm.Curvature(values, result);
            Vectors<double>.AddScaled(Vectors<double>.Dot(_signs, values), _signs, result);
        }
    }

    // Newton's equations make this a certificate but for the error of the solve, which a precise solve then removes.
    private void Certify(double[] dual, double pull)
    {
        Vectors<double>.Scale(_scale / pull, dual, dual);
        if (pull > 0 && _range.LargestMagnitude(dual) < (_system.IsDirect ? _upper : Math.Min(_upper, 1)))
        {
            double[] error = new double[dual.Length];
            Vectors<double>.Subtract(signs, dual, error);
            if (matrix.Apply(error) is { } correction)
            {
                Vectors<double>.AddScaled(1, correction, dual);
                _upper = Math.Min(_upper, _range.LargestMagnitude(dual));
            }
        }
    }

    private double StepLength(double[] coefficients, double[] change, double decrease, double smoothing)
    {
        double[] trial = new double[change.Length];
        double before = Objective(0), length = 1;
        for (int halving = 0; halving < MostHalvings && Objective(length) > before - (length * decrease / 4); halving++)
        {
            length /= 2;
        }

        return length;

        double Objective(double distance)
        {
            Vectors<double>.Combine(1, coefficients, distance, change, trial);
            return SmoothedNorm.Of(_range.Magnitudes(OnCosupport(trial)), smoothing)
                + (Math.Pow(Vectors<double>.Dot(_signs, trial) - Goal, 2) / 2);
        }
    }

    private double RatioAt(double[] coefficients) =>
        Math.Abs(Vectors<double>.Dot(signs, coefficients)) / _range.Magnitudes(OnCosupport(coefficients)).Sum();

    private double[] OnCosupport(double[] coefficients)
    {
        double[] kept = new double[coefficients.Length];
        Vectors<double>.Multiply(matrix.OnCosupport, coefficients, kept);
        return kept;
    }
}
