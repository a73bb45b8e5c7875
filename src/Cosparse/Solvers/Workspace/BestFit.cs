using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The least-squares fit of the data. What it leaves, from noise in repeated or surplus measurements, no x can fit,
/// so solvers work toward the part of y that some x does give.
/// </summary>
internal sealed class BestFit<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostSteps = 50;

    private readonly Workspace<T> _work;

    public BestFit(Workspace<T> work)
    {
        _work = work;
        Estimate = new T[work.Signal.Length];
        Data = [.. work.Data];
        if (work.FitLeastNorm(work.Data, Estimate))
        {
            work.Measurement.Apply(Estimate, Data);
        }

        Residual = Vectors<T>.Distance(Data, work.Data);
    }

    /// <summary>M⁺y.</summary>
    public T[] Estimate { get; }

    /// <summary>M·M⁺y.</summary>
    public T[] Data { get; }

    /// <summary>‖y − M·M⁺y‖.</summary>
    public double Residual { get; }

    /// <summary>Whether some x gives y, to rounding.</summary>
    public bool IsExact => Residual <= _work.Rows.Tolerance * Vectors<T>.Norm(_work.Data);

    /// <summary>
    /// Whether surplus equations hold to rounding, which shows that the data have no noise. The conjugate samples of a
    /// real signal's spectrum do not count, since they may repeat their noise too.
    /// </summary>
    public bool IsConfirmed => _work.Equations.Rank == Estimate.Length && !_work.Equations.IsUniform
        && AnalysisRows<T>.Above(_work.Data, 0).Length > Estimate.Length + 1
        && _work.Misfit(Estimate, _work.Data) <= _work.Rows.Tolerance * Vectors<T>.Norm(_work.Data);

    /// <summary>The distance from <see cref="Data"/> that keeps ‖y − Mx‖ within ε, for a noise level.</summary>
    public double RadiusFor(double noise)
    {
        double epsilon = noise * Math.Sqrt(Data.Length);
        if (epsilon < Residual && !IsExact)
        {
            double implied = _work.DataScale * Residual / Math.Sqrt(Data.Length);
            _work.Warnings.Add(new(
                "noise-too-low",
                FormattableString.Invariant(
                    $"No signal fits the data within the noise level; the closest fit implies {implied:G3}.")));
        }

        return Math.Sqrt(Math.Max(0, (epsilon - Residual) * (epsilon + Residual)));
    }

    /// <summary>Projects x on the signals for which Mx is <see cref="Data"/>.</summary>
    public void Project(Span<T> x)
    {
        using var misfit = new Scratch<T>(Data.Length);
        using var correction = new Scratch<T>(x.Length);
        _work.Measurement.Apply(x, misfit.Span);
        Vectors<T>.Subtract(Data, misfit.Span, misfit.Span);
        _work.FitLeastNorm(misfit.Span, correction.Span);
        Vectors<T>.AddScaled(1, correction.Span, x);
    }

    /// <summary>
    /// Moves x until Mx lies within a radius of <see cref="Data"/>, by conjugate gradients. A step along M⁺ would
    /// get there at once, but blows the noise up if M is a blur.
    /// </summary>
    public void Approach(Span<T> x, double radius)
    {
        T[] gradient = new T[x.Length], direction = new T[x.Length], image = new T[Data.Length];
        double goal = radius * (1 - Math.Max(1e-6, Math.Sqrt(Vectors<T>.Epsilon))), last = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && _work.Misfit(x, Data) is var distance && distance > goal; step++)
        {
            _work.Backproject(x, Data, gradient);
            double squared = Vectors<T>.Dot(gradient, gradient);
            Vectors<T>.Combine(1, gradient, squared / last, direction, direction);
            _work.Measurement.Apply(direction, image);
            double slope = Vectors<T>.Dot(gradient, direction), curvature = Vectors<T>.Dot(image, image);
            last = squared;
            double excess = (distance - goal) * (distance + goal), room = (slope * slope) - (curvature * excess);
            if (!(curvature > 0))
            {
                return;
            }

            // The step that reaches the goal if one does, and otherwise the one that comes closest.
            Vectors<T>.AddScaled(room > 0 ? excess / (slope + Math.Sqrt(room)) : slope / curvature, direction, x);
            if (room > 0)
            {
                return;
            }
        }
    }
}
