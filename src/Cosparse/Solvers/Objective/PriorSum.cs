using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The proximal map of some running priors and the bounds together. For more than one it takes sweeps of Dykstra's
/// method (Bauschke and Combettes, "A Dykstra-like algorithm for two monotone operators"), from the last call's pᵢ:
/// <code>
/// for each prior:   v = x + pᵢ;   x = proxᵢ(v);   pᵢ = v − x
/// </code>
/// </summary>
internal sealed class PriorSum<T>(WeightedPrior<T>[] priors, Box<T>? box)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Sweeps = 2;

    private readonly T[]?[] _pulls = new T[priors.Length + 1][];
    private double _lastStep;

    /// <param name="point">Is left as it is.</param>
    /// <param name="step">The factor on each prior's strength.</param>
    /// <param name="result">Must not overlap the point.</param>
    /// <param name="level">What denoisers are told, in place of their own strength.</param>
    public void Proximal(ReadOnlySpan<T> point, double step, Span<T> result, double? level = null)
    {
        if (priors.Length <= 1 && TryAtOnce(point, priors is [] ? 0 : StrengthOf(0, step, level), result))
        {
            return;
        }

        // The pᵢ grow with the step.
        point.CopyTo(result);
        foreach (T[] pull in _pulls.OfType<T[]>())
        {
            Vectors<T>.Scale(step / _lastStep, pull, pull);
            Vectors<T>.Subtract(result, pull, result);
        }

        _lastStep = step;
        for (int turn = 0, parts = priors.Length + (box is null ? 0 : 1); turn < Sweeps * parts; turn++)
        {
            int part = turn % parts;
            T[] pull = _pulls[part] ??= new T[point.Length];
            Vectors<T>.AddScaled(1, result, pull);
            pull.CopyTo(result);
            if (part == priors.Length)
            {
                box!.Clamp(result);
            }
            else if (StrengthOf(part, step, level) is > 0 and double strength)
            {
                priors[part].Prior.Proximal(pull, strength, result);
            }

            Vectors<T>.Subtract(pull, result, pull);
        }
    }

    private double StrengthOf(int part, double step, double? level) =>
        priors[part].Prior.IsDenoiser && level is double told ? told * told : step * priors[part].Strength;

    // A denoiser has no penalty that the bounds could be added to, so they just follow it.
    private bool TryAtOnce(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        if (strength == 0)
        {
            point.CopyTo(result);
        }
        else if (box is null || priors[0].Prior.IsDenoiser)
        {
            priors[0].Prior.Proximal(point, strength, result);
        }
        else
        {
            return priors[0].Prior.TryProximal(point, strength, box, result);
        }

        box?.Clamp(result);
        return true;
    }
}
