using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// Decides on which side of 1 a <see cref="NullSpaceRatio"/> lies, from products alone. An accelerated projected
/// gradient looks for a certificate with every entry a little below 1. If there is none, the residual that it is left
/// with is a signal that shows why.
/// </summary>
internal sealed class BoxSearch(NullSpaceRatio ratio, IterativeNullSpaceSystem system)
{
    private const double FirstRadius = 0.98;
    private const int StepsBetweenChecks = 20;
    private const double MostEffort = 1.5;

    private readonly LinearOperator<double> _analysis = ratio.Matrix.Pair.Analysis;

    /// <summary>Starts from a u that meets the equation.</summary>
    public void Run(double[] dual)
    {
        double[] ahead = [.. dual], next = new double[dual.Length], change = new double[dual.Length];
        double[] target = new double[_analysis.Domain.Length], signal = new double[target.Length];
        double radius = FirstRadius, caution = 1;
        for (int step = 1; !ratio.IsDecided && ratio.Effort < MostEffort; step++)
        {
            ratio.Matrix.Pair.Inquiry.Cancellation.ThrowIfCancellationRequested();
            Vectors<double>.Subtract(ratio.Signs, ahead, next);
            _analysis.ApplyAdjoint(next, target);
            if (!system.TryApproximate(target, signal))
            {
                return;
            }

            _analysis.Apply(signal, change);
            Vectors<double>.Multiply(ratio.Matrix.OnCosupport, change, next);
            Vectors<double>.AddScaled(1, ahead, next);
            Clamp(next, radius);
            double momentum = (step - 1.0) / (step + 2);
            Vectors<double>.Combine(1 + momentum, next, -momentum, dual, ahead);
            (dual, next) = (next, dual);
            if (step % StepsBetweenChecks != 0)
            {
                continue;
            }

            double correction = _analysis.Range.LargestMagnitude(change);
            if (correction < Quantity.Margin)
            {
                // What is left is mostly rounding, which need not lie in the null space.
                ratio.TryCertificate(dual);
                return;
            }

            ratio.TrySignal(change);
            radius = Math.Max(radius, (1 + ratio.Lower) / 2);

            // A check costs a precise solve, so it waits until the correction looks small enough to fit.
            if (correction < caution * (1 - radius))
            {
                ratio.TryCertificate(dual);
                caution = correction / (1 - radius) / 2;
            }
        }
    }

    private void Clamp(double[] dual, double radius)
    {
        if (!_analysis.Range.IsComplex)
        {
            Vectors<double>.Clamp(dual, -radius, radius);
            return;
        }

        for (int real = 0, imaginary = dual.Length / 2; imaginary < dual.Length; real++, imaginary++)
        {
            double length = Math.Sqrt((dual[real] * dual[real]) + (dual[imaginary] * dual[imaginary]));
            double shrink = radius / Math.Max(length, radius);
            (dual[real], dual[imaginary]) = (shrink * dual[real], shrink * dual[imaginary]);
        }
    }
}
