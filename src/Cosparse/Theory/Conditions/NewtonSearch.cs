using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// Closes the bounds on a <see cref="NullSpaceRatio"/> where systems are solved directly. Newton's method minimises a
/// smoothed ‖Ω_Λ·z‖₁ + ½(⟨Ω_S·z, s⟩ − 2)² as the smoothing falls. With s scaled so that the ratio is at least 1, the
/// minimiser is not zero, and its direction attains the ratio.
/// </summary>
internal sealed class NewtonSearch(NullSpaceRatio ratio, DenseNullSpaceSystem system)
{
    private const double Goal = 2;
    private const double SmoothingFactor = 0.2;
    private const int MostSteps = 200;
    private const int MostHalvings = 30;

    private readonly Space _range = ratio.Matrix.Range;
    private readonly OperatorPair _pair = ratio.Matrix.Pair;
    private readonly double _scale = ratio.Lower;
    private readonly double[] _signs = Array.ConvertAll(ratio.Signs, sign => sign / ratio.Lower);

    /// <summary>Starts from a z, which is known throughout only by Ω·z.</summary>
    public void Run(double[] coefficients)
    {
        Vectors<double>.Scale(1 / Vectors<double>.Dot(_signs, coefficients), coefficients, coefficients);
        double smoothing = SmoothingFactor * _range.LargestMagnitude(ratio.OnCosupport(coefficients));
        for (int step = 0; step < MostSteps && !ratio.IsClosed && ratio.Effort < (ratio.IsDecided ? 1 : 2); step++)
        {
            _pair.Inquiry.Cancellation.ThrowIfCancellationRequested();
            if (TakeStep(coefficients, smoothing) is not double decrease)
            {
                return;
            }

            bool isCentred = decrease <= Math.Max(smoothing, (1 - (ratio.Lower / ratio.Upper)) / 100);
            smoothing *= isCentred ? SmoothingFactor : 1;
        }
    }

    // Returns the decrease that the step promised; null if there is no step to take.
    private double? TakeStep(double[] coefficients, double smoothing)
    {
        var norm = new SmoothedNorm(_range, ratio.OnCosupport(coefficients), ratio.Matrix.OnCosupport, smoothing);
        double pull = Goal - Vectors<double>.Dot(_signs, coefficients);
        double[] descent = new double[coefficients.Length];
        Vectors<double>.Combine(pull, _signs, -1, norm.Gradient, descent);

        // A rough step does no harm, since whatever it proposes is checked.
        if (system.Prepare(Curvature, precision: 1)?.Invoke(_pair.Analysis.AdjointTimes(descent)) is not { } z)
        {
            return null;
        }

        // Newton's equations make the gradient after the step a multiple of a certificate.
        double[] change = _pair.Analysis.Times(z), dual = new double[change.Length];
        double factor = _scale / (pull - Vectors<double>.Dot(_signs, change));
        norm.Curvature(change, dual);
        Vectors<double>.Combine(factor, norm.Gradient, factor, dual, dual);
        if (factor is > 0 and <= double.MaxValue && _range.LargestMagnitude(dual) < ratio.Upper)
        {
            ratio.TryCertificate(dual);
        }

        double decrease = Vectors<double>.Dot(descent, change);
        if (!(decrease > 0))
        {
            return null;
        }

        Vectors<double>.AddScaled(StepLength(coefficients, change, decrease, smoothing), change, coefficients);
        ratio.TrySignal(coefficients);
        return decrease;

        void Curvature(ReadOnlySpan<double> values, Span<double> result)
        {
            norm.Curvature(values, result);
            Vectors<double>.AddScaled(Vectors<double>.Dot(_signs, values), _signs, result);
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
            return SmoothedNorm.Of(_range.Magnitudes(ratio.OnCosupport(trial)), smoothing)
                + (Math.Pow(Vectors<double>.Dot(_signs, trial) - Goal, 2) / 2);
        }
    }
}
