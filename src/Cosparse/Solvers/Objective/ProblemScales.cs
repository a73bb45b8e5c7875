using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>The sizes in a problem, each found when it is first asked for.</summary>
/// <param name="fidelity">M and y.</param>
/// <param name="contrast">The deviation of x, if the caller knows it.</param>
/// <param name="cancellation">Ends the run.</param>
internal sealed class ProblemScales<T>(DataFidelity<T> fidelity, double? contrast, CancellationToken cancellation)
    : Scales
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The first guess is a lightly damped least-squares fit.
    private const double GuessDamping = 1e-2;
    private static readonly Accuracy GuessAccuracy = new(Steps: 30, Reduction: 1e-3);

    private double? _contrast = contrast, _lostShare;

    public override double Noise => (fidelity.Noise ?? 0) / Math.Sqrt(fidelity.Lipschitz);

    public override double Contrast => _contrast ??= ContrastOf(FirstGuess);

    public override double LostShare => _lostShare ??= ProbeLostShare();

    public override double Gain => fidelity.Lipschitz;

    public override CancellationToken Cancellation => cancellation;

    /// <summary>A fit of the data near the constant that fits them best. The caller must not change it.</summary>
    public T[] FirstGuess => field ??= Guess();

    /// <summary>The length of x less its mean; more if x is all but constant.</summary>
    public static double VariationOf(ReadOnlySpan<T> x)
    {
        using var centred = new Scratch<T>(x.Length);
        centred.Span.Fill(Vectors<T>.Of(Vectors<T>.Sum(x) / x.Length));
        return Math.Max(Vectors<T>.Distance(x, centred.Span), 1e3 * Vectors<T>.Epsilon * Vectors<T>.Norm(x));
    }

    /// <summary>The constant x that fits the data best.</summary>
    public T[] BestConstant()
    {
        T[] x = fidelity.Measurement.Domain.Ones<T>(), image = new T[fidelity.Data.Length];
        fidelity.Measurement.Apply(x, image);
        fidelity.Mask(image);

        // An operator that sees no constant gives only rounding here.
        double energy = Vectors<T>.Dot(image, image);
        bool isSeen = energy > 1e-8 * fidelity.Lipschitz * x.Length;
        Vectors<T>.Scale(isSeen ? Vectors<T>.Dot(image, fidelity.Data) / energy : 0, x, x);
        return x;
    }

    private static double ContrastOf(T[] x) =>
        VariationOf(x) is > 0 and double length ? length / Math.Sqrt(x.Length) : 1;

    private T[] Guess()
    {
        T[] x = BestConstant();
        new DataStep<T>(fidelity, cancellation).Fit(fidelity.Data, GuessDamping * fidelity.Lipschitz, x, GuessAccuracy);
        return x;
    }

    // Hutchinson's estimate from one probe with random signs, which is exact for a mask.
    private double ProbeLostShare()
    {
        int length = fidelity.Measurement.Domain.Length;
        using Scratch<T> seen = new(fidelity.Data.Length), weighted = new(fidelity.Data.Length);
        fidelity.Measurement.Apply(new SeededRandom(0).Signs<T>(length), seen.Span);
        seen.Span.CopyTo(weighted.Span);
        fidelity.Weigh(weighted.Span);
        return Math.Clamp(1 - (Vectors<T>.Dot(seen.Span, weighted.Span) / fidelity.Lipschitz / length), 0, 1);
    }
}
