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
    private readonly Workspace<T> _work;

    public BestFit(Workspace<T> work)
    {
        _work = work;
        Estimate = new T[work.Signal.Length];
        Data = [.. work.Data];
        if (work.Geometry.FitLeastNorm(work.Data, Estimate))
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

    /// <summary>The distance from <see cref="Data"/> that keeps ‖y − Mx‖ within ε, for a noise level.</summary>
    public double RadiusFor(double noise)
    {
        double epsilon = noise * Math.Sqrt(Data.Length);
        if (epsilon < Residual && !IsExact)
        {
            double implied = _work.Scale * Residual / Math.Sqrt(Data.Length);
            _work.Warnings.Add(FormattableString.Invariant(
                $"No signal fits the data within the noise level; the closest fit implies {implied:G3}."));
        }

        return Math.Sqrt(Math.Max(0, (epsilon - Residual) * (epsilon + Residual)));
    }

    /// <summary>Moves x the short way until Mx lies within a radius of <see cref="Data"/>.</summary>
    public void Approach(Span<T> x, double radius)
    {
        using var misfit = new Scratch<T>(Data.Length);
        _work.Measurement.Apply(x, misfit.Span);
        Vectors<T>.Subtract(Data, misfit.Span, misfit.Span);
        double distance = Vectors<T>.Norm(misfit.Span), goal = radius * (1 - Math.Sqrt(Vectors<T>.Epsilon));
        if (distance > goal)
        {
            using var correction = new Scratch<T>(x.Length);
            _work.Geometry.FitLeastNorm(misfit.Span, correction.Span);
            Vectors<T>.AddScaled(1 - (goal / distance), correction.Span, x);
        }
    }
}
