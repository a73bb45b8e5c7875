using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// A penalty that scales with x takes its own value out of the light of counts. The estimate times one factor is the
/// minimiser that keeps it all.
/// </summary>
internal static class Light
{
    /// <summary>The factor at which Mx holds as much light as y; 1 if y is no counts.</summary>
    /// <remarks>What an upper bound holds back is not the penalty's doing, and is left out.</remarks>
    public static double FactorFor<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (T[] x, DataFidelity<T> fidelity) = (objective.Estimate, objective.Fidelity);
        if (!fidelity.HasOwnNoise)
        {
            return 1;
        }

        T[] predicted = Seen(x);
        (double seen, double kept) = (Vectors<T>.Sum(fidelity.Data), Vectors<T>.Sum(predicted));
        if (FreePart(x, objective.Box) is { } free)
        {
            // Each count is shared between the free entries and the others as their light is.
            T[] ofFree = Seen(free);
            (seen, kept) = (0, Vectors<T>.Sum(ofFree));
            for (int i = 0; i < predicted.Length; i++)
            {
                T share = predicted[i] > T.Zero ? T.Clamp(ofFree[i] / predicted[i], T.Zero, T.One) : T.Zero;
                seen += double.CreateChecked(share * fidelity.Data[i]);
            }
        }

        return kept > 0 && seen > kept ? seen / kept : 1;

        T[] Seen(T[] signal)
        {
            var image = new T[fidelity.Data.Length];
            fidelity.Measurement.Apply(signal, image);
            fidelity.Mask(image);
            return image;
        }
    }

    // x with zeros where it is at its upper bound, or null if it is nowhere.
    private static T[]? FreePart<T>(T[] x, Box<T>? box)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[]? upper = box?.Spelled(x.Length).Upper, free = null;
        T near = Vectors<T>.Of(1.001);
        for (int i = 0; i < upper?.Length; i++)
        {
            if (near * x[i] >= upper[i])
            {
                (free ??= [.. x])[i] = T.Zero;
            }
        }

        return free;
    }
}
