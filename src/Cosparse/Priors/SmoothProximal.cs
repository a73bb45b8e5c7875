using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>The proximal map of a prior that offers only its gradient.</summary>
internal static class SmoothProximal
{
    private const int MostSteps = 30, Memory = 4;

    // It is close enough once a step is this share of the whole way from the point.
    private const double LeastShare = 0.01;

    public static void Find<T>(Prior<T> prior, ReadOnlySpan<T> point, double strength, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] centre = [.. point], x = [.. point];
        bool isSound = true;
        var descent = new QuasiNewton<T>(Cost, x, _ => { }, Memory);
        for (int step = 0; step < MostSteps && descent.Step() > LeastShare * Vectors<T>.Distance(x, centre);)
        {
            step++;
        }

        // A line search passes over NaN, but the prior's guard must see it.
        Vectors<T>.Scale(isSound ? 1 : double.NaN, x, result);

        double Cost(ReadOnlySpan<T> at, Span<T> gradient)
        {
            gradient.Fill(T.NaN);
            double value = prior.Gradient(at, strength, gradient);
            isSound &= (!double.IsNaN(value) && Vectors<T>.AreFinite(gradient)) || !UsersPart.IsFair(at);
            using var away = new Scratch<T>(at.Length);
            Vectors<T>.Subtract(at, centre, away.Span);
            Vectors<T>.AddScaled(1, away.Span, gradient);
            return value + (Vectors<T>.Dot(away.Span, away.Span) / 2);
        }
    }
}
